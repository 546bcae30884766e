"""The replacement age and the spares, in words, figures, a chart and a list of what is due."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.formatting import (
    listed,
    money,
    money_span,
    number,
    per,
    percent,
    quantity,
    rounded,
    whole,
    with_unit,
)
from engine.core.i18n import N_, _, ngettext
from engine.life.renewal.replacement import Replacement, cost_curve
from engine.report.blocks import Block, Fact, Facts, Field, Finding, Listing
from engine.report.charts import NEUTRAL, Area, Axis, Chart, Line, Points, Rule, Series
from engine.report.inputs import date_cell
from engine.report.money import money_axis
from engine.study.kinds.life import LifeData
from engine.study.life.plan import InService, LifePlan, Stock
from engine.tables.dates import SECONDS_PER_DAY, to_seconds

SURE = 0.9  # a saving less likely than this is within noise
NOTICED = 0.02  # a difference between two ages that calls for a word
REPLACEMENT_METHOD = N_(
    "Replacing at age T or at failure costs (Cp R(T) + Cu (1 − R(T))) / ∫R for each unit of time, "
    "with the planned cost Cp and the failure cost Cu. Running to failure costs Cu / mean life. "
    "A replacement is as good as new, and the costs count as certain."
)
LAW_METHOD = N_(
    "Replacement and spares are averaged over every Weibull line that the records allow. Unless "
    "a shape is given, a weak prior (nine times in ten from 0.56 to 4.0) keeps a few failures from "
    "deciding the answer. The fit and its bounds use no such prior."
)
SPARES_METHOD = N_(
    "The spares count the changes of the items in service from their present ages, and those of "
    "their replacements. The range holds both the chance of the count and the doubt in the fit."
)


@dataclass(frozen=True)
class PlanReport:
    plan: LifePlan
    data: LifeData
    currency: str

    def findings(self) -> Iterator[Finding]:
        plan = self.plan
        if plan.replacement:
            yield self._verdict(plan.replacement)
        if plan.stock and plan.in_service:
            yield Finding(self._stock_sentence(plan.stock, plan.in_service))
        if plan.replacement:
            yield from map(Finding, self._against_the_line(plan.replacement))

    def blocks(self) -> Iterator[Block]:
        plan = self.plan
        if plan.replacement:
            yield Facts(_("Replacement"), list(self._replacement_facts(plan.replacement)))
            yield self._chart(plan.replacement)
        if plan.stock and plan.in_service:
            yield Facts(_("Spares"), list(self._stock_facts(plan.stock, plan.in_service)))
            yield self._dues(plan.stock, plan.in_service)

    def method(self) -> Iterator[str]:
        plan = self.plan
        if plan.replacement:
            yield _(REPLACEMENT_METHOD)
        if plan.stock:
            yield _(SPARES_METHOD)
        if (plan.replacement or plan.stock) and not plan.is_certain:
            yield _(LAW_METHOD)

    # Words

    def _verdict(self, best: Replacement) -> Finding:
        if best.age is None:
            return Finding(_("Run to failure: no replacement age can be expected to save money."))
        is_sure, chance = (best.chance_to_save or 0) >= SURE, _chance(best.chance_to_save)
        if self.plan.is_wear_out_unproven:
            is_sure = False
            advice = _(
                "Replacing at {age} pays only if the part wears out, which the records do not "
                "show: at a constant rate it only adds cost."
            )
        elif is_sure:
            advice = _("Replace at {age}.")
        elif (best.chance_to_save or 0) >= 0.5:
            advice = _("Replacing at {age} probably pays, but the saving is within noise.")
        else:
            advice = _("Replacing at {age} is a precaution that may well not pay.")
        worth = _(
            "Against running to failure it saves {saving} an item {per} ({share}) on average, "
            "and the chance that it pays is {chance}."
        )
        if self.plan.is_wear_out_unproven:
            worth = _(
                "Over all the shapes that are thought possible it saves {saving} an item {per} "
                "({share}), and pays with a chance of {chance}."
            )
        if self.plan.is_certain:
            worth = _("Against running to failure it saves {saving} an item {per} ({share}).")
        said = f"{advice} {worth}".format(
            age=self._age(best.age),
            saving=self._cost(best.saving),
            per=self._per,
            share=percent(best.saving / best.run_to_failure_rate, 2),
            chance=chance,
        )
        words = [said, *self._saving_range(best), *self._overdue(best)]
        return Finding(" ".join(words), "neutral" if is_sure else "caution")

    def _saving_span(self, best: Replacement) -> str:
        """Empty where the life is certain."""
        if self.plan.is_certain or not best.saving_range:
            return ""
        low, high = (end * (self.data.year or 1) for end in best.saving_range)
        return money_span((low, high), self.currency)

    def _saving_range(self, best: Replacement) -> Iterator[str]:
        if between := self._saving_span(best):
            said = _("The saving's {confidence} range is {range}.")
            yield said.format(confidence=percent(self.data.fit.confidence), range=between)

    def _overdue(self, best: Replacement) -> Iterator[str]:
        running = self.plan.in_service
        if not (best.age and running and (late := running.ages >= best.age).any()):
            return
        count = whole(running.counts[late].sum())
        said = _("Already past that age: {count} of the {items} in service.")
        names = () if running.rows is None else self.data.table.texts("item")[running.rows[late]]
        if len(names) and all(names):
            said = _("Already past that age: {names}.")
        yield said.format(count=count, items=whole(running.items), names=listed(names, 6))

    def _against_the_line(self, best: Replacement) -> Iterator[str]:
        """Why other programs print another age."""
        by_fit = self.plan.age_by_fit
        if best.age and by_fit and abs(by_fit / best.age - 1) > NOTICED:
            yield _(
                "Other programs take the fitted line as certain and give {by_fit}; {age} also "
                "allows for the doubt in the fit."
            ).format(by_fit=self._age(by_fit), age=self._age(best.age))

    def _stock_sentence(self, stock: Stock, running: InService) -> str:
        spares = stock.spares
        said = ngettext(
            "Hold {stock} spare for {period}, to be {confidence} sure.",
            "Hold {stock} spares for {period}, to be {confidence} sure.",
            spares.stock,
        )
        use = _("Items in service: {items}. Expect {failures} failures.")
        if stock.without_plan:
            use = _(
                "Items in service: {items}. Expect {planned} planned changes "
                "and {failures} failures."
            )
        # A stock below the mean use would otherwise read as a mistake.
        if spares.stock < round(spares.expected, 1) and spares.chance_enough >= SURE:
            use += " " + _(
                "The count varies so little that it passes {stock} only {risk} of the time."
            )
        return f"{said} {use}".format(
            risk=percent(1 - spares.chance_enough, 2),
            stock=whole(spares.stock),
            period=self._age(stock.period),
            confidence=percent(stock.confidence),
            items=whole(running.items),
            failures=_count(spares.failures),
            planned=_count(spares.planned),
        )

    # Figures

    def _replacement_facts(self, best: Replacement) -> Iterator[Fact]:
        plan, never = self.plan, _("run to failure")
        yield Fact(_("Replace at"), self._age(best.age) if best.age else never)
        if plan.is_wear_out_unproven:
            yield Fact(_("Wear-out"), _("not shown by the records"))
        if plan.has_line and not plan.is_certain:
            said = _("The textbook optimum, which takes the fitted line as true.")
            by_fit = self._age(plan.age_by_fit) if plan.age_by_fit else never
            yield Fact(_("By the fitted line"), by_fit, said)
        of_one = _("The mean cost of one item.")
        if best.age:
            yield Fact(_("Cost with it"), self._rate(best.cost_rate), of_one)
        yield Fact(_("Cost to failure"), self._rate(best.run_to_failure_rate), of_one)
        if best.age:
            yield from self._saving_facts(best)
        if plan.costs:
            yield Fact(_("Planned cost"), money(plan.costs.planned, self.currency, 6))
            yield Fact(_("Failure cost"), money(plan.costs.failure, self.currency, 6))

    def _saving_facts(self, best: Replacement) -> Iterator[Fact]:
        plan = self.plan
        yield Fact(_("Saving"), self._rate(best.saving), _("For one item."))
        if between := self._saving_span(best):
            yield Fact(self._range_name, between, _("Of the saving, from the doubt in the fit."))
            yield Fact(_("Chance that it pays"), _chance(best.chance_to_save))
        if plan.in_service and plan.stock and plan.in_service.items > 1:
            label = _("Saving on all {items}").format(items=whole(plan.in_service.items))
            yield Fact(label, self._rate(best.saving * plan.in_service.items))
        said = _("The share of the items that still fail before the replacement age.")
        yield Fact(_("Failing before it"), percent(best.failing_first, 2), said)

    def _stock_facts(self, stock: Stock, running: InService) -> Iterator[Fact]:
        spares = stock.spares
        enough = _("{stock}, enough with a chance of {chance}")
        yield Fact(
            _("Stock"),
            enough.format(stock=whole(spares.stock), chance=_chance(spares.chance_enough)),
        )
        yield Fact(_("Period"), self._age(stock.period))
        yield Fact(_("Items in service"), whole(running.items))
        yield Fact(_("Failures expected"), _count(spares.failures), _("Of replacements too."))
        if stock.without_plan:
            said = _("At the replacement age. Items that are past it are changed at once.")
            yield Fact(_("Planned changes"), _count(spares.planned), said)
        low, high = map(whole, spares.range)
        between = _("{low} to {high}").format(low=low, high=high) if low != high else low
        label = _("Used, {confidence} range").format(confidence=percent(stock.confidence))
        yield Fact(label, between, _("The range of the count itself, not of its mean."))
        if other := stock.without_plan:
            said = _("{stock} in stock, for {failures} failures")
            said = said.format(stock=whole(other.stock), failures=_count(other.failures))
            yield Fact(_("If run to failure"), said)

    def _chart(self, best: Replacement) -> Chart:
        plan, year = self.plan, self.data.year or 1.0
        assert plan.life is not None
        assert plan.costs is not None
        ages, (mean, low, high) = cost_curve(plan.life, plan.costs, best, self.data.fit.confidence)
        series: list[Series] = []
        if not plan.is_certain:
            band = np.r_[low, high[::-1]] * year
            series.append(Area(np.r_[ages, ages[::-1]], band, self._range_name))
        level = best.run_to_failure_rate * year
        series += [
            Line(ages, mean * year, _("Replacing at this age")),
            Line([0, ages[-1]], [level, level], _("Running to failure"), NEUTRAL, "dashed"),
        ]
        if best.age:
            label = _("Best: {age}")
            if plan.is_wear_out_unproven:
                label = _("Best, if it wears out: {age}")
            label = label.format(age=self._age(best.age))
            series.append(Points([best.age], [best.cost_rate * year], label))
        if plan.age_by_fit and not plan.is_certain:
            series.append(Rule(x=plan.age_by_fit, text=_("By the fitted line")))
        title = _("Cost of an item {per}").format(per=self._per)
        top = max(1.6 * level, 1.1 * high[-1] * year)
        return Chart(
            _("Cost against age"),
            Axis(with_unit(_("Replacement age"), self.data.own_unit()), low=0, high=ages[-1]),
            money_axis(title, top, self.currency, 0, top),
            series,
        )

    def _dues(self, stock: Stock, running: InService) -> Listing:
        data, shown, unit = self.data, len(stock.failing), self.data.own_unit()
        ages, fields = running.ages[:shown], []
        if running.rows is not None:
            rows = running.rows[:shown]
            fields.append(Field(_("Row"), rows + 1, whole))
            for key in ("item", "group"):
                if any(names := data.table.texts(key)[rows]):
                    fields.append(Field(_(data.table.column(key).label), names))
        if (running.counts != 1).any():
            fields.append(Field(_("Count"), running.counts[:shown], whole))
        fields.append(Field(with_unit(_("Age now"), unit), ages))
        overdue: frozenset[int] = frozenset()
        if age := self.plan.replacement and self.plan.replacement.age:
            left = np.maximum(age - ages, 0)
            overdue = frozenset(np.flatnonzero(left == 0).tolist())
            fields.append(Field(with_unit(_("Due in"), unit), left, lambda time: number(time, 3)))
            if running.as_of and data.year:
                days = np.floor(np.minimum(left / data.year, 200) * 365)
                dates = to_seconds(running.as_of) + days * SECONDS_PER_DAY
                fields.append(Field(_("Due on"), dates, date_cell))
        label = _("Fails within {period} if left in").format(period=self._age(stock.period))
        fields.append(Field(label, stock.failing, _chance))
        notes = [_("In bold: past the replacement age, and due now.")] if overdue else []
        if shown < len(running.ages):
            notes.append(_("Only the {count} oldest are listed.").format(count=whole(shown)))
        return Listing(_("Items due"), fields, " ".join(notes), overdue, printed_rows=40)

    # Units

    @property
    def _per(self) -> str:
        return _("a year") if self.data.year else per(self.data.own_unit())

    @property
    def _range_name(self) -> str:
        return _("{confidence} range").format(confidence=percent(self.data.fit.confidence))

    def _age(self, age: float) -> str:
        return quantity(age, self.data.own_unit(), 3)

    def _cost(self, rate: float) -> str:
        return money(rounded(rate * (self.data.year or 1), 3), self.currency)

    def _rate(self, rate: float) -> str:
        return _("{amount} {per}").format(amount=self._cost(rate), per=self._per)


def _chance(share: float | None) -> str:
    """No model of a few records can tell 99.9% from certainty."""
    if share is not None and share > 0.99:
        return _("over 99%")
    return _("under 1%") if share is not None and share < 0.01 else percent(round(share or 0, 2))


def _count(mean: float) -> str:
    return number(round(mean, 2), 2 if mean < 10 else 3)
