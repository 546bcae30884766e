"""What an outage log supplies to the other tabs."""

from collections.abc import Iterator, Sequence

from engine.core.i18n import _, speaking
from engine.core.memo import remembered
from engine.core.progress import tick
from engine.events.log import State
from engine.study.events import LogResult, analyse_log
from engine.study.events.subsystems import Group, subsystem_groups
from engine.study.kinds.events import OutageLog
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeData
from engine.study.links.sources.log.fmeca import fmeca_rows
from engine.study.links.sources.log.ids import UNNAMED, life_id, made_id
from engine.study.links.sources.log.records import failure_data, repair_data
from engine.study.links.sources.log.units import fleet
from engine.study.links.supply import Supply
from engine.tables.dates import to_datetime


@remembered(size=4)
def supply_of(log: OutageLog, sheet_id: str, states_language: str) -> Supply:
    """Raises InputError where the log cannot be analysed."""
    result = analyse_log(log)
    with speaking(states_language):
        groups = _with_unnamed(result, subsystem_groups(result))
    blanks, tables = fleet(log, result, states_language)
    last_day = to_datetime(result.timeline.period.end).date()
    if groups:
        blanks.append(FmecaSheet(id=sheet_id, years_ahead=1, study_date=last_day, ranked_by="loss"))
    tables[sheet_id, "table"] = fmeca_rows(log, result, groups)
    data_sets = {data.id: data for data in _data_sets(log, result, groups)}
    return Supply(
        data_sets,
        {item.id: item for item in blanks},
        tables,
        last_day,
        result.running_share,
        dict.fromkeys(data_sets, result.doubts),
    )


def _with_unnamed(result: LogResult, groups: list[Group]) -> list[Group]:
    """Beside named subsystems, the unplanned events that name none are a group too."""
    unplanned = result.subsystem.codes[result.timeline.events.state <= State.MAINTENANCE]
    codes = tuple(c for c, name in enumerate(result.subsystem.names) if not name and c in unplanned)
    return [*groups, Group(UNNAMED, _("No subsystem named"), codes)] if groups and codes else groups


def _data_sets(log: OutageLog, result: LogResult, groups: Sequence[Group]) -> Iterator[LifeData]:
    whole_name = result.units[0] if len(result.units) == 1 else _("All units")
    failures, repairs = _("{name}: failures"), _("{name}: repairs")
    for key, name, codes in [("", whole_name, None), *((g.key, g.name, g.codes) for g in groups)]:
        tick()
        yield failure_data(life_id(log, key), failures.format(name=name), result, codes)
        data = repair_data(made_id(log, "repair", key), repairs.format(name=name), result, codes)
        if len(data.table):
            yield data
