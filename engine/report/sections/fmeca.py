"""The FMECA sheet: what to maintain first, and what will overtake it."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import listed, number, percent, whole
from engine.core.i18n import N_, _, ngettext
from engine.fmeca.changes import Change
from engine.report.blocks import Block, Field, Finding, Listing, Section
from engine.report.compose import Analysis
from engine.report.fmeca.ioc_charts import criticality_chart, ioc_chart
from engine.report.fmeca.sheet import STATUS_WORDS, dates_note, result_fields, sheet_listings
from engine.report.inputs import input_listing
from engine.study.fmeca.ioc import FmecaResult, analyse_sheet, date_after
from engine.study.kinds.fmeca.sheet import FACTOR_KEYS, FmecaSheet
from engine.study.model import Study

ROWS_IN_RANKING = 20
ALL_BUT_CERTAIN = 0.99


def describe_fmeca(study: Study, sheet: FmecaSheet, with_sheet: bool = True) -> Section:
    """The tab, which shows the sheet itself, leaves it out."""
    result = analyse_sheet(study, sheet)
    findings: list[Finding] = []
    blocks: list[Block] = []
    if len(result.now.order):
        findings = [_first(result), *_outlook(sheet, result), *_too_close(result)]
        findings += _saturated(result)
        blocks = [ioc_chart(sheet, result), _ranking(sheet, result), *_changes(sheet, result)]
        blocks.append(criticality_chart(result))
    inputs = sheet_listings(study, sheet, result) if with_sheet else []
    if with_sheet and any(sheet.table.given(factor).any() for factor in FACTOR_KEYS):
        inputs.append(input_listing(study, sheet, sheet.scales))
    title = _("FMECA: {name}").format(name=sheet.name) if sheet.name else _("FMECA")
    findings += _unranked(result)
    return Section(title, findings, blocks, _method(result), result.problems, inputs)


def _names(result: FmecaResult, rows: Ints) -> str:
    shown = [result.rows.name(row) for row in rows[:3].tolist()]
    return listed([*shown, *[""] * (len(rows) - len(shown))], most=3)


def _first(result: FmecaResult) -> Finding:
    now = result.now
    leaders = np.flatnonzero(now.rank == 1)
    first = int(leaders[0])
    if now.ioc[first] == 0:
        return Finding(_("Every row is as new, so none is critical yet. Go by the ranks ahead."))
    if len(leaders) > 1:
        text = _("Maintain these first, which tie at IOC {ioc}: {names}.")
        return Finding(text.format(ioc=number(now.ioc[first], 3), names=_names(result, leaders)))
    text = _("Maintain {name} first: IOC {ioc}, with a probability of failure of {chance}.")
    low, high = result.rows.low[first], result.rows.high[first]
    if low < high:
        text = _(
            "Maintain {name} first: IOC {ioc}, with a probability of failure of {chance} "
            "({low} to {high})."
        )
    return Finding(
        text.format(
            name=result.rows.name(first),
            ioc=number(now.ioc[first], 3),
            chance=_chance(now.probability[first]),
            low=_chance(low),
            high=_chance(high),
        )
    )


def _chance(probability: float) -> str:
    return _("over 99.9%") if probability > 0.999 else percent(probability, 2)


def _outlook(sheet: FmecaSheet, result: FmecaResult) -> Iterator[Finding]:
    if len(result.now.order) < 2:
        return
    name, overtaking = result.rows.name, result.overtaking
    first, first_ahead = int(result.now.order[0]), int(result.ahead.order[0])
    if overtaking is None:
        text = _("Nothing overtakes {name} within {years} years.")
        said = [text.format(name=name(first), years=number(result.horizon))]
    elif overtaking.years == 0:
        text = _("Looking ahead, {rising} is more critical than {falling} from the start.")
        said = [_told(text, result, overtaking)]
    else:
        text = _("{rising} overtakes {falling} after {years} years.")
        said = [_told(text, result, overtaking)]
    in_time = (change for change in result.changes if change.years <= sheet.years_ahead)
    if result.ahead.rank[first] > 1:
        then = date_after(sheet.study_date, sheet.years_ahead).isoformat()
        said.append(_("By {date}, {name} ranks first.").format(date=then, name=name(first_ahead)))
    elif lower := [c for c in in_time if first not in (c.rising, c.falling)]:
        text = _("Further down, {rising} overtakes {falling} after {years} years.")
        said.append(_told(text, result, lower[0]))
    yield Finding(" ".join(said))


def _told(text: str, result: FmecaResult, change: Change) -> str:
    rising, falling = map(result.rows.name, (change.rising, change.falling))
    return text.format(rising=rising, falling=falling, years=number(change.years, 2))


def _too_close(result: FmecaResult) -> Iterator[Finding]:
    order, count = result.now.order, int(result.too_close.sum())
    rivals = order[(result.best_rank[order] == 1) & (result.now.rank[order] > 1)]
    if len(rivals):
        text = _("First place is too close to call: within their ranges, {names} could be first.")
        yield Finding(text.format(names=_names(result, rivals)), "caution")
    elif count:
        text = _("First place is clear, but the order of {names} is too close to call.")
        if result.too_close[order[0]]:
            text = _("The order of {names} is too close to call.")
        yield Finding(text.format(names=_names(result, order[result.too_close[order]])), "caution")


def _saturated(result: FmecaResult) -> Iterator[Finding]:
    order = result.ahead.order
    certain = order[result.ahead.probability[order] > ALL_BUT_CERTAIN]
    if len(certain) > 1:
        text = _(
            "{names} are all but certain to fail by the date ahead, so severity alone orders them. "
            "Look less far ahead to tell them apart."
        )
        yield Finding(text.format(names=_names(result, certain)), "caution")


def _unranked(result: FmecaResult) -> list[Finding]:
    counts = {_(words): int((result.rows.status == s).sum()) for s, words in STATUS_WORDS.items()}
    total = sum(counts.values())
    if not total:
        return []
    text = ngettext(
        "{count} row is not ranked ({reasons}).", "{count} rows are not ranked ({reasons}).", total
    )
    reasons = "; ".join(f"{words}: {whole(count)}" for words, count in counts.items() if count)
    return [Finding(text.format(count=whole(total), reasons=reasons), "caution")]


def _ranking(sheet: FmecaSheet, result: FmecaResult) -> Listing:
    order = result.now.order
    rows = order[:ROWS_IN_RANKING]
    fields = result_fields(result, rows)
    names = Field(_("Item"), [result.rows.name(row) for row in rows.tolist()])
    severity = Field(_("Severity"), result.rows.modes.severity[rows])
    title = _("Ranking") if len(rows) == len(order) else _("Top of the ranking")
    rank = fields.pop("rank")
    return Listing(title, [rank, names, severity, *fields.values()], dates_note(sheet))


def _changes(sheet: FmecaSheet, result: FmecaResult) -> list[Listing]:
    changes, name = result.changes, result.rows.name
    fields = [
        Field(_("After (years)"), [change.years for change in changes]),
        Field(_("Date"), [date_after(sheet.study_date, c.years).isoformat() for c in changes]),
        Field(_("Rises"), [name(change.rising) for change in changes]),
        Field(_("Falls"), [name(change.falling) for change in changes]),
        Field(_("IOC ahead"), [change.ioc for change in changes]),
    ]
    return [Listing(_("Changes of rank"), fields)] if changes else []


def _method(result: FmecaResult) -> list[str]:
    method = [
        _(
            "After Joo, Lee, Shin and Kim. The index of criticality, IOC, is the probability of "
            "failure times the severity, 1 + F1 × F2 × F3 × F4 × F5. Now, the probability is "
            "1 − exp(−H(age)), with H(t) = (t/η)^β and the age counted from the last overhaul. "
            "For d years ahead it is 1 − exp(H(age) − H(age + d)), for an item that works now "
            "and is not overhauled meanwhile. Ties share a rank."
        )
    ]
    if not np.isnan(result.rows.low).all():
        method.append(
            _(
                "A linked row's range is that of its data set's fit, at that fit's confidence. "
                "Two rows are too close to call where their ranges of IOC overlap. Typed lives are "
                "taken as exact, and the figures ahead are best estimates."
            )
        )
    return method


ANALYSIS = Analysis(
    "fmeca",
    N_("FMECA"),
    order=50,
    tab="fmeca",
    applies=lambda study: bool(study.only(FmecaSheet).table.used_rows().any()),
    describe=lambda study: [describe_fmeca(study, study.only(FmecaSheet))],
)
