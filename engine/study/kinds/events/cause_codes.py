"""Which subsystem a GADS cause code belongs to."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.arrays import Ints
from engine.core.i18n import N_, _
from engine.tables.cells import parse_number
from engine.tables.checks import Fault
from engine.tables.columns import YES_NO, CellType, Column
from engine.tables.table import Table

_USUAL = (  # first and last code, subsystem, and whether the range is confirmed
    (10, 1999, N_("Boiler"), "yes"),
    (3110, 3999, N_("Balance of plant"), "yes"),
    (4000, 4499, N_("Steam turbine"), "yes"),
    (4500, 4899, N_("Generator"), "no"),
    (5000, 5299, N_("Gas turbine"), "no"),
    (6000, 6399, N_("Heat recovery steam generator"), "no"),
    (7000, 7299, N_("Hydro turbine"), "no"),
    (8000, 8845, N_("Pollution control"), "no"),
    (9000, 9340, N_("External"), "no"),
)


class CauseRanges(Table):
    title = N_("Subsystems by cause code")
    columns = (
        Column("first", N_("From code"), required=True, minimum=0, whole=True),
        Column("last", N_("To code"), required=True, minimum=0, whole=True),
        Column("subsystem", N_("Subsystem"), CellType.TEXT, required=True, width=26),
        Column(
            "confirmed",
            N_("Confirmed"),
            CellType.CHOICE,
            tooltip=N_("No: the range has not been checked against the GADS list of cause codes."),
            default="yes",
            choices=YES_NO,
        ),
    )

    @classmethod
    def usual(cls) -> "CauseRanges":
        first, last, names, confirmed = zip(*_USUAL, strict=True)
        return cls.of(first=first, last=last, subsystem=map(_, names), confirmed=confirmed)

    def rows_of(self, codes: Sequence[str]) -> Ints:
        """The narrowest range that holds each code, or -1."""
        numbers = np.array([parse_number(code) for code in codes], float)
        first, last = self.numbers("first"), self.numbers("last")
        found = np.full(len(codes), -1)
        for row in np.argsort(first - last, kind="stable"):
            found[(numbers >= first[row]) & (numbers <= last[row])] = row
        return found

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            self.numbers("last") < self.numbers("first"),
            "last",
            "bad_range",
            _("The range ends at {value}, before it starts."),
            _("Correct one of the two codes."),
        )
