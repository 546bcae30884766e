"""How a recipe names a file's columns: by header, so that it outlasts a change in their order."""

from collections.abc import Sequence
from dataclasses import replace

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem
from engine.tables.options import Header, ReadOptions
from engine.tables.sheet import column_letter
from engine.tables.words import folded, squashed


class UnknownHeaderError(InputError):
    def __init__(self, header: Header, headers: Sequence[str], name: str) -> None:
        self.header = header
        shown = header if isinstance(header, str) else column_letter(header)
        choices = listed((reference(at, headers) for at in range(len(headers))), most=60)
        super().__init__(
            Problem(
                "missing_column",
                _("No column has the header “{header}”.").format(header=shown),
                _("Use one of: {choices}.").format(choices=choices),
                Place(text=name),
            )
        )


def reference(position: int, headers: Sequence[str]) -> str:
    """The header; or the column's letter, where the header does not single it out."""
    header = " ".join(headers[position].split())
    is_sure = header and "=" not in header and _found(header, headers) == position
    return header if is_sure else column_letter(position)


def by_headers(options: ReadOptions, headers: Sequence[str]) -> ReadOptions:
    """With headers for the positions that it names."""

    def named(one: Header) -> Header:
        return reference(one, headers) if isinstance(one, int) and one < len(headers) else one

    columns = {
        key: (*map(named, one),) if isinstance(one, tuple) else one if one is None else named(one)
        for key, one in options.columns.items()
    }
    return replace(options, columns=columns)


def position_of(wanted: Header, headers: Sequence[str], name: str) -> int:
    if (found := _found(wanted, headers)) is None:
        raise UnknownHeaderError(wanted, headers, name)
    return found


def positions_of(
    wanted: Header | tuple[Header, ...] | None, headers: Sequence[str], name: str
) -> tuple[int, ...]:
    """Of none, one or several. Text may name several as A+B, or as the range A..D."""
    if isinstance(wanted, tuple):
        return tuple(at for one in wanted for at in positions_of(one, headers, name))
    if not isinstance(wanted, str):
        return () if wanted is None or wanted >= len(headers) else (wanted,)
    if not wanted:
        return ()
    for mark in () if folded(wanted) in map(folded, headers) else ("+", ".."):
        parts = [_found(part.strip(), headers) for part in wanted.split(mark)]
        if len(found := [at for at in parts if at is not None]) == len(parts) > 1:
            return tuple(found if mark == "+" else range(min(found), max(found) + 1))
    return (position_of(wanted, headers, name),)


def _found(wanted: Header, headers: Sequence[str]) -> int | None:
    if isinstance(wanted, int):
        return wanted if 0 <= wanted < len(headers) else None
    letters = map(column_letter, range(len(headers)))
    for form, names in ((folded, headers), (squashed, headers), (str.upper, letters)):
        if key := form(wanted):
            found = next((at for at, one in enumerate(names) if form(one) == key), None)
            if found is not None:
                return found
    return None
