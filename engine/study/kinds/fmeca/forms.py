"""Finding the header of an FMEA form under its title block, and which column is which."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.core.i18n import N_, in_every_language
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.languages import INITIALS
from engine.study.kinds.fmeca.rankings import LOSS_KEYS, RANKED_BY
from engine.study.kinds.fmeca.scores import AFTER, BEFORE
from engine.study.kinds.fmeca.vocabulary import (
    is_after,
    is_score_heading,
    key_named,
    loose_key,
    plain_header,
)
from engine.tables.forms import Form
from engine.tables.headers import is_unit
from engine.tables.table import Table

_DEEPEST_HEADER = 40  # rows with anything in them
_NUMBER = re.compile(r"[-+]?[\d.,]*\d(?:e[-+]?\d+)?%?", re.IGNORECASE)
_LATER = {BEFORE[scale]: AFTER[scale] for scale in BEFORE} | {"rpn": "rpn_after"}
_LETTERS = set("SODs").union(*INITIALS)  # a small d may be days
_MILITARY = {"mode_ratio", "effect_probability", "operating_hours"}
_RATES = {"failure_rate", "failures_per_year"}
# Without one of these sets it is the paper's sheet, which the columns' own spellings serve.
_TELLING = (
    *({"rpn"}, {"severity_class"}, {"mode_ratio"}),
    *({BEFORE["O"], BEFORE[other]} for other in "SD"),
    *({rate, loss} for rate in _RATES for loss in LOSS_KEYS.values()),
)
_CLASS = re.compile(r"(?:cat\w*\.? ?)?(?:I{1,3}|IV|[Ⅰ-Ⅳ])\b.*|catastrophic|marginal", re.IGNORECASE)

Rows = Mapping[int, list[str]]


@dataclass
class _Column:
    header: str
    key: str  # blank where PlantRel has no use for it
    is_after: bool  # it stands among the results of the actions
    values: list[str]

    @property
    def holds_scores(self) -> bool:
        return 2 * sum(v[0].isdigit() and len(v) < 20 for v in self.values) > len(self.values)


def form_in(top: Rows, kind: type[Table]) -> Form | None:
    if not (rows := _header_rows(top, kind)):
        return None
    body = [row for at, row in top.items() if at > rows[-1]]
    stacks = zip(*(top[at] for at in rows if not _is_guide(top[at])), strict=True)
    columns, group = [], ""
    for at, (stack, after) in enumerate(pairwise([*stacks, ()])):
        group = stack[0] or group if len(stack) > 1 else ""
        spans_more = any(after) and not after[0]
        values = [row[at] for row in body if row[at]]
        columns.append(_column(stack, group, spans_more, values, kind))
    headers = [column.header for column in columns]
    results = _exported_results(headers)
    for at in results:
        columns[at] = replace(columns[at], header="", key="", values=[])
    _settle_initials(columns)
    _settle_by_values(columns)
    _settle_loose(columns)
    _settle_names(columns)
    positions = _positions(columns)
    is_told = results or any(keys <= positions.keys() for keys in _TELLING)
    # Beside lives, numbers under "Severity class" are severities, against the column's spelling.
    is_told = is_told or any(key_named(header, kind) == "severity_class" for header in headers)
    if not is_told or "item" not in positions:
        return None
    for key, at in positions.items():
        headers[at] = plain_header(headers[at], key, columns[at].values)
    return Form(rows[0], rows[-1] + 1, headers, positions, frozenset(results))


def _header_rows(top: Rows, kind: type[Table]) -> list[int]:
    """The row that names most columns, with those above and below that complete it."""

    def named(at: int) -> set[str]:
        return {key_named(cell, kind) for cell in top[at] if cell} - {""}

    worded = [at for at in list(top)[:_DEEPEST_HEADER] if not any(map(_NUMBER.fullmatch, top[at]))]
    main = max(worded, key=lambda at: len(named(at)), default=None)
    if main is None or len(named(main)) < 2:
        return []
    rows = [main]
    while (below := rows[-1] + 1) in top and len(rows) < 4:
        under = [row for at, row in top.items() if at > below]
        continues = below in worded and _continues(top[below], top[below - 1], under, kind)
        if not (continues or _is_guide(top[below])):
            break
        rows.append(below)
    while (above := rows[0] - 1) in worded and main - above < 3:
        if not _heads(top[above], [top[at] for at in rows], kind):
            break
        rows.insert(0, above)
    return rows


def _continues(row: list[str], above: list[str], under: list[list[str]], kind: type[Table]) -> bool:
    """Whether a row under the header is header too: it has headings where numbers belong."""
    filled = [at for at, cell in enumerate(row) if cell]
    for at in filled:
        is_heading = key_named(row[at], kind) or is_unit(row[at]) or row[at][0] in "(["
        is_heading = is_heading or any({*one} <= {*row} for one in INITIALS)
        if is_heading and any(_NUMBER.fullmatch(cells[at]) for cells in under):
            return True
    known = sum(row[at] == above[at] or bool(key_named(row[at], kind)) for at in filled)
    return known > 1 and 3 * known > 2 * len(filled)


def _heads(row: list[str], header: Sequence[list[str]], kind: type[Table]) -> bool:
    """Whether a row above the header is part of it, and not of the title block."""
    for cell, stack in zip(row, zip(*header, strict=True), strict=True):
        if cell and not cell.endswith(":"):
            completes = not any(stack) and key_named(cell, kind)
            if completes or cell == stack[0] or is_after(cell):
                return True
            if not key_named(stack[0], kind) and key_named(f"{cell} {stack[0]}", kind) and stack[0]:
                return True
    return False


def _is_guide(row: list[str]) -> bool:
    """Under the headings: 1, 2, 3… or (a), (b), (c)…, or hints on what to write, such as 1-10."""
    marks = [cell.strip("().") for cell in row if cell]
    if sum(bool(re.fullmatch("1 ?(?:[-–~]|to) ?(?:5|10)", mark)) for mark in marks) > 1:
        return not any(map(_NUMBER.fullmatch, marks))
    counted = [str(at + 1) for at in range(len(marks))], [chr(97 + at) for at in range(len(marks))]
    return len(marks) > 4 and [mark.lower() for mark in marks] in counted


def _column(
    stack: Sequence[str], group: str, spans_more: bool, values: list[str], kind: type[Table]
) -> _Column:
    parts = list(dict.fromkeys(filter(None, stack)))
    later = is_after(group) or any(map(is_after, parts))
    if len(parts) > 1 and _is_initial(parts[-1], parts[-2], kind):
        parts = parts[-1:]
    if len(parts) > 1 and (is_unit(parts[-1]) or parts[-1][0] in "(["):
        parts[-2:] = [f"{parts[-2]} ({parts[-1].strip('()[]')})"]
    # "Failure" over "Mode" is one heading, and "Risk" over "S" a group and a heading.
    readings = [" ".join(parts[start:]) for start in range(len(parts))] or [""]
    unknown = readings[1] if spans_more and stack[0] and readings[1:] else readings[0]
    header = next((one for one in readings if key_named(one, kind)), unknown)
    column = _Column(header, key_named(header, kind), later, values)
    is_worded = column.key and not kind.column(column.key).is_numeric
    if is_worded and column.holds_scores and key_named(readings[-1], kind) in _LATER:
        return replace(column, header=readings[-1], key=key_named(readings[-1], kind))
    return column


def _is_initial(cell: str, above: str, kind: type[Table]) -> bool:
    """Under a group's heading, S and D are scores. Only under a quantity are they units."""
    key = key_named(above, kind) or loose_key(above)
    return cell.strip("()[]") in _LETTERS and not (key and kind.column(key).unit)


