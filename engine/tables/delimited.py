"""From text to a sheet: separators and quotes."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from engine.core.i18n import N_, _
from engine.core.problems import InputError, Place, refusal
from engine.tables.numerals import is_number
from engine.tables.sheet import TOP_ROWS, RawColumn, Sheet, gather, tidied

SEPARATORS = {
    "\t": N_("Tab"),
    ";": N_("Semicolon"),
    ",": N_("Comma"),
    "|": N_("Vertical bar"),
    "": N_("None: one column"),
    "  ": N_("Aligned with spaces"),
    " ": N_("Space"),
}
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE_LETTERS = 100_000
_NO_SEPARATOR = "\x1f"
_MARK_SEPARATORS = ("\t", ";", "|", ",")

csv.field_size_limit(2**31 - 1)  # or a long cell fails in the same way as an open quotation mark


def guess_separator(text: str, rating: Callable[[list[str]], int]) -> str:
    """The separator that gives the best header by `rating`, or else the most even rows."""
    if declared := _SEP_LINE.match(text):
        return declared[1]
    sample = text[:_SAMPLE_LETTERS].lstrip("\r\n")
    tops = {one: top_rows(sample, one) for one in SEPARATORS if one in sample}
    if not tops[""]:
        return ""
    tops = {separator: rows for separator, rows in tops.items() if rows}
    settled = [one for one in _MARK_SEPARATORS if _header_settles(tops.get(one, []))]
    if settled:  # spaces are then within the cells, as in "Solar (MW)" above "2026-01-01 00:00"
        tops = {one: rows for one, rows in tops.items() if one not in (" ", "  ")}
    if best := _best_separator(tops, rating):
        return best
    return next(iter(settled), "," if _has_quoted_commas(sample, tops) else "")


def _best_separator(tops: dict[str, list[list[str]]], rating: Callable[[list[str]], int]) -> str:
    lines = [row[0] for row in tops[""]]
    evenness = {separator: _evenness(rows) for separator, rows in tops.items()}
    evenness |= {" ": 0.0, "  ": min(evenness.get("  ", 0), 0.4), "": 0.3}
    ranked = sorted(tops, key=lambda separator: -evenness[separator])
    headers = {separator: max(tops[separator], key=rating, default=[]) for separator in ranked}
    for spaces in {" ", "  "} & set(ranked):  # "Days to failure" is one header
        if len(headers[spaces]) != Counter(map(len, reversed(tops[spaces]))).most_common(1)[0][0]:
            headers[spaces] = []
    best = max(ranked, key=lambda separator: rating(headers[separator]))
    if rating(headers[best]):
        # "Time, days" is one header, if nothing under it splits.
        is_whole = sum(len(row) > 1 for row in tops[best]) == 1 < len(tops[best])
        is_whole = is_whole and rating(headers[""]) >= rating(headers[best])
        return best if len(headers[best]) > 1 and not is_whole else ""
    if 2 * sum(map(is_number, lines)) > len(lines):
        return ""
    return " " if not best and _is_spaced_data(tops.get(" ", [])) else best


def top_rows(text: str, separator: str) -> list[list[str]]:
    """The first rows that hold anything."""
    rows = itertools.islice(_rows(text[:_SAMPLE_LETTERS], separator), TOP_ROWS)
    return [[cell.strip() for cell in row] for row in rows if any(row)]


def split_text(text: str, separator: str, name: str) -> Sheet:
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]  # Excel does not count this line among the rows
    lines = max(text.count("\n"), text.count("\r"))
    try:
        gathered, widths = gather(_rows(text, separator, strict=True), lines, name)
        well_quoted = True
    except csv.Error:
        gathered, widths = gather(_rows(text, separator), lines, name)
        well_quoted = False
    if '"' in text:
        for texts, codes in gathered:
            # A stray quotation mark makes one cell of everything up to the next one.
            swallowed = [
                ("\n" in cell or "\r" in cell)
                and (not well_quoted or cell.startswith(separator or _NO_SEPARATOR))
                for cell in texts
            ]
            if any(swallowed):
                row = int(np.argmax(np.array(swallowed)[codes])) + 1
                raise _open_quote(
                    ", ".join(filter(None, [name, _("row {number}").format(number=row)]))
                )
    columns = [RawColumn(tidied(texts), codes) for texts, codes in gathered]
    return Sheet(columns, widths, separator=separator)


def _rows(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator in (" ", "  "):
        text = re.sub(r"^ +| +(?=\r?$)", "", text, flags=re.MULTILINE)
    if separator == "  ":
        text, separator = re.sub(r"  +", "\t", text), "\t"
    # Lines come from bytes, since a StringIO takes four bytes for every letter.
    content = io.BytesIO(text.encode("utf-8", "replace"))
    lines = io.TextIOWrapper(content, encoding="utf-8", newline="")
    delimiter = separator or _NO_SEPARATOR
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _evenness(rows: list[list[str]]) -> float:
    """The share of rows that have the commonest width above one."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.values()) / len(rows) if widths else 0.0


def _header_settles(rows: list[list[str]]) -> bool:
    """Whether words split into as many cells as the rows under them: T,E above 300,1."""
    first = next((at for at, row in enumerate(rows) if any(map(is_number, row))), 0)
    header = rows[first - 1] if first else []
    if sum(map(bool, header)) < 2 or any(cell.count("(") != cell.count(")") for cell in header):
        return False
    return 10 * sum(len(row) == len(header) for row in rows[first:]) >= 8 * len(rows[first:])


def _has_quoted_commas(sample: str, tops: dict[str, list[list[str]]]) -> bool:
    """Whether one column was saved with commas as separators: only "18,150" needed quotes."""
    lines = sample.splitlines()[:TOP_ROWS]
    is_one_column = "," in tops and all(len(row) == 1 for row in tops[","])
    return is_one_column and all(line.startswith('"') == ("," in line) for line in lines)


def _is_spaced_data(rows: list[list[str]]) -> bool:
    return _evenness(rows) > 0.6 and 2 * sum(is_number(row[0]) for row in rows) > len(rows)


def _open_quote(place: str) -> InputError:
    return refusal(
        "open_quote",
        _("A quotation mark opens a cell and is not closed where the cell ends."),
        _("Remove the mark, or close it."),
        Place(text=place),
    )
