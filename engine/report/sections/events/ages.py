"""A log's overhauls, and what is known of each unit's age."""

import numpy as np

from engine.core.formatting import number, whole, with_unit
from engine.core.i18n import _
from engine.events.log import HOUR
from engine.report.blocks import Field, Listing
from engine.study.events import LogResult
from engine.study.kinds.events import OutageLog
from engine.tables.units import HOURS_PER_YEAR


def overhaul_listing(result: LogResult) -> Listing:
    stops = result.stops.take(result.stops.is_overhaul)
    years = np.diff(stops.start, prepend=0) / (HOURS_PER_YEAR * HOUR)
    follows = np.diff(stops.unit, prepend=-1) == 0
    fields = [
        Field(_("Unit"), np.array(result.units, dtype=object)[stops.unit]),
        Field(_("Start"), np.datetime_as_string(stops.start.astype("datetime64[s]"), "D").tolist()),
        Field(with_unit(_("Length"), _("days")), stops.days, lambda days: number(days, 3)),
        Field(
            with_unit(_("Since the last"), _("years")),
            np.where(follows, years, np.nan),
            lambda value: number(value, 2),
        ),
    ]
    return Listing(_("Overhauls"), fields, printed_rows=40)


def age_listing(log: OutageLog, result: LogResult) -> Listing:
    given = (log.last_overhaul_of(name) for name in result.units)
    unknown = result.all_ages.unknown_hours if result.all_ages else np.zeros(len(result.units))
    fields = [
        Field(_("Unit"), result.units),
        Field(with_unit(_("Capacity"), "MW"), result.capacity),
        Field(_("Earlier overhaul ended"), [day.isoformat() if day else "" for day in given]),
        Field(with_unit(_("Service of unknown age"), _("h")), unknown, whole),
        Field(
            with_unit(_("Service since overhaul"), _("h")),
            np.where(result.age_is_known, result.ages, np.nan),
            whole,
            _("When the period ends."),
        ),
    ]
    return Listing(_("Units and their ages"), fields)
