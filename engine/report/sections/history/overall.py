"""The section of a whole history."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from engine.core.formatting import listed, money, quantity, whole
from engine.core.i18n import N_, _
from engine.core.problems import InputError, warning
from engine.core.progress import map_in_stages
from engine.history.orders import NO_PART
from engine.report import sources
from engine.report.blocks import Block, Fact, Facts, Figure, Finding, Section, section_or_refusal
from engine.report.compose import USUALLY_PRINTED, Analysis, Chapter
from engine.report.inputs import input_listing
from engine.report.repaired.shapes import ageing_finding, what_ages
from engine.report.sections.history.actors import pareto, table, worst_finding
from engine.report.sections.history.opened import PART, actors_of, describe_opened
from engine.report.sections.history.views import joined, repaired_view, replaced_view
from engine.study.history.result import HistoryResult, analyse_history
from engine.study.history.subjects import all_assets, one_asset, replaced_part, replaced_parts
from engine.study.kinds.history.history import WorkHistory
from engine.study.life import fit_life
from engine.study.model import Study
from engine.study.repaired import FEWEST_FOR_A_SHAPE, Shape, shapes_of

MOST_COMPARED = 15  # the worst assets, or parts, whose shapes are charted
ASSETS_OFFERED = 300  # can be given a page of their own in the report


def describe_history(study: Study, history: WorkHistory) -> Section:
    title = _("Work orders: {name}").format(name=history.title)
    return section_or_refusal(title, lambda: _section(study, history, title))


def _section(study: Study, history: WorkHistory, title: str) -> Section:
    result = analyse_history(history)
    return joined(title, _bad_actors(study, history, result), *ageing_views(study, history, result))


def ageing_views(study: Study, history: WorkHistory, result: HistoryResult) -> list[Section]:
    """Of the average asset and of each, where they are repaired; then of the replaced parts."""
    parts = []
    if not history.failures_renew:
        view = repaired_view(all_assets(result), history.confidence, study.info.currency)
        parts.append(_of_one_asset(view) if len(result.assets) > 1 else view)
        parts += _assets_that_age(history, result)
    replaced = replaced_parts(history, result)
    if history.failures_renew and len(replaced) == 1:
        parts.append(replaced_view(replaced_part(history, result, replaced[0])))
    elif replaced:
        parts.append(_parts_that_wear(history, result, replaced[:MOST_COMPARED]))
    return parts


def _of_one_asset(view: Section) -> Section:
    said = _("Take the average asset. {finding}")
    first = [Finding(said.format(finding=one.text)) for one in view.findings[:1]]
    return replace(view, findings=[*first, *view.findings[1:]])


def _bad_actors(study: Study, history: WorkHistory, result: HistoryResult) -> Section:
    assets = actors_of(study, history, result)
    blocks: list[Block] = [*pareto(_("Bad actors"), assets), table(_("Assets"), _("Asset"), assets)]
    if result.parts:
        parts = replace(assets, names=result.parts, tally=result.by_part, key=PART)
        blocks += [*pareto(_("Worst parts"), parts), table(_("Parts"), _("Part"), parts)]
    problems = list(result.warnings)
    if history.failures_renew is None and not history.replaced_parts:
        message = _("Failed equipment is taken to be repaired, as a mill is, and not replaced.")
        problems.insert(0, warning("renewal_unsaid", message, _("Say which it is.")))
    return Section(
        "",
        [worst_finding(assets)],
        [*blocks, _totals(result, study.info.currency)],
        _method(),
        problems,
        [input_listing(study, history, history.table)],
    )


def _totals(result: HistoryResult, currency: str) -> Facts:
    tally = result.by_asset
    facts = [
        Fact(_("Assets"), whole(len(result.assets))),
        Fact(_("Orders"), whole(tally.orders.sum())),
        Fact(_("Failures"), whole(tally.failures.sum())),
    ]
    if "cost" in result.measures:
        facts.append(Fact(_("Cost"), money(tally.cost.sum(), currency)))
    if "downtime" in result.measures:
        facts.append(Fact(_("Downtime"), quantity(tally.downtime.sum(), _("h"))))
    if result.period:
        first, last = (day.isoformat() for day in result.period)
        facts = [Fact(_("Records begin"), first), Fact(_("As-of date"), last), *facts]
    return Facts(_("Work-order history"), facts)


def _assets_that_age(history: WorkHistory, result: HistoryResult) -> list[Section]:
    worst = result.worst_assets(history.rank_by)[:MOST_COMPARED].tolist()
    every = {asset: one_asset(result, asset).equipment for asset in worst}
    assets = {
        result.assets[asset]: one
        for asset, one in every.items()
        if one.from_renewal or not result.silent_years(asset)
    }
    shapes = shapes_of({name: one.process for name, one in assets.items()}, history.confidence)
    shapes = [shape for shape in shapes if shape.fit]
    if len(shapes) < 2:
        return []
    trends = [shape.name for shape in shapes if not assets[shape.name].from_renewal]
    aged = [shape for shape in shapes if shape.name not in trends]
    groups = (aged, True), ([shape for shape in shapes if shape.name in trends], False)
    said = [
        ageing_finding(group, from_renewal)
        for group, from_renewal in groups
        if any(shape.verdict == "ages" for shape in group)
    ]
    return [Section("", said, [what_ages(shapes, bool(aged), trends, opens=True)])]


def _parts_that_wear(history: WorkHistory, result: HistoryResult, parts: list[int]) -> Section:
    def shape(part: int) -> Shape:
        data, fit = replaced_part(history, result, part).data, None
        failures = int(data.table.in_state("F").sum())
        if failures >= FEWEST_FOR_A_SHAPE:
            with suppress(InputError):
                fit = fit_life(data)
        return Shape(_("No part named") if part == NO_PART else data.name, failures, fit)

    shapes = map_in_stages(shape, parts)
    chart = what_ages(shapes, opens=True)
    opens = [PART + name if name in result.parts else PART for name in chart.opens]
    wearing = [shape.name for shape in shapes if shape.verdict == "ages"]
    said = _("These replaced parts wear out: {names}.").format(names=listed(wearing))
    return Section(
        "",
        [Finding(said if wearing else _("No replaced part can be shown to wear out."))],
        [replace(chart, title=_("Part wear"), opens=opens)] if shapes[1:] else [],
    )


def _method() -> list[str]:
    return [
        _(
            "Failure orders of one asset and part on one date are one failure. Rows are separate "
            "orders unless they share a number. A negative cost is a credit, and with no downtime "
            "it is no failure. The MTBF is in calendar time where the history has dates, and its "
            "bounds take the rate as constant."
        ),
        _(
            "An asset is watched from the start of the records, or from its first order if that "
            "fits it new, to its end row or the as-of date. Age runs from the last renewal. Where "
            "less than a quarter of the failures have a known age, time runs from the start of "
            "the records instead, which shows a trend and not ageing. A part is watched only on "
            "the assets that have an order for it, so its life looks shorter than it is if it "
            "never failed on others."
        ),
    ]


def _asset_chapters(study: Study) -> list[Chapter]:
    return [one for history in study.all(WorkHistory) for one in _worst_assets(study, history)]


def _worst_assets(study: Study, history: WorkHistory) -> Iterator[Chapter]:
    def page(name: str) -> list[Section]:
        opened = describe_opened(study, history, name)
        tables = (block for block in opened.blocks[1:] if not isinstance(block, Figure))
        return [replace(opened, blocks=[*opened.blocks[:1], *tables], method=(), supporting=True)]

    with suppress(InputError):  # the history's own section tells of it
        result = analyse_history(history)
        worst = result.worst_assets(history.rank_by)[:ASSETS_OFFERED].tolist()
        for rank, name in enumerate(result.assets[at] for at in worst if result.assets[1:]):
            is_usual = rank < USUALLY_PRINTED
            yield Chapter(f"{history.id}/{name}", name, partial(page, name), is_usual, _("Asset"))


ANALYSIS = Analysis.of_each(
    "history",
    N_("Work orders and bad actors"),
    order=12,
    tab="data",
    items=lambda study: study.all(WorkHistory),
    describe=describe_history,
    sources=(sources.POWER_LAW, sources.LIFE_DATA),
)
WORST_ASSETS = replace(
    ANALYSIS,
    key="worst_assets",
    title=N_("Pages of the worst assets"),
    order=13,
    describe=lambda study: [
        page for one in _asset_chapters(study) if one.by_default for page in one.describe()
    ],
    chapters=_asset_chapters,
)
