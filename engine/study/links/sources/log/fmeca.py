"""What an outage log supplies to the FMECA sheet: a row for each subsystem."""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import listed, percent, whole
from engine.core.i18n import _
from engine.events.log import State
from engine.study.events import LogResult
from engine.study.events.subsystems import Group
from engine.study.kinds.events import OutageLog, saved_key
from engine.study.kinds.fmeca.ages import ages_text
from engine.study.links.sources.log.ids import life_id
from engine.study.links.supply import Rows, Value, figure
from engine.tables.dates import date_text
from engine.tables.units import HOURS_PER_YEAR

MOST_CAUSES = 3


def fmeca_rows(log: OutageLog, result: LogResult, groups: Sequence[Group]) -> Rows:
    place = np.full(len(result.subsystem.names), len(groups))
    for at, group in enumerate(groups):
        place[list(group.codes)] = at
    unplanned = result.timeline.events.state <= State.MAINTENANCE
    of_event = np.where(unplanned, place[result.subsystem.codes], len(groups))

    def summed(events: Ints, amounts: Floats | None = None) -> list[float]:
        return [*np.bincount(of_event[events], amounts, len(groups) + 1).tolist()]

    measure = "loss_mwh" if result.has_mw else "loss_hours"
    lost = result.timeline.lost_mwh if result.has_mw else result.timeline.lost_hours
    losing = np.flatnonzero(lost)
    outages, fitted = summed(result.outages.event), summed(result.runs.event[result.runs.failed])
    events, losses = summed(losing), summed(losing, lost[losing])
    unit_years = float(result.overall.period) / HOURS_PER_YEAR
    causes, common = _main_causes(result, of_event, lost), _running_and_age(result) | _units(result)
    named, main = _("It caused unplanned events."), _("Its causes that lost the most.")
    counted, life = (
        _("The forced outages that it began."),
        _("Its failures, by service hours since overhaul."),
    )
    mean = _("All that its forced and maintenance events lost, over {count}.")
    rate = _("It has no failure at a known age, so its rate is {count} in {years} unit-years.")
    rows = {}
    for at, group in enumerate(groups):
        count = outages[at] or events[at]
        row = rows[saved_key(group.key)] = {
            **dict.fromkeys(("subsystem", "item"), Value(group.name, named)),
            "failure_mode": Value(causes.get(at, ""), main),
            "occurrence": Value(str(outages[at]), counted),
            "source": Value(life_id(log, group.key), life),
            **common,
            **dict.fromkeys(("failures_per_year", "loss_mwh", "loss_hours"), Value("")),
        }
        if count:
            row[measure] = figure(losses[at] / count, mean, count=whole(count))
        if count and not fitted[at]:
            facts = {"count": whole(count), "years": f"{unit_years:.3g}"}
            row["failures_per_year"] = figure(count / unit_years, rate, **facts)
    return rows


def _running_and_age(result: LogResult) -> dict[str, Value]:
    oldest, share = int((result.ages * ~result.is_inactive).argmax()), result.running_share
    running = _(
        "The units ran for {share} of the time, which the linked data set already allows for. "
        "Lower this only if they are to run less than that."
    )
    age = _(
        "On {date}, {unit} had run the longest since its overhaul: {hours} h, which is turned "
        "into calendar years at the running share."
    )
    if not result.age_is_known[oldest]:
        age = _(
            "No overhaul of {unit} is known. By {date} it had run {hours} h in the log alone, so "
            "it is at least this old."
        )
    return {
        "running_share": Value("1", running.format(share=percent(share))),
        "age_years": figure(
            result.ages[oldest] / share / HOURS_PER_YEAR,
            age,
            date=date_text(result.timeline.period.end)[:10],
            unit=result.units[oldest],
            hours=whole(result.ages[oldest]),
        ),
    }


def _units(result: LogResult) -> dict[str, Value]:
    """Nothing for a log of one unit, whose age says it all."""
    active = np.flatnonzero(~result.is_inactive)
    if len(result.units) == 1 or not len(active):
        return dict.fromkeys(("unit_count", "unit_ages"), Value(""))
    years = result.ages / result.running_share / HOURS_PER_YEAR
    ages = np.where(result.age_is_known | result.is_trend_only, years, np.nan)[active]
    names = listed((result.units[unit] for unit in active), 12)
    since = _("The service since the last overhauls of {units}, in calendar years.")
    return {
        "unit_count": Value(str(len(active)), _("The units that are active when the log ends.")),
        "unit_ages": Value(ages_text(ages), since.format(units=names)),
    }


def _main_causes(result: LogResult, group_of_event: Ints, lost: Floats) -> dict[int, str]:
    names = result.cause.names
    pairs, index = np.unique(group_of_event * len(names) + result.cause.codes, return_inverse=True)
    summed = np.bincount(index, lost)
    found: dict[int, list[str]] = {}
    for one in pairs[np.argsort(-summed, kind="stable")[: np.count_nonzero(summed)]].tolist():
        if cause := names[one % len(names)]:
            found.setdefault(one // len(names), []).append(cause)
    return {group: "; ".join(causes[:MOST_CAUSES]) for group, causes in found.items()}
