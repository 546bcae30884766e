"""A study's items without their random ids, so that the same inputs give the same digest."""

from typing import Any

import msgspec

from engine.study.model import RANDOM_ID, Study
from engine.tables.encoding import encode_table
from engine.tables.table import Table


def without_ids(study: Study) -> list[Any]:
    """As plain values. An id becomes its item's position, so that a changed link still counts."""
    numbers = {item.id: f"#{at}" for at, item in enumerate(study.items)}

    def renumbered(text: str) -> str:
        """An id may also be part of a derived one, or that of a deleted item."""
        return numbers.get(text) or RANDOM_ID.sub(
            lambda found: numbers.setdefault(found[0], f"#{len(numbers)}"), text
        )

    def plain(value: Any) -> Any:
        if isinstance(value, str):
            return renumbered(value)
        if type(value) is int:
            return float(value)  # as a 2 comes back from the file, in a field of floats
        if isinstance(value, Table):
            links = (one.key for one in value.columns if one.links_to)
            texts = {key: map(renumbered, value.cells(key).values) for key in links}
            return encode_table(value.with_values(**texts))
        if isinstance(value, msgspec.Struct):
            # Where the records came from is no input.
            fields = (f for f in msgspec.structs.asdict(value).items() if f[0] != "recipes")
            own = {name: one if name == "name" else plain(one) for name, one in fields}
            return [value.__struct_config__.tag, own]
        if isinstance(value, dict):
            return plain(list(value.items()))
        return list(map(plain, value)) if isinstance(value, tuple | list) else value

    return list(map(plain, study.items))
