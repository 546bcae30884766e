"""A log's failures and repairs as data sets, whose rows are made only when they are read.

Every subsystem has a row for every overhaul, so all of them together far outgrow the log.
"""

import hashlib
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.core.arrays import Bools, Ints, Texts
from engine.core.memo import cached_property, remembered
from engine.events.outages import ForcedOutages
from engine.events.runs import Runs
from engine.study.events import LogResult
from engine.study.kinds.life import LifeData, LifeTable

Codes = tuple[int, ...] | None  # of subsystems; None for all


def failure_data(data_id: str, name: str, result: LogResult, codes: Codes) -> LifeData:
    records = _records(result)
    rows = int((records.caused(records.run_causes, codes) | records.ends_cycle).sum())
    table = LifeTable.deferred(rows, (records.digest, codes), partial(records.failures, codes))
    return LifeData(
        id=data_id,
        name=name,
        table=table,
        running_share=result.running_share,
        repaired=True,
        present_ages=result.present_ages,
        trend_only=result.is_trend_only,
    )


def repair_data(data_id: str, name: str, result: LogResult, codes: Codes) -> LifeData:
    records = _records(result)
    rows = int(records.caused(records.outage_causes, codes).sum())
    key = records.digest, codes, "repairs"
    table = LifeTable.deferred(rows, key, partial(records.repairs, codes))
    return LifeData(id=data_id, name=name, table=table, holds_repairs=True)


@dataclass(frozen=True, eq=False)
class _Records:
    """No more of the result than the rows need, since every step of undo keeps one."""

    units: Texts
    subsystems: Texts
    runs: Runs
    run_causes: Ints  # the subsystem that ended each, or -1
    outages: ForcedOutages
    outage_causes: Ints
    outage_units: Ints

    @cached_property
    def ends_cycle(self) -> Bools:
        return self.runs.ends_cycle

    @cached_property
    def digest(self) -> bytes:
        digest = hashlib.sha256(repr((self.units.tolist(), self.subsystems.tolist())).encode())
        runs, outages = self.runs, self.outages
        for values in (
            *(runs.unit, self.ends_cycle, runs.entry, runs.time, self.run_causes),
            *(outages.hours, outages.hours_before, outages.unfinished),
            *(self.outage_causes, self.outage_units),
        ):
            digest.update(values.tobytes())
        return digest.digest()

    def caused(self, causes: Ints, codes: Codes) -> Bools:
        if codes is None:
            return causes >= 0
        return np.asarray(causes == codes[0]) if len(codes) == 1 else np.isin(causes, codes)

    def failures(self, codes: Codes) -> LifeTable:
        failed = self.caused(self.run_causes, codes)
        runs, causes = self.runs.counting(failed), self.run_causes[failed | self.ends_cycle]
        return LifeTable.of(
            time=runs.time.round(4),  # a third of a second, so that all seconds stay apart
            state=np.array(["S", "F"], object)[runs.failed.astype(int)],
            entry=runs.entry.round(4),
            group=self.units[runs.unit],
            mode=np.where(runs.failed, self.subsystems[causes], ""),
        )

    def repairs(self, codes: Codes) -> LifeTable:
        outages, rows = self.outages, self.caused(self.outage_causes, codes)
        before = outages.hours_before[rows]
        return LifeTable.of(
            time=(outages.hours[rows] + before).round(4),
            state=np.where(outages.unfinished[rows], "S", "F"),
            entry=np.where(before > 0, before.round(4), np.nan),
            group=self.units[self.outage_units[rows]],
        )


@remembered(size=4)
def _records(result: LogResult) -> _Records:
    event = result.outages.event
    return _Records(
        np.array(result.units, object),
        np.array(result.subsystem.names, object),
        result.runs,
        result.run_subsystems,
        result.outages,
        result.subsystem.codes[event],
        result.timeline.events.unit[event],
    )
