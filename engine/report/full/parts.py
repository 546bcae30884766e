"""The parts from which a report is chosen: one for each data set, subsystem or analysis."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from engine.core.i18n import _
from engine.report.compose import Analysis, Chapter, analyses
from engine.study.model import Study

BRIEF = "brief"


@dataclass(frozen=True, eq=False)
class Part:
    key: str
    title: str
    tab: str = ""
    by_default: bool = True
    analysis: Analysis | None = None  # the brief has none, and no chapter
    chapter: Chapter | None = None

    @property
    def section(self) -> str:
        return self.analysis.key if self.analysis else self.key

    @property
    def name(self) -> str:
        """Of its data set or subsystem."""
        return self.chapter.name if self.chapter else ""


def report_parts(study: Study) -> list[Part]:
    """In the report's order."""
    held = (analysis for analysis in analyses() if analysis.applies(study))
    return [Part(BRIEF, _("The brief")), *(part for one in held for part in _parts_of(one, study))]


def _parts_of(analysis: Analysis, study: Study) -> Iterator[Part]:
    whole_study = [Chapter("", "", partial(analysis.describe, study))]
    for one in analysis.chapters(study) if analysis.chapters else whole_study:
        title = ": ".join(filter(None, (one.kind or _(analysis.title), one.name)))
        key = "/".join(filter(None, (analysis.key, one.id)))
        yield Part(key, title, analysis.tab, one.by_default, analysis, one)


def chosen_parts(
    parts: Sequence[Part], sections: Collection[str] = (), names: Collection[str] = ()
) -> list[str]:
    """The keys of all the parts of `sections`, or else of the usual parts.

    An analysis that has a data set among `names` keeps only those that are named.
    """
    wanted = {name.casefold() for name in names}
    narrowed = {part.section for part in parts if part.name.casefold() in wanted}

    def is_chosen(part: Part) -> bool:
        if sections and part.section not in sections:
            return False
        if part.section in narrowed:
            return part.name.casefold() in wanted
        return bool(sections) or part.by_default

    return [part.key for part in parts if is_chosen(part)]
