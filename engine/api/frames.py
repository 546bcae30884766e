"""Tables in memory to and from pandas, which only callers from Python load."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.tables.source import Source

if TYPE_CHECKING:
    from pandas import DataFrame  # not in the executable


def source_of(data: Any, name: str) -> Source | None:
    """As a file would hold it, so that it is checked as one. None if it is no table."""
    import pandas as pd  # not in the executable

    if not isinstance(data, pd.DataFrame | pd.Series | Mapping | list | tuple | np.ndarray):
        return None
    frame = pd.DataFrame(dict(data) if isinstance(data, Mapping) else data)
    if any(frame.index.names):
        frame = frame.reset_index()
    has_header = not all(isinstance(title, int) for title in frame.columns)
    titles = [" ".join(map(str, t)) if isinstance(t, tuple) else str(t) for t in frame.columns]
    columns = []
    for at in range(len(titles)):
        column = frame.iloc[:, at]
        if column.dtype.kind == "m":
            column, titles[at] = column.dt.total_seconds() / 3600, f"{titles[at]} (h)"
        if column.dtype.kind == "f":  # 1.0 and 0.0 would not read as flags
            column = column.astype(str).str.removesuffix(".0").where(column.notna(), "")
        columns.append(column)
    whole = pd.concat(columns, axis=1) if columns else frame
    return Source(whole.to_csv(sep="\t", index=False, header=has_header and titles), name)


def frame_of(rows: Sequence[Mapping[str, Any]]) -> "DataFrame":
    """Nested figures become columns such as `bounds.shape`."""
    import pandas as pd  # not in the executable

    return pd.json_normalize([dict(row) for row in rows])
