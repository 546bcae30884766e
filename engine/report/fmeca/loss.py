"""A sheet ranked by what each row is expected to lose."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import (
    MoneyScale,
    listed,
    money,
    money_scale,
    money_span,
    number,
    percent,
    quantity,
    span,
    with_unit,
)
from engine.core.i18n import N_, _
from engine.report.blocks import Block, Field, Finding
from engine.report.charts import Axis, Bars, Chart, Line, Series
from engine.report.fmeca.matrix import Bands, RiskMatrix, risk_matrix
from engine.report.fmeca.worded import Worded
from engine.report.fmeca.wording import (
    ROWS_IN_CHART,
    Wording,
    observed_field,
    rank_field,
    two_digits,
)
from engine.report.money import money_axis, money_field
from engine.study.fmeca.ioc import date_after
from engine.study.fmeca.loss import ByLoss
from engine.study.kinds.fmeca.rankings import Measure
from engine.study.kinds.fmeca.sheet import FmecaSheet

MEASURES: dict[Measure, str] = {
    "mwh": N_("Lost energy"),
    "money": N_("Money"),
    "hours": N_("Hours of downtime"),
    "failures": N_("Number of failures"),
}
CLEAR_LEAD = 0.9


class LossWording(Wording[ByLoss]):
    needs = N_(
        "A row is ranked once it has a linked data set or failures a year, and the loss of one."
    )
    inputs = ()

    def findings(self) -> Iterator[Finding]:
        ranked = self.ranked
        yield Finding(self._first())
        cautions = [*self._measures(), *self._rivals()]
        if len(ranked.beyond_records):
            text = _(
                "For {names}, the years ahead reach well past the oldest age on record, with no "
                "overhaul. Looking less far ahead is safer."
            )
            cautions.append(text.format(names=self.names(ranked.beyond_records)))
        yield from (Finding(text, "caution") for text in cautions)
        yield from self.doubts()
        yield Finding(self.note())

    def fields(self, rows: Ints) -> dict[str, Field]:
        ranked = self.ranked
        fields = {
            "rank": rank_field(ranked.rank, ranked.status, rows),
            "value": self._losses(_("Expected loss"), ranked.value[rows], self.note()),
            "loss_range": Field(_("90% range"), self._ranges(rows)),
            "failures": Field(_("Failures expected"), ranked.failures[rows], two_digits),
            **self._observed(rows),
            "each": self._losses(_("Loss of one"), ranked.each[rows]),
        }
        if np.isnan(ranked.low).all():
            del fields["loss_range"]
        if ranked.measure == "failures":
            del fields["failures"], fields["each"]
        return fields

    def blocks(self) -> list[Block]:
        return [self._chart(), self.ranking(), *self.pareto(_("Share of the expected loss"))]

    def matrix(self) -> RiskMatrix | None:
        ranked = self.ranked
        if ranked.measure == "failures":
            return None
        each, failures = np.where(ranked.rank > 0, [ranked.each, ranked.failures], np.nan)
        unit = self._unit()
        if ranked.measure == "money":
            scale = money_scale(each.tolist(), unit)
            each, unit = each * scale.size(1), scale.unit
        across = Bands.of_decades(with_unit(_("Loss of one"), unit), each)
        up = Bands.of_decades(_("Failures expected"), failures)
        return risk_matrix(_("Risk matrix"), across, up, ranked)

    def note(self) -> str:
        text = _(
            "Expected loss is the failures expected from {now} to {then}, times what each loses. "
            "It counts one unit or item, from its present age."
        )
        if len(counts := np.unique(self.ranked.units[self.ranked.order])) and counts[-1] > 1:
            text = _(
                "Expected loss is the failures expected from {now} to {then}, times what each "
                "loses. It counts {units} units, each from its present age."
            )
        units = span((counts[0], counts[-1])) if counts[1:].size else listed(map(number, counts))
        return text.format(units=units, now=self.sheet.study_date.isoformat(), then=self._end())

    def method(self) -> list[str]:
        method = [self.note()]
        if not np.isnan(self.ranked.low).all():
            method.append(
                _(
                    "A linked row uses every Weibull line that its records allow, weighted, with a "
                    "weak prior on the shape (90% from 0.56 to 4.0). Repaired equipment has "
                    "H(age + d) − H(age) failures in d years with no overhaul, or with no age its "
                    "mean rate up to the oldest age on record. A part that is replaced fails once "
                    "in each mean life. The range is that of the expected loss, not of what one "
                    "year may bring. Typed rates and the loss of one failure are taken as exact."
                )
            )
        return method

    def _observed(self, rows: Ints) -> dict[str, Field]:
        """For as many units as the failures expected are."""
        fields, units = observed_field(self.ranked.observed, rows), self.ranked.units
        tooltip = _("The linked data set's failures a year, × the row's number of units.")
        return {
            key: replace(field, values=(self.ranked.observed.rate * units)[rows], tooltip=tooltip)
            for key, field in fields.items()
        }

    def _unit(self) -> str:
        units = {"mwh": "MWh", "money": self.study.info.currency, "hours": _("h")}
        return units.get(self.ranked.measure, _("failures"))

    def _scale(self) -> MoneyScale | None:
        """That of the largest loss, where losses are money."""
        largest = self.ranked.value[self.ranked.order[:1]].tolist()
        is_money = self.ranked.measure == "money"
        return money_scale(largest, self.study.info.currency) if is_money else None

    def _losses(self, label: str, values: Floats, tooltip: str = "") -> Field:
        if scale := self._scale():
            return money_field(label, values, self.study.info.currency, tooltip, scale)
        return Field(with_unit(label, self._unit()), values, partial(number, digits=3), tooltip)

    def _amount(self, value: float) -> str:
        if self.ranked.measure == "money":
            return money(value, self.study.info.currency)
        return quantity(value, self._unit(), 3)

    def _ranges(self, rows: Ints) -> Worded:
        scale = self._scale()

        def text(at: int) -> str:
            low, high = self.ranked.low[rows[at]], self.ranked.high[rows[at]]
            return (scale.span if scale else span)((low, high)) if low < high else ""

        return Worded(len(rows), text)

    def _end(self) -> str:
        return date_after(self.sheet.study_date, self.ranked.years).isoformat()

    def _first(self) -> str:
        ranked = self.ranked
        first, total = ranked.order[0], np.nansum(ranked.value)
        if not ranked.value[first]:
            return _("No row is expected to lose anything.")
        amount = self._amount(ranked.value[first])
        if (ends := (ranked.low[first], ranked.high[first]))[0] < ends[1]:
            within = money_span(ends, self.study.info.currency) if self._scale() else span(ends)
            amount = _("{amount} (90% range {range})").format(amount=amount, range=within)
        text = _("Largest expected loss by {date}: {names}, with {amount}, {share} of the total.")
        if ranked.uses_link[ranked.order].any():
            text = _(
                "Largest expected loss by {date}, if nothing is overhauled before then: {names}, "
                "with {amount}, {share} of the total."
            )
        return text.format(
            date=self._end(),
            names=self.names(np.flatnonzero(ranked.rank == 1)),
            amount=amount,
            share=percent(float(ranked.value[first]) / float(total), 2),
        )

    def _measures(self) -> Iterator[str]:
        """What the rank leaves out, or adds together."""
        ranked, given = self.ranked, self.sheet.table.given
        is_priced = ranked.measure == "money" and self.sheet.mwh_cost is not None
        if ranked.measure == "failures":
            yield _("Every failure counts alike here, whatever it loses.")
        elif is_priced and given("loss_mwh").any():
            text = _("Each lost MWh counts as {cost}, on top of a failure's own cost.")
            if self.study.only(FmecaSheet).mwh_cost is None:
                text = _(
                    "Each lost MWh counts as {cost}, as in the PM plan, on top of a failure's own "
                    "cost."
                )
            if not given("loss_cost").any():
                text += " " + _("Only lost energy is counted until you give a cost per failure.")
            yield text.format(cost=money(self.sheet.mwh_cost, self.study.info.currency))
        elif (
            ranked.measure in ("mwh", "money")
            and given("loss_mwh").any()
            and given("loss_cost").any()
        ):
            text = _(
                "The sheet has losses in MWh and in money, and only this is counted: {measure}. "
                "The cost of a MWh would join them."
            )
            yield text.format(measure=_(MEASURES[ranked.measure]))
        if len(ranked.in_other_measure):
            text = _("Left out, since their loss is in another measure: {names}.")
            yield text.format(names=self.names(ranked.in_other_measure))

    def _rivals(self) -> Iterator[str]:
        ranked = self.ranked
        if ranked.chance_first[ranked.order[0]] < CLEAR_LEAD:
            likely = ranked.order[np.argsort(-ranked.chance_first[ranked.order], kind="stable")[:3]]
            chances = (
                f"{ranked.name(row)} {ranked.chance_first[row]:.0%}"
                for row in likely.tolist()
                if ranked.chance_first[row] >= 0.02
            )
            text = _("First place is not certain. Chance of being first: {chances}.")
            yield text.format(chances=listed(chances))

    def _chart(self) -> Chart:
        ranked = self.ranked
        rows = ranked.order[:ROWS_IN_CHART]
        at = np.arange(len(rows))
        series: list[Series] = [Bars(0, ranked.value[rows], at - 0.35, at + 0.2)]
        if not np.isnan(ranked.low[rows]).all():
            ends = np.column_stack(
                [ranked.low[rows], ranked.high[rows], np.full(len(rows), np.nan)]
            )
            series.append(Line(ends.ravel(), at.repeat(3) + 0.33, _("90% range"), 1, "solid"))
        across = Axis(with_unit(_("Expected loss"), self._unit()), low=0)
        if self._scale():
            across = money_axis(_("Expected loss"), ranked.value[rows], self._unit(), low=0)
        return Chart(_("Expected loss"), across, self.rows_axis(rows), series)