def _settle_initials(columns: list[_Column]) -> None:
    letters = [column.header.strip("()[]") for column in columns]
    if initials := next((one for one in INITIALS if {*one} <= {*letters}), None):
        keys = dict(zip(initials, BEFORE.values(), strict=True))
        for column, letter in zip(columns, letters, strict=True):
            column.key = keys.get(letter, column.key)


def _exported_results(headers: list[str]) -> range:
    """An export ends with its results, which begin at the rank and end at a marker."""
    marker, rank = ({name, *in_every_language(name)} for name in (RANKED_BY, N_("Rank")))
    end = max((at for at, header in enumerate(headers) if header in marker), default=0)
    return range(max((at for at in range(end) if headers[at] in rank), default=end), end)


def _settle_by_values(columns: list[_Column]) -> None:
    """Headings that mean one thing in one form and another in the next."""
    keys = {column.key for column in columns}
    has_life = bool(keys & {"scale_years", "rated_life_years", "source"})
    is_military = "mode_ratio" in keys or (bool(keys & _MILITARY) and not has_life)
    is_scored = not has_life or any(
        c.key == "rpn" or (c.key == BEFORE["D"] and c.holds_scores) for c in columns
    )
    lone_factors = FACTOR_KEYS if len(keys & set(FACTOR_KEYS)) < 3 else ()  # "Frequency"
    for column, after in zip(columns, [*columns[1:], None], strict=True):
        key, is_certain = column.key, is_score_heading(column.header)
        if key == BEFORE["O"] and not (is_certain or is_scored):
            column.key = "occurrence"
        elif key == BEFORE["D"] and not (is_certain or column.holds_scores):
            if column.values or (after and after.key in (BEFORE["D"], BEFORE["O"])):
                column.key = "detection"
        elif key in ("severity", "severity_class"):
            column.key = _severity_key(column, is_military)
        elif key == "shape" and is_military and not has_life:
            column.key = "effect_probability"
        elif key in lone_factors and not column.header.lower().startswith(key):
            column.key = BEFORE["O"] if key == "f3" and column.holds_scores else ""
        elif key == "failure_rate" and not is_military and _is_yearly(column.header):
            column.key = "failures_per_year"


