"""From a case's rows to the units of the outage table."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import listed, number, percent, whole
from engine.core.i18n import _
from engine.core.memo import cached_property
from engine.core.problems import InputError, Problem, refusal, warning
from engine.core.progress import tick
from engine.markov.chain import Chain
from engine.outage.units import Unit, resized, with_outage_rate
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import AGREEMENT, OutageCase, UnitTable
from engine.study.markov import chain_of, unit_of
from engine.study.markov.chains import returning_chain
from engine.study.model import Study
from engine.tables.words import squashed


@dataclass(frozen=True, eq=False)
class Fleet:
    """A case's rows as units, without those whose count is 0."""

    names: tuple[str, ...]
    units: tuple[Unit, ...]
    warnings: tuple[Problem, ...]

    def named(self, name: str) -> list[int]:
        """The units of this name, or else of one that differs only in case, spaces or hyphens."""
        alike = self._by_name.get(squashed(name), [])
        return [at for at in alike if self.names[at] == name] or alike

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for at, name in enumerate(self.names):
            found.setdefault(squashed(name), []).append(at)
        return found


def fleet_of(study: Study, case: OutageCase) -> Fleet:
    problems = case.problems(study)
    if errors := [problem for problem in problems if problem.is_error]:
        raise InputError(*errors)
    table = case.located(case.units)
    used = set(table.texts("model"))
    models = [model for model in study.all(MarkovModel) if model.id in used]
    chains = {model.id: returning_chain(model, case.failure_scale) for model in models}
    rows = np.flatnonzero(table.numbers("count")).tolist()
    in_calendar = case.in_calendar()[case.units.used_rows()][rows]
    units = tuple(_units(table.take(np.array(rows)), chains, case.failure_scale, in_calendar))
    if not any(unit.capacity for unit in units):
        message, remedy = _("The case has no unit with any capacity."), _("Add a row for each.")
        raise refusal("no_units", message, remedy, table.place())
    given = table.texts("name")
    names = tuple(given[row] or _("Unit {number}").format(number=row + 1) for row in rows)
    notes = [note for model in models for note in _model_warnings(model, chains[model.id])]
    problems += _overruled(table, models)
    firm = [name for name, unit in zip(names, units, strict=True) if not any(unit.outages)]
    if firm:
        message = _("These units are taken never to fail: {names}.").format(names=listed(firm))
        remedy = _("Wind, solar and storage are then firm at their full capacity.")
        notes.append(warning("never_fails", message, remedy, table.place()))
    return Fleet(names, units, (*_first_of_each(problems), *notes))


def _units(
    table: UnitTable, chains: dict[str, Chain], scale: float, in_calendar: Bools
) -> Iterator[Unit]:
    """A unit in the calendar drops its model's planned states, or they would count twice."""
    modelled = {model: (unit_of(chain), unit_of(chain.forced)) for model, chain in chains.items()}
    share, mttr = table.outage_rates()
    share = share * scale / (share * scale + (1 - share))  # the odds of being out are λ × MTTR
    columns = (
        in_calendar,
        table.texts("model"),
        table.numbers("capacity_mw"),
        table.numbers("count"),
    )
    for is_planned, model, capacity, count, out, repair in zip(
        *(column.tolist() for column in (*columns, share, mttr)), strict=True
    ):
        tick()
        if model:
            yield resized(modelled[model][is_planned], capacity, int(count))
        else:
            # One NaN object for all, so that equal fleets compare equal and share a table.
            repair = math.nan if math.isnan(repair) else repair
            yield with_outage_rate(capacity, out, repair, int(count))


def _overruled(table: UnitTable, models: list[MarkovModel]) -> Iterator[Problem]:
    """Rows whose own figures would give another FOR than the model that replaces them."""
    own = table.outage_rates()[0]
    for model in models:
        share = chain_of(model).forced.demand_for
        differs = (table.texts("model") == model.id) & (abs(own - share) > AGREEMENT * share)
        message = _("The model is used, with FOR {share}, and not the row's other figures.")
        for row in np.flatnonzero(differs).tolist():
            yield warning(
                "figures_overruled",
                message.format(share=number(share, 3)),
                _("Clear either the figures or the model."),
                table.place(row, "model"),
            )


def _first_of_each(problems: list[Problem]) -> Iterator[Problem]:
    for code in dict.fromkeys(problem.code for problem in problems):
        first, *more = (problem for problem in problems if problem.code == code)
        others = _("Other rows with this warning: {count}.").format(count=whole(len(more)))
        yield replace(first, remedy=f"{first.remedy} {others}") if more else first


def _model_warnings(model: MarkovModel, chain: Chain) -> Iterator[Problem]:
    if chain.needed.all():
        return
    message = _(
        "The unit is not always needed, so it enters the table as a two-state unit that is out "
        "{share} of the time, for {hours} h each time."
    ).format(share=percent(chain.demand_for), hours=number(chain.mean_outage_duration, 3))
    yield warning("reduced_to_two_states", message, place=model.place())
    if len(set(chain.capacities[~chain.is_out])) > 1:
        message = _("As a two-state unit, its derated states count as full capacity.")
        remedy = _("To keep them, set Needed to Yes in every state.")
        yield warning("deratings_left_out", message, remedy, model.place())
