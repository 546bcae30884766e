"""A sheet's scales as rows above its export's header, and back again.

A row is "Scale O:", then a cell for each score, such as "3 = Fairly low [≤ 0.05]".
"""

import re
from collections.abc import Iterator

from engine.core.i18n import N_, _, in_every_language
from engine.study.kinds.fmeca.factors import ScaleTable
from engine.study.kinds.fmeca.scores import ScoreTable
from engine.tables.forms import Titles
from engine.tables.table import Table

_HEADING = N_("Scale {name}:")
_ENTRY = re.compile(r"([^=]*?) ?= ?(.*?)(?: ?\[≤ ([^\]]*)\])?", re.DOTALL)
# By the sheet's field: the columns for the scale's name, a score, its words and its rate.
_KEYS: dict[str, tuple[type[Table], tuple[str, ...]]] = {
    "score_scales": (ScoreTable, ("scale", "score", "meaning", "up_to_rate")),
    "scales": (ScaleTable, ("factor", "score", "level")),
}


def legend_of(field: str, table: Table) -> Iterator[tuple[str, ...]]:
    name, score, words, *rates = _KEYS[field][1]
    labels = {choice.value: _(choice.label) for choice in table.column(words).choices}

    def entry(row: int) -> str:
        said = table.texts(words)[row]
        limits = (f"[≤ {table.text(row, key)}]" for key in rates if table.given(key)[row])
        return " ".join(
            filter(None, [table.text(row, score), "=", labels.get(said, said), *limits])
        )

    for choice in table.column(name).choices:
        rows = (table.texts(name) == choice.value).nonzero()[0].tolist()
        yield (_(_HEADING).format(name=choice.value.upper()), *map(entry, rows))


def without_legend(titles: Titles) -> tuple[Titles, dict[str, Table]]:
    """The title block proper, and by field the scales that stood in it."""
    scales = {}
    for field, (kind, keys) in _KEYS.items():
        names = {
            heading.format(name=choice.value.upper()): choice.value
            for choice in kind.column(keys[0]).choices
            for heading in (_HEADING, *in_every_language(_HEADING))
        }
        legend = [
            row for row in titles if row and row[0] in names and all(map(_ENTRY.fullmatch, row[1:]))
        ]
        entries = ((names[row[0]], _ENTRY.fullmatch(cell)) for row in legend for cell in row[1:])
        if rows := [(name, *found.groups()) for name, found in entries if found]:
            scales[field] = kind.from_rows(keys, rows)
            titles = tuple(row for row in titles if row not in legend)
    return titles, scales
