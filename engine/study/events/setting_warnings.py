"""What the analysis of a log has not been told, or was told and could not use."""

from collections.abc import Iterator

import numpy as np

from engine.core.formatting import exact, listed, percent, whole
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.events.ages import Ages
from engine.events.stops import Stops, proposed_threshold
from engine.study.events.labels import ranges_used
from engine.study.events.reading import ReadLog
from engine.study.kinds.events import OutageLog
from engine.tables.dates import to_seconds
from engine.tables.words import folded


def age_warnings(
    log: OutageLog, units: tuple[str, ...], ages: Ages, stops: Stops, outages: int
) -> Iterator[Problem]:
    runs, unknown = ages.runs, ages.unknown_hours
    if not runs.failed.any() or not unknown.any():
        return
    if ages.is_trend_only:
        message = _(
            "No overhaul is known, so ages count from the start of the period: the fits show a "
            "trend over that period, not ageing."
        )
        remedy = _("Give the date on which each unit's last overhaul ended.")
        if not stops.is_overhaul.any() and (days := proposed_threshold(stops.days)):
            remedy = _("Say which planned stops are overhauls: perhaps those from {days} days.")
            remedy = remedy.format(days=exact(days))
        yield warning("age_from_period_start", message, remedy, log.place())
        return
    message = _(
        "Before its first overhaul a unit's age is unknown (units: {units}). The fits leave out "
        "that time, which is {share} of the service hours and holds {count} of the {total} "
        "failures."
    ).format(
        share=percent(float(unknown.sum() / (runs.time - runs.entry).sum()), 2),
        count=whole(outages - int((runs.failed & ages.run_is_known).sum())),
        total=whole(outages),
        units=listed(units[unit] for unit in np.flatnonzero(unknown)),
    )
    remedy = _("Give the date on which each one's earlier overhaul ended, or it was commissioned.")
    yield warning("unknown_ages", message, remedy, log.place())


def setting_warnings(log: OutageLog, read: ReadLog, stops: Stops) -> Iterator[Problem]:
    places = {folded(name): unit for unit, name in enumerate(read.units)}
    ranges = log.located(log.cause_ranges)
    used = ranges_used(read.table, ranges)
    coded = read.table.given("cause_code") & ~read.table.given("subsystem")
    unconfirmed = [
        row for row in np.unique(used[used >= 0]) if ranges.text(row, "confirmed") == "no"
    ]
    found = (
        (
            [read.units[unit] for unit in np.flatnonzero(np.isnan(read.events.capacity))],
            "no_capacity",
            _("With no capacity, these units have no figures in MW or MWh: {names}."),
            _("Give each its capacity."),
        ),
        (
            [name for name, _day in log.last_overhauls if folded(name) not in places],
            "unknown_unit",
            _("An earlier overhaul is given for units that the log does not have: {names}."),
            _("Give it again under the unit's name in the log."),
        ),
        (
            [
                name
                for name, day in log.last_overhauls
                if to_seconds(day) > read.period.start and folded(name) in places
            ],
            "late_overhaul_date",
            _("The date given for these units tells nothing of their age before it: {names}."),
            _("Give the last overhaul before the period starts."),
        ),
        (
            [
                f"{tick.unit} {tick.during:%Y-%m-%d}"
                for tick in log.ticks
                if stops.at(places.get(folded(tick.unit), -1), to_seconds(tick.during)) is None
            ],
            "stop_is_gone",
            _("The log no longer has these planned stops, which were ticked or unticked: {names}."),
            _("Check which stops are overhauls."),
        ),
        (
            [ranges.text(row, "subsystem") for row in unconfirmed],
            "unconfirmed_ranges",
            _("These subsystems come from unconfirmed ranges of cause codes: {names}."),
            _("Check them against your list of GADS cause codes."),
        ),
        (
            sorted(set(read.table.texts("cause_code")[coded & (used < 0)])) if len(ranges) else [],
            "codes_without_subsystem",
            _("These cause codes lie in no range, so their events have no subsystem: {names}."),
            _("Add a range for them."),
        ),
    )
    for names, code, message, remedy in found:
        if names:
            yield warning(code, message.format(names=listed(names)), remedy, log.place())
