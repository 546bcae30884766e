"""A sheet ranked by the IOC: what to maintain first, and what will overtake it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import number, percent, whole
from engine.core.i18n import N_, _
from engine.fmeca.changes import Change
from engine.report.blocks import Block, Field, Finding, Listing
from engine.report.fmeca.ioc_charts import criticality_chart, ioc_chart
from engine.report.fmeca.wording import Wording, rank_field, rank_heat, row_names, spans
from engine.study.fmeca.ioc import FmecaResult, date_after
from engine.study.fmeca.ranking import ByIoc
from engine.study.kinds.fmeca.sheet import FmecaSheet

ALL_BUT_CERTAIN = 0.99


class IocWording(Wording[ByIoc]):
    needs = N_("A row is ranked once it has a severity, a life and an age.")
    inputs = ()

    def findings(self) -> Iterator[Finding]:
        result = self.ranked.detail
        yield _first(result)
        yield from (*_outlook(self.sheet, result), *_too_close(result), *_saturated(result))
        yield from self.doubts()

    def fields(self, rows: Ints) -> dict[str, Field]:
        result = self.ranked.detail
        severity = Field(_("Severity"), result.rows.modes.severity[rows])
        rank, ioc, *rest = result_fields(result, rows).items()
        return dict([rank, ioc, ("severity", severity), *rest])

    def blocks(self) -> list[Block]:
        sheet, result = self.sheet, self.ranked.detail
        return [
            ioc_chart(sheet, result),
            self.ranking(),
            *_changes(sheet, result),
            criticality_chart(result),
            *self.pareto(_("Share of the total IOC")),
        ]

    def note(self) -> str:
        return dates_note(self.sheet)

    def method(self) -> list[str]:
        return _method(self.ranked.detail)


def result_fields(result: FmecaResult, rows: Ints) -> dict[str, Field]:
    """The computed columns, by key. The ranges are left out where no row has one."""
    now, ahead, sheet_rows = result.now, result.ahead, result.rows
    three_digits = partial(number, digits=3)
    fields = {
        "rank": rank_field(now.rank, sheet_rows.status, rows),
        "ioc": Field(
            "IOC", now.ioc[rows], number, _("Index of criticality: probability × severity.")
        ),
        "probability": Field(
            _("Probability"),
            now.probability[rows],
            three_digits,
            _("The chance of failure between the last overhaul and the study date."),
        ),
        "range": Field(
            _("Range"),
            spans(sheet_rows.low[rows], sheet_rows.high[rows], 2),
            tooltip=_("The bounds of the probability, from the linked data set's fit."),
        ),
        "ranks": Field(
            _("Could rank"),
            spans(result.best_rank[rows], result.worst_rank[rows], 9),
            tooltip=_("Too close to call: the ranks that the ranges allow."),
        ),
        "probability_ahead": Field(
            _("Probability ahead"),
            ahead.probability[rows],
            three_digits,
            _("The chance of failure between the study date and the date ahead, if it works now."),
        ),
        "ioc_ahead": Field(
            _("IOC ahead"), ahead.ioc[rows], number, _("Probability ahead × severity.")
        ),
        "rank_ahead": Field(
            _("Rank ahead"),
            ahead.rank[rows],
            whole,
            _("The rank by the IOC ahead."),
            rank_heat(ahead.rank)[rows],
        ),
    }
    if np.isnan(sheet_rows.low).all():
        del fields["range"], fields["ranks"]
    return fields


def dates_note(sheet: FmecaSheet) -> str:
    return _("Now is {now}. Ahead is {years} years later, {then}.").format(
        now=sheet.study_date.isoformat(),
        years=number(sheet.years_ahead),
        then=date_after(sheet.study_date, sheet.years_ahead).isoformat(),
    )


def _first(result: FmecaResult) -> Finding:
    now = result.now
    leaders = np.flatnonzero(now.rank == 1)
    first = int(leaders[0])
    if now.ioc[first] == 0:
        return Finding(_("Every row is as new, so none is critical yet. Go by the ranks ahead."))
    if len(leaders) > 1:
        text = _(
            "Maintain these first, which tie at an index of criticality (IOC) of {ioc}: {names}."
        )
        return Finding(
            text.format(ioc=number(now.ioc[first], 3), names=row_names(result.rows.table, leaders))
        )
    text = _(
        "Maintain {name} first: its index of criticality (IOC) is {ioc}, with a probability of "
        "failure of {chance}."
    )
    low, high = result.rows.low[first], result.rows.high[first]
    if low < high:
        text = _(
            "Maintain {name} first: its index of criticality (IOC) is {ioc}, with a probability "
            "of failure of {chance} ({low} to {high})."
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
        yield Finding(text.format(names=row_names(result.rows.table, rivals)), "caution")
    elif count:
        text = _("First place is clear, but the order of {names} is too close to call.")
        if result.too_close[order[0]]:
            text = _("The order of {names} is too close to call.")
        yield Finding(
            text.format(names=row_names(result.rows.table, order[result.too_close[order]])),
            "caution",
        )


def _saturated(result: FmecaResult) -> Iterator[Finding]:
    order = result.ahead.order
    certain = order[result.ahead.probability[order] > ALL_BUT_CERTAIN]
    if len(certain) > 1:
        text = _(
            "{names} are all but certain to fail by the date ahead, so severity alone orders them. "
            "Look less far ahead to tell them apart."
        )
        yield Finding(text.format(names=row_names(result.rows.table, certain)), "caution")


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