def _severity_key(column: _Column, is_military: bool) -> str:
    if 2 * sum(bool(_CLASS.fullmatch(value)) for value in column.values) > len(column.values):
        return "severity_class"
    if is_military and set(column.values) <= set("1234"):
        return "severity_class"
    return "severity" if column.holds_scores and not is_military else column.key


def _is_yearly(header: str) -> bool:
    return re.search(r"year|yr|년|연간", header, re.IGNORECASE) is not None


def _settle_loose(columns: list[_Column]) -> None:
    """A bare "Cost" is that of a failure only beside a rate; elsewhere it is the action's."""
    taken = {column.key for column in columns}
    offered = [(column, loose_key(column.header)) for column in columns if not column.key]
    if not _RATES & {*taken, *(key for _column, key in offered)}:
        taken.update(LOSS_KEYS.values())
    for column, key in offered:
        if key not in taken:
            column.key = key


def _settle_names(columns: list[_Column]) -> None:
    """Which column names the item, where none or several seem to."""

    def having(key: str) -> list[_Column]:
        return [column for column in columns if column.key == key]

    for column in columns:
        if column.key == "failure_mode":
            break
        if column.key == "next_effect" and having("failure_mode"):  # AIAG-VDA's structure
            column.key = "subsystem"
    for column in having("item"):
        if all(map(_NUMBER.fullmatch, column.values)) and len(having("item")) > 1:
            column.key = "identifier"
    if len(items := having("item")) > 1 and not having("subsystem"):
        items[0].key = "subsystem"
    if not items:
        named = [*having("subsystem"), *having("function"), *having("failure_mode")]
        for column in (named or [c for c in having("") if c.values and not c.holds_scores])[:1]:
            column.key = "item"


def _positions(columns: list[_Column]) -> dict[str, int]:
    """The first column of each key. A second group of scores is that after the action."""
    positions: dict[str, int] = {}
    for at, column in enumerate(columns):
        key = column.key
        follows_action = bool(positions.keys() & {"action", "action_taken", "rpn"})
        if key in _LATER and (key in positions or column.is_after) and follows_action:
            key = _LATER[key]
        elif key == "action" and column.is_after and key in positions:
            key = "action_taken"
        if key:
            positions.setdefault(key, at)
    return positions
