"""The table of life records, and the shapes in which files hold it."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import N_, _
from engine.study.kinds.shapes.life.bounds import Bounds, DatedLives
from engine.study.kinds.shapes.life.meters import Meters
from engine.study.kinds.shapes.life.suspensions import Suspensions
from engine.study.kinds.shapes.life.vocabulary import FAILED as FAILED
from engine.study.kinds.shapes.life.vocabulary import INTERVAL as INTERVAL
from engine.study.kinds.shapes.life.vocabulary import SUSPENDED as SUSPENDED
from engine.study.kinds.shapes.life.words import StateWords
from engine.study.kinds.shapes.life.years import CalendarYears
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column, Flag
from engine.tables.recipe import Suspect
from engine.tables.table import Table

STATE_FLAGS = (
    Flag(
        ("censored", "suspended", "is censored", "right censored", "중도절단", "중도절단여부"),
        if_true="S",
        if_false="F",
    ),
    Flag(
        ("failed", "event", "failure", "is failed", "event observed", "고장여부", "고장"),
        if_true="F",
        if_false="S",
    ),
)


_COUNTS = Suspect(
    ("count",),
    r"(?<!un)(?<!not )fail|^weights?$|^wt$|(?<!미)고장",
    lambda look: look.is_whole and look.numbers.min() < 10 and look.numbers.max() > 1,
)


class LifeTable(Table):
    title = N_("Life records")
    bare_column = "time"
    shapes = (
        Meters(),
        StateWords(),
        Bounds(),
        Suspensions(),
        DatedLives(),
        CalendarYears(),
        _COUNTS,
    )
    stack_label = "group"
    columns = (
        Column(
            "time",
            N_("Time"),
            tooltip=N_("Age at failure or suspension. For an interval, the last age seen working."),
            spellings=(
                *("last inspected", "hours", "age", "life", "time to F or S", "ttf"),
                *("time to failure", "failure time", "time failed", "failure times", "lifetime"),
                *("operating time", "running time", "service time", "time in service", "duration"),
                *("age at failure", "state end time", "time to event", "failure age"),
                *("time at failure", "time run", "run time", "life time", "standzeit", "laufzeit"),
                *("horas de operación", "horas de servicio", "horas de funcionamiento"),
                *("고장시간", "운전시간", "시간", "수명", "사용시간", "가동시간", "누적운전시간"),
            ),
            required=True,
            unless="installed",
            own_unit=True,
            minimum=0,
        ),
        Column(
            "state",
            N_("State"),
            CellType.CHOICE,
            tooltip=N_(
                "Failed (F): failed at this age. Suspended (S): still running, or removed "
                "unfailed. Interval (I): found failed between this age and the interval's end."
            ),
            spellings=(
                *("status", "state F or S", "F or S", "state F, S or I", "censor", "censoring"),
                *("censor type", "censoring type", "censoring indicator", "censor code"),
                *("상태", "고장상태", "관측중단"),
            ),
            default="F",
            choices=(FAILED, SUSPENDED, INTERVAL),
            flags=STATE_FLAGS,
            width=13,
        ),
        Column(
            "count",
            N_("Count"),
            tooltip=N_("How many items share this row."),
            spellings=(
                "number in state",
                "quantity",
                "qty",
                "frequency",
                "freq",
                "수량",
                "개수",
                "빈도",
            ),
            default=1,
            minimum=1,
            maximum=1e9,
            whole=True,
        ),
        Column(
            "time_end",
            N_("Interval end"),
            tooltip=N_("For an interval only: the age at which the item was found failed."),
            spellings=("end time", "state end time", "found failed", "구간끝"),
            own_unit=True,
            above=0,
        ),
        Column(
            "entry",
            N_("Entry age"),
            tooltip=N_("The age at which observation began, if the item was not seen from new."),
            spellings=("entry time",),
            default=0,
            own_unit=True,
            minimum=0,
        ),
        Column(
            "group",
            N_("Group"),
            CellType.TEXT,
            tooltip=N_("A name by which to split the records, such as the unit or the maker."),
            spellings=("subset id", "subset id 1", "subset", "그룹"),
            width=16,
        ),
        Column(
            "mode",
            N_("Failure mode"),
            CellType.TEXT,
            tooltip=N_("How the item failed."),
            spellings=("failure cause", "cause of failure", "고장모드", "고장형태", "고장원인"),
            width=18,
        ),
        Column(
            "item",
            N_("Item"),
            CellType.TEXT,
            tooltip=N_("The item's tag or position, by which it is listed when it is due."),
            spellings=(
                *("tag", "pump tag", "equipment tag", "equipment", "asset", "position", "part"),
                *("serial number", "설비명", "설비번호", "기기번호", "기기명", "태그"),
            ),
            width=12,
        ),
        Column(
            "installed",
            N_("Installed"),
            CellType.DATE,
            tooltip=N_("Instead of a time: the date on which the item was fitted."),
            spellings=(
                *("fitted", "date fitted", "fitted on", "date installed", "installed on"),
                *("install date", "installation date", "date in", "설치일", "설치일자", "장착일"),
            ),
            width=12,
        ),
        Column(
            "removed",
            N_("Removed"),
            CellType.DATE,
            tooltip=N_("The date on which it failed or was taken out. Blank: it is still in use."),
            spellings=(
                *("date removed", "removed on", "removal date", "replaced", "date replaced"),
                *("date out", "교체일", "교체일자", "탈거일", "탈거일자", "철거일"),
            ),
            width=12,
        ),
        Column(
            "reason",
            N_("Reason"),
            CellType.TEXT,
            tooltip=N_("Why the item was taken out."),
            spellings=(
                "reason for removal",
                "removal reason",
                "교체사유",
                "탈거사유",
                "사유",
                "ausbaugrund",
                "motivo de retiro",
                "motivo del cambio",
            ),
            width=18,
        ),
    )

    def in_state(self, state: str) -> Bools:
        labels, codes = self.cells("state").categories
        return np.array([(label or FAILED.value) == state for label in labels], bool)[codes]

    def faults(self) -> Iterator[Fault]:
        time, end, entry = (self.numbers(key) for key in ("time", "time_end", "entry"))
        failed, interval = self.in_state("F"), self.in_state("I")
        yield Fault(
            failed & (time == 0),
            "time",
            "failure_at_zero",
            _("A failure at age 0 has no place on Weibull paper."),
            _("Enter its real age, or delete the row if the item was dead on arrival."),
        )
        yield Fault(
            interval & ~(end > time) & ~np.isnan(time),
            "time_end",
            "bad_interval",
            _("An interval needs an end that is later than its time."),
            _("Enter the age at which the item was found failed."),
        )
        yield Fault(
            ~interval & ~np.isnan(end) & (end != time),
            "time_end",
            "end_without_interval",
            _("Only an interval has an end."),
            _("Set the state to Interval, or clear this cell."),
        )
        yield Fault(
            (entry > time) | (failed & (entry == time) & (time > 0)),
            "entry",
            "entry_after_time",
            _("Observation must begin before the row's time."),
            _("Enter an earlier entry age, or clear this cell."),
        )
