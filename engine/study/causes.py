"""The causes of failure in an asset register, and how each is classed."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from engine.study.kinds.register import AssetRegister
from engine.tables.dates import to_seconds


@dataclass(frozen=True)
class Cause:
    name: str
    is_ageing: bool
    failures: float  # recorded since the start of the records
    is_failure: bool = True  # or else the end of a life for another reason, such as an upgrade


def causes_of(register: AssetRegister) -> list[Cause]:
    """The most frequent first. Names that differ only in case are one cause."""
    table = register.table
    names, codes = table.cells("cause").categories
    counts = np.nan_to_num(table.numbers("count"))
    if register.records_from:
        counts = counts * (table.numbers("ended") >= to_seconds(register.records_from))
    failures: dict[str, float] = defaultdict(float)
    spelling: dict[str, str] = {}
    for name, count in zip(names, np.bincount(codes, counts, len(names)).tolist(), strict=True):
        failures[spelling.setdefault(name.casefold(), name)] += count
    causes = [
        Cause(name, register.is_ageing(name), count, register.is_failure(name))
        for name, count in failures.items()
        if name
    ]
    return sorted(causes, key=lambda cause: -cause.failures)
