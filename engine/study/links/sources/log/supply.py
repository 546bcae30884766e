"""What an outage log supplies to the other tabs, and in words where each value comes from."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import exact, number, percent, whole
from engine.core.i18n import N_, _, speaking
from engine.core.memo import remembered
from engine.core.progress import tick
from engine.events.log import State
from engine.events.runs import Runs
from engine.events.states import DERATED, FULL, OUT
from engine.study.events import LogResult, analyse_log
from engine.study.kinds.events import OutageLog, folded
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.markov import MarkovModel, Position
from engine.study.kinds.outage import OutageCase
from engine.study.links.supply import Rows, Supply, Value, figure
from engine.study.model import Item
from engine.tables.dates import date_text, to_datetime
from engine.tables.units import HOURS_PER_YEAR

STATES = {  # key, name and place in the diagram
    FULL: ("full", N_("Full"), 0, 0),
    DERATED: ("derated", N_("Derated"), 400, 0),
    OUT: ("out", N_("Down"), 200, 220),
}


def life_id(log: OutageLog, subsystem: str = "") -> str:
    return _id(log, "life", subsystem)


def case_id(log: OutageLog) -> str:
    return _id(log, "case")


def _id(log: OutageLog, what: str, name: str = "") -> str:
    return "/".join(filter(None, (log.id, what, folded(name))))


@remembered(size=4)
def supply_of(log: OutageLog, sheet_id: str, states_language: str) -> Supply:
    """Raises InputError where the log cannot be analysed."""
    result = analyse_log(log)
    with speaking(states_language):
        labels = {state: _(label) for state, (_key, label, _x, _y) in STATES.items()}
    has_mw = not np.isnan(result.capacity).all()
    blanks: list[Item] = [OutageCase(id=case_id(log), name=log.title)] if has_mw else []
    tables: dict[tuple[str, str], Rows] = {}
    units = {}
    for unit, name in enumerate(result.units):
        tick()
        if np.isnan(result.capacity[unit]):
            continue
        model = _id(log, "model", name) if _has_three_states(result, unit) else ""
        units[folded(name)] = _unit_row(result, unit, model)
        if model:
            states, transitions = _model_rows(result, unit, labels)
            layout = tuple(Position(labels[s], x, y) for s, (_key, _label, x, y) in STATES.items())
            blanks.append(MarkovModel(id=model, name=name, layout=layout))
            tables[model, "states"], tables[model, "transitions"] = states, transitions
    tables[case_id(log), "units"] = units
    last_day = to_datetime(result.timeline.period.end).date()
    if result.subsystems:
        blanks.append(FmecaSheet(id=sheet_id, years_ahead=1, study_date=last_day))
    tables[sheet_id, "table"] = _fmeca_rows(log, result)
    return Supply(
        {data.id: data for data in _data_sets(log, result)},
        {item.id: item for item in blanks},
        tables,
        last_day,
        result.running_share,
    )


def _data_sets(log: OutageLog, result: LogResult) -> Iterator[LifeData]:
    whole_name = result.units[0] if len(result.units) == 1 else _("All units")
    caused_by = result.subsystem.codes[result.outages.event]
    subjects = [("", result.runs, np.ones(len(caused_by), bool))] + [
        (name, result.runs_of(code), caused_by == code) for name, code in result.subsystems.items()
    ]
    for name, runs, repaired in subjects:
        tick()
        title = _("{name}: failures").format(name=name or whole_name)
        yield failure_data(life_id(log, name), title, result, runs)
        if repaired.any():
            yield LifeData(
                id=_id(log, "repair", name),
                name=_("{name}: repairs").format(name=name or whole_name),
                table=_repair_table(result, repaired),
                holds_repairs=True,
            )


def failure_data(data_id: str, name: str, result: LogResult, runs: Runs) -> LifeData:
    table = _life_table(result, runs)
    return LifeData(id=data_id, name=name, table=table, running_share=result.running_share)


def _life_table(result: LogResult, runs: Runs) -> LifeTable:
    return LifeTable.of(
        time=runs.time.round(4),  # a third of a second, so that all seconds stay apart
        state=np.where(runs.failed, "F", "S"),
        entry=runs.entry.round(4),
        group=np.array(result.units, dtype=object)[runs.unit],
        mode=np.where(runs.failed, result.subsystem.of(runs.event), ""),
    )


def _repair_table(result: LogResult, rows: Bools) -> LifeTable:
    outages = result.outages
    event, before = outages.event[rows], outages.hours_before[rows]
    return LifeTable.of(
        time=(outages.hours[rows] + before).round(4),
        state=np.where(outages.unfinished[rows], "S", "F"),
        entry=np.where(before > 0, before.round(4), np.nan),
        group=np.array(result.units, dtype=object)[result.timeline.events.unit[event]],
    )


def _fmeca_rows(log: OutageLog, result: LogResult) -> Rows:
    oldest, share = int((result.ages * ~result.is_inactive).argmax()), result.running_share
    said = _(
        "The units ran for {share} of the time, which the linked data set already allows for. "
        "Lower this only if they are to run less than that."
    )
    running = Value("1", said.format(share=percent(share)))
    age = figure(
        result.ages[oldest] / share / HOURS_PER_YEAR,
        _(
            "On {date}, {unit} had run the longest since its overhaul: {hours} h, which is turned "
            "into calendar years at the running share."
        ),
        date=date_text(result.timeline.period.end)[:10],
        unit=result.units[oldest],
        hours=whole(result.ages[oldest]),
    )
    counts = np.bincount(
        result.subsystem.codes[result.outages.event], minlength=len(result.subsystem.names)
    )
    causes = _main_causes(result)
    return {
        folded(name): {
            **dict.fromkeys(("subsystem", "item"), Value(name, _("It caused unplanned events."))),
            "failure_mode": Value(causes.get(code, ""), _("Its causes that lost the most energy.")),
            "occurrence": Value(str(counts[code]), _("The forced outages that it began.")),
            "source": Value(
                life_id(log, name), _("Its failures, by service hours since overhaul.")
            ),
            "running_share": running,
            "age_years": age,
        }
        for name, code in result.subsystems.items()
    }


def _main_causes(result: LogResult, most: int = 3) -> dict[int, str]:
    names = result.cause.names
    unplanned = result.timeline.events.state <= State.MAINTENANCE
    pair = (result.subsystem.codes * len(names) + result.cause.codes)[unplanned]
    pairs, index = np.unique(pair, return_inverse=True)
    lost = np.bincount(index, result.timeline.lost_mwh[unplanned])
    found: dict[int, list[str]] = {}
    for one in pairs[np.argsort(-lost, kind="stable")[: np.count_nonzero(lost)]].tolist():
        if cause := names[one % len(names)]:
            found.setdefault(one // len(names), []).append(cause)
    return {code: "; ".join(causes[:most]) for code, causes in found.items()}


def _unit_row(result: LogResult, unit: int, model: str) -> dict[str, Value]:
    hours, timeline = result.by_unit, result.timeline
    count, service, forced = hours.outages[unit], hours.service[unit], hours.forced[unit]
    row = dict.fromkeys(("count", "mttf_h", "mttr_h", "for"), Value("")) | {
        "name": Value(result.units[unit], _("A unit of the log.")),
        "capacity_mw": Value(exact(timeline.events.capacity[unit]), _("The unit's capacity.")),
        "model": Value(
            model, _("It has forced deratings. Type an MTTF or an MTTR to use two states instead.")
        ),
    }
    if result.is_inactive[unit]:
        row["count"] = Value("0", _("The unit is inactive when the period ends."))
    if count:
        repair = _("Forced hours over forced outages: {hours} h / {count}.")
        row["mttr_h"] = figure(forced / count, repair, hours=whole(forced), count=whole(count))
    if not (count and service) or (result.states.hours[unit, DERATED] and not model):
        source = _("The unit's EFOR, since the log shows too little for a mean time to failure.")
        return row | {"for": figure(float(np.nan_to_num(hours.efor[unit])), source)}
    life = _("Service hours over forced outages: {hours} h / {count}.")
    return row | {"mttf_h": figure(service / count, life, hours=whole(service), count=whole(count))}


def _has_three_states(result: LogResult, unit: int) -> bool:
    return bool(result.states.hours[unit, [FULL, DERATED]].all())


def _model_rows(result: LogResult, unit: int, labels: Mapping[int, str]) -> tuple[Rows, Rows]:
    hours, moves = result.states.hours[unit], result.states.moves[unit]
    capacity, lost = result.timeline.events.capacity[unit], result.states.derated_by_mw[unit]
    # Whole megawatts keep the outage table's grid coarse, and so exact and quick.
    step = min(1.0, 10 ** np.floor(np.log10(capacity)) / 10)
    mean = _("The capacity less the mean forced derating, {lost} MW, rounded.")
    capacities = {
        FULL: Value(exact(capacity), _("The unit's capacity.")),
        DERATED: figure(max(capacity - round(lost / step) * step, 0), mean, lost=number(lost)),
        OUT: Value("0", _("A forced outage.")),
    }
    names = {s: Value(labels[s], names_row=("states", STATES[s][0])) for s in STATES if hours[s]}
    states = {
        STATES[s][0]: {"state": Value(labels[s]), "capacity_mw": capacities[s]} for s in names
    }
    counted = _("Hours in “{start}” over moves to “{end}”: {hours} h / {count}.")
    transitions = {
        f"{STATES[start][0]}>{STATES[end][0]}": {
            "state": names[start],
            "to": names[end],
            "value": figure(
                hours[start] / moves[start, end],
                counted,
                start=names[start].text,
                end=names[end].text,
                hours=whole(hours[start]),
                count=whole(moves[start, end]),
            ),
            "unit": Value("h"),
        }
        for start, end in np.argwhere(moves).tolist()
    }
    return states, transitions
