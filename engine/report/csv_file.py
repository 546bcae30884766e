"""A listing as a CSV file that Excel opens correctly in any language, and that imports again."""

import csv
import math
from pathlib import Path
from typing import Any

import numpy as np

from engine.core.files import replacing
from engine.core.formatting import exact
from engine.core.progress import tick
from engine.report.blocks import Field, Listing
from engine.report.inputs import date_cell
from engine.tables.words import guarded

_CHUNK = 10_000


def write_csv(listing: Listing, path: Path) -> None:
    # Without the byte-order mark, Korean Excel reads UTF-8 as CP949.
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding="utf-8-sig", errors="replace", newline="") as file,
    ):
        writer = csv.writer(file)
        for row in (*listing.titles, ()) if listing.titles else ():
            writer.writerow([*map(guarded, row), *[""] * (len(listing.fields) - len(row))])
        writer.writerow(guarded(field.raw_label or field.label) for field in listing.fields)
        for start in range(0, len(listing), _CHUNK):
            tick(start / len(listing))
            writer.writerows(zip(*(_texts(field, start) for field in listing.fields), strict=True))


def _texts(field: Field, start: int) -> list[str]:
    chunk = field.values[start : start + _CHUNK]
    in_full = date_cell if field.format is date_cell else exact

    def text(value: Any) -> str:
        if isinstance(value, str):
            return guarded(value)
        if value is None:
            return ""
        return guarded(field.format(value)) if math.isinf(value) else in_full(value)

    values = chunk.tolist() if isinstance(chunk, np.ndarray) else list(chunk)
    return list(map({value: text(value) for value in set(values)}.__getitem__, values))
