"""From the chosen parts to a report."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from engine.core.i18n import _, language, speaking
from engine.core.progress import map_in_stages, stage
from engine.report.blocks import Section
from engine.report.brief.compose import compose_brief
from engine.report.compose import Report, report_of
from engine.report.full.parts import BRIEF, Part, chosen_parts, report_parts
from engine.study.model import Study
from engine.study.naming import with_names_translated


def full_report(
    study: Study, parts: Collection[str] | None = None, in_language: str | None = None
) -> Report:
    """Of the parts with these keys, or of the usual ones."""
    with speaking(in_language or language()):
        study = study.followed()
        offered = report_parts(with_names_translated(study))
        keys = set(chosen_parts(offered) if parts is None else parts)
        with stage(0, 0.7):
            described = map_in_stages(_sections, [part for part in offered if part.key in keys])
        report = report_of(study, [section for sections in described for section in sections])
        with stage(0.7, 1):
            brief = compose_brief(study) if BRIEF in keys else None
        if brief and brief.answered:
            return replace(report, brief=replace(brief, title=report.title))
        return report


def summary_sections(study: Study, analyses: Collection[str] | None = None) -> Sequence[Section]:
    """What a command prints: the usual parts of these analyses or of all, with no brief."""
    study = study.followed()
    usual = (part for part in report_parts(study) if part.by_default and part.analysis)
    keys = [part.key for part in usual if analyses is None or part.section in analyses]
    return full_report(study, keys).sections


def _sections(part: Part) -> list[Section]:
    if not (part.analysis and part.chapter):
        return []
    topic, sources = _(part.analysis.title), part.analysis.sources
    return [replace(one, topic=topic, sources=sources) for one in part.chapter.describe()]
