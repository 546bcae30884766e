"""The columns of an outage log."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import N_, NP_, _
from engine.study.kinds.events.names import names_in
from engine.study.kinds.events.words import TYPES
from engine.study.kinds.shapes.log import LOG_SHAPES
from engine.tables.checks import Fault
from engine.tables.columns import YES_NO, CellType, Choice, Column
from engine.tables.table import Table
from engine.tables.words import squashed

LARGEST_SWING = 1.25  # of a capacity that falls and comes back, as it may with the seasons


class EventTable(Table):
    title = N_("Outage log")
    shapes = LOG_SHAPES
    columns = (
        Column(
            "unit",
            N_("Unit"),
            CellType.TEXT,
            spellings=(
                "unit name",
                "name",
                "generator",
                "resource name",
                "호기",
                "발전기",
                "발전기명",
                *("unit id", "unit no", "unit number", "unit code", "호기명", "발전호기"),
                *("block", "unidad"),
            ),
            required=True,
            merged=True,
            width=12,
        ),
        Column(
            "capacity_mw",
            N_("Capacity"),
            tooltip=N_(
                "The unit's full capacity. One row of each unit is enough; another figure holds "
                "from the start of its row. Without it there is every result but MW."
            ),
            spellings=(
                *("unit capacity", "rating", "pmax", "resource pmax", "설비용량", "용량"),
                *("net maximum capacity", "NMC", "installed", "installed capacity"),
                *("rated capacity", "nameplate capacity", "net dependable capacity", "정격용량"),
                *("nennleistung", "installierte leistung", "potencia nominal", "정격출력"),
            ),
            unit="MW",
            minimum=0.001,
            maximum=1e6,
        ),
        Column(
            "start",
            N_("Start"),
            CellType.DATE,
            tooltip=N_("When the event began, such as 2024-03-05 14:30."),
            spellings=(
                *(
                    "start date",
                    "date off",
                    "start time",
                    "start date time",
                    "event start",
                    "outage start",
                ),
                *("begin", "from", "curtailment start date time"),
                *("beginn", "von", "inicio", "fecha inicio", "fecha de inicio"),
                *("시작", "시작일", "시작일시", "정지일시", "발생일시"),
                *(
                    "start of event",
                    "정지일",
                    "정지시각",
                    "발생일",
                    "고장일시",
                    "계통분리일시",
                    "해열일시",
                ),
            ),
            required=True,
            width=17,
        ),
        Column(
            "end",
            N_("End"),
            CellType.DATE,
            tooltip=N_("When it ended. Blank: it is still going on."),
            spellings=(
                *("end date", "date on", "end time", "end date time", "event end", "outage end"),
                *("finish", "to", "curtailment end date time"),
                *("ende", "bis", "fin", "fecha fin", "fecha de fin"),
                *("종료", "종료일", "종료일시", "복구일시", "병입일시"),
                *(
                    "end of event",
                    "복구일",
                    "병입일",
                    "병입시각",
                    "계통병입일시",
                    "계통연결일시",
                    "재가동일시",
                ),
            ),
            width=17,
        ),
        Column(
            "type",
            NP_("of an outage", "Type"),
            CellType.CHOICE,
            tooltip=N_(
                "A word or a GADS code such as U1, D1, MO, PO or RS. An overhaul is a planned "
                "outage that sets the unit's age to zero. Reserve is available but not needed. "
                "Inactive is not yet, or no longer, part of the fleet."
            ),
            spellings=(
                "event type",
                "outage type",
                "outage class",
                "class",
                "구분",
                "유형",
                "정지구분",
                "정지유형",
                *("event code", "정지종류", "정비구분", "art", "typ", "tipo"),
            ),
            required=True,
            # Without their spellings, so that a cell keeps the plant's own code.
            choices=tuple(Choice(choice.value, choice.label) for choice in TYPES),
            open_ended=True,
            width=13,
        ),
        Column(
            "lost_mw",
            N_("Lost"),
            tooltip=N_("For a derating, the capacity lost. Blank: the whole unit was out."),
            spellings=("mw lost", "lost capacity", "derating", "curtailment", "감발", "감발량"),
            unit="MW",
            minimum=0,
        ),
        Column(
            "subsystem",
            N_("Subsystem"),
            CellType.TEXT,
            tooltip=N_("The part of the unit that caused the event, such as the boiler."),
            spellings=(
                "system",
                "component",
                "equipment",
                "계통",
                "설비",
                "고장설비",
                "설비명",
                "고장부위",
                "고장기기",
            ),
            width=14,
        ),
        Column(
            "cause",
            N_("Cause"),
            CellType.TEXT,
            spellings=(
                *(
                    "reason",
                    "nature of work",
                    "원인",
                    "고장원인",
                    "정지사유",
                    "고장내용",
                    "정지원인",
                ),
                *("정지내용", "verbal description", "cause description", "ursache", "causa"),
            ),
            width=24,
        ),
        Column(
            "available_mw",
            NP_("of a derating", "Available"),
            tooltip=N_(
                "Instead of the lost MW: what the unit has left, with all deratings then open."
            ),
            spellings=(
                *("available capacity", "net available capacity", "NAC", "remaining capacity"),
                *("가능출력", "공급가능용량", "가용용량"),
            ),
            unit="MW",
            minimum=0,
        ),
        Column(
            "dominant",
            N_("Dominant"),
            CellType.CHOICE,
            tooltip=N_("A dominant derating hides all others while it is open."),
            spellings=("dominant derate", "dominant derating", "dominant derating code"),
            choices=(replace(YES_NO[0], spellings=(*YES_NO[0].spellings, "D", "X")), YES_NO[1]),
        ),
        Column(
            "event_number",
            N_("Event number"),
            CellType.TEXT,
            tooltip=N_("Rows of one unit with the same number and times are one event."),
            spellings=("event no", "event num", "event id"),
        ),
        Column(
            "cause_code",
            N_("Cause code"),
            CellType.TEXT,
            tooltip=N_("A GADS cause code. Its range can stand for a missing subsystem."),
            spellings=("system/component cause code", "primary cause code", "원인코드", "고장코드"),
        ),
    )

    def capacities(self) -> Floats:
        """By unit, in the order of `names_in`: the latest that is given for it, or NaN."""
        rows, unit = self.rated_rows()
        capacity = np.full(len(names_in(self.cells("unit"))[0]), np.nan)
        capacity[unit] = self.numbers("capacity_mw")[rows]
        return capacity

    def rated_rows(self) -> tuple[Ints, Ints]:
        """The rows at which a unit's capacity is first given or changes, and their units."""
        unit, capacity = names_in(self.cells("unit"))[1], self.numbers("capacity_mw")
        rows = np.flatnonzero(~np.isnan(capacity))
        one_each = np.zeros(len(self), np.int64)
        one_each[unit[rows]] = rows
        if (capacity[rows] == capacity[one_each[unit[rows]]]).all():  # the usual case, unsorted
            rows = one_each[np.flatnonzero(np.bincount(unit[rows]))]
            return rows, unit[rows]
        rows = rows[np.lexsort((capacity[rows], self.numbers("start")[rows], unit[rows]))]
        is_same = np.isclose(capacity[rows], np.roll(capacity[rows], 1), rtol=1e-9, atol=0)
        rows = rows[~is_same | (np.diff(unit[rows], prepend=-1) != 0)]
        return rows, unit[rows]

    def typed_as(self, words: tuple[str, ...]) -> Bools:
        texts, codes = self.cells("type").categories
        wanted = set(map(squashed, words))
        return np.array([squashed(text) in wanted for text in texts], bool)[codes]

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            self.numbers("end") < self.numbers("start"),
            "end",
            "end_before_start",
            _("The event ends at {value}, before it starts."),
            _("Correct one of the two dates."),
        )
        yield Fault(
            self._capacity_swings() & self.given("unit"),
            "capacity_mw",
            "two_capacities",
            _("{value} MW is far from the capacity that this unit has before and after it."),
            _("Give the unit's full capacity. Put the size of a derating in the column “Lost”."),
        )

    def _capacity_swings(self) -> Bools:
        """An uprating stays. A large change that is undone is a slip, or a derating."""
        rows, unit = self.rated_rows()
        steps = np.diff(np.log(np.abs(self.numbers("capacity_mw")[rows]) + 1e-9))
        large = np.sign(steps) * (np.abs(steps) > np.log(LARGEST_SWING)) * (np.diff(unit) == 0)
        swings = np.zeros(len(self), bool)
        swings[rows[1:-1]] = large[:-1] * large[1:] < 0
        return swings
