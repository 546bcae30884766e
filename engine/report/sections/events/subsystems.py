"""A log's subsystems: one table and one chart for all, and a page for each that is chosen."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.core.formatting import number, span, whole, with_unit
from engine.core.i18n import _
from engine.core.problems import InputError, Problem
from engine.report.blocks import Block, Facts, Field, Figure, Finding, Listing, Section
from engine.report.compose import USUALLY_PRINTED, Chapter
from engine.report.repaired.shapes import MOST_SHAPES, VERDICTS, ageing_finding
from engine.report.sections.events.indices import two_places
from engine.report.sections.events.losses import CLASSES_RANKED
from engine.study.events import analyse_log
from engine.study.events.subsystems import Group, subsystem_groups
from engine.study.kinds.events import OutageLog
from engine.study.kinds.events.links import links_of
from engine.study.kinds.life import LifeData
from engine.study.links.sources.log.ids import life_id, made_id
from engine.study.links.sources.log.status import SubsystemFit
from engine.study.model import Study
from engine.study.repaired import Shape

DescribeLife = Callable[[LifeData], Section]


def by_loss(log: OutageLog) -> dict[Group, float]:
    """What each subsystem lost, in MWh or else in hours, the largest first."""
    result = analyse_log(log)
    lost = result.losses(result.subsystem)[:, : CLASSES_RANKED[log.losses]].sum(axis=1)
    totals = ((group, float(lost[list(group.codes)].sum())) for group in subsystem_groups(result))
    return dict(sorted(totals, key=lambda pair: -pair[1]))


def shape_from(one: SubsystemFit) -> Shape:
    return Shape(one.name, one.failures, one.fit if one.weibull and not one.needs_shape else None)


def ageing_findings(shapes: Sequence[Shape], confidence: float, with_age: bool) -> list[Finding]:
    """Of those that fail most, as in the brief. Among hundreds, some seem to age by chance."""
    ranked = sorted(shapes, key=lambda one: -one.failures)
    most = [one for one in shapes if one in ranked[:MOST_SHAPES]]
    findings = [ageing_finding(most, with_age)]
    if rest := [one for one in ranked[MOST_SHAPES:] if one.verdict not in ("too_few", "given")]:
        said = _(
            "That is of the {most} that fail most. Of {count} others, the rate is rising for "
            "{rising}; chance alone would show that for about {expected}."
        ).format(
            most=MOST_SHAPES,
            count=whole(len(rest)),
            rising=whole(sum(one.verdict == "ages" for one in rest)),
            expected=number(len(rest) * (1 - confidence) / 2, 2),
        )
        findings.append(Finding(said, "caution"))
    return findings


def subsystem_listing(log: OutageLog, fits: Sequence[SubsystemFit]) -> Listing:
    result, losses = analyse_log(log), by_loss(log)
    by_id = {one.data.id: one for one in fits}
    groups = [group for group in losses if life_id(log, group.key) in by_id]
    fits = [by_id[life_id(log, group.key)] for group in groups]
    lost, lines = np.array([losses[group] for group in groups]), [one.weibull for one in fits]
    outages = [result.failures_by_subsystem[list(group.codes)].sum() for group in groups]
    measure = (_("Lost energy"), "MWh") if result.has_mw else (_("Time out"), _("h"))
    fields = [
        Field(_("Subsystem"), [one.name for one in fits]),
        Field(with_unit(*measure), lost, whole),
        Field(with_unit(_("Share"), "%"), 100 * lost / (sum(losses.values()) or 1), two_places),
        Field(_("Forced outages"), outages, whole),
        Field(_("Failures fitted"), [one.failures for one in fits], whole),
        Field(_("Shape β"), [line and line.shape for line in lines], partial(number, digits=3)),
        Field(
            _("Bounds of the shape"),
            [_shape_bounds(one) for one in fits],
            tooltip=_("Wholly above 1: it fails more often the longer it runs after an overhaul."),
        ),
        Field(
            with_unit(_("Scale η"), _("h")),
            [line and line.scale for line in lines],
            tooltip=_("The service time after an overhaul in which it fails once, on average."),
        ),
        Field(_("Trend"), [_trend(shape_from(one)) for one in fits]),
    ]
    return Listing(_("Fits by subsystem"), fields, printed_rows=len(fits))


def _shape_bounds(one: SubsystemFit) -> str:
    if one.needs_shape:
        return _("too few failures")
    if one.has_given_shape:
        return _("shape given")
    return span(one.fit.bounds.shape()) if one.weibull and one.fit and one.fit.bounds else ""


def _trend(shape: Shape) -> str:
    return "" if shape.verdict in ("too_few", "given") else _(VERDICTS[shape.verdict][0])


def subsystem_chapters(
    study: Study, log: OutageLog, describe: DescribeLife
) -> Iterator[tuple[Chapter, list[LifeData]]]:
    """Each with its data sets of failures and repairs. The worst are printed unless unticked."""
    links = links_of(study, log.id)
    following = links.following if links else set()
    held = {data.id: data for data in study.all(LifeData) if data.id in following}
    try:
        groups = by_loss(log) if held else {}
    except InputError:  # the log's own section tells of it
        return
    named = [(group.key, group.name, _("Subsystem")) for group in groups]
    named.append(("", _("All units"), _("Failures and repairs")))
    for rank, (key, name, kind) in enumerate(named):
        ids = (life_id(log, key), made_id(log, "repair", key))
        if own := [held[one] for one in ids if one in held]:
            title = f"{kind}: {name}"
            if len(study.all(OutageLog)) > 1:
                title += f" ({log.title})"
            # The log's own section speaks for all units, unless they are all that there is.
            is_usual = rank < USUALLY_PRINTED if key else not groups
            page = partial(_page, title, own, describe)
            yield Chapter(ids[0], name, page, is_usual, kind), own


def _page(title: str, data_sets: Sequence[LifeData], describe: DescribeLife) -> list[Section]:
    """The failures and the repairs together, with their charts side by side."""
    views = [
        _of_repairs(describe(one)) if one.holds_repairs else describe(one) for one in data_sets
    ]
    blocks = [block for view in views for block in view.blocks]
    facts = [block for block in blocks if isinstance(block, Facts)]
    together = [replace(one, facts=[f for each in facts for f in each.facts]) for one in facts[:1]]
    figures = [replace(block, note="") for block in blocks if isinstance(block, Figure)]
    page = Section(
        title,
        [finding for view in views for finding in view.findings],
        [*figures, *together, *(block for block in blocks if isinstance(block, Listing))],
        [paragraph for view in views for paragraph in view.method],
        [problem for view in views for problem in view.problems],
        supporting=True,
    )
    return [page]


def _of_repairs(view: Section) -> Section:
    """Beside the failures, each part must say that it is about repairs."""
    name, counts = _("Repairs"), (_("Finished"), _("Still going on"))

    def placed(problem: Problem) -> Problem:
        return replace(problem, place=replace(problem.place, text=name), is_error=False)

    def named(block: Block) -> Block:
        if not isinstance(block, Facts):
            return replace(block, title=name)
        figures = (one for one in block.facts if one.label not in counts)
        return Facts(name, [replace(one, label=f"{name}: {one.label}") for one in figures])

    return replace(view, blocks=[*map(named, view.blocks)], problems=[*map(placed, view.problems)])
