"""What a study keeps of an import."""

import msgspec

from engine.tables.options import ReadOptions


class RowPrints(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Hashes of the rows as they were imported, which tell them from the user's own later."""

    columns: tuple[str, ...] = ()  # that the file filled
    naming: tuple[str, ...] = ()  # those of them by which a row is known when it changes
    rows: bytes = b""  # 8 bytes for each row
    names: bytes = b""  # 8 bytes for each row, of its `naming` columns

    def __post_init__(self) -> None:
        if len(self.rows) % 8 or len(self.names) != len(self.rows):
            raise ValueError("row hashes are cut short")


class Recipe(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    field: str  # the item's table; "" where the file holds the whole item
    path: str
    options: ReadOptions = ReadOptions()
    stamp: str = ""  # the file's size and time when it was read
    prints: RowPrints = RowPrints()
    part: str = ""  # the name in the file of a whole item

    def __hash__(self) -> int:
        return hash((self.field, self.path, self.stamp))  # the options hold dicts
