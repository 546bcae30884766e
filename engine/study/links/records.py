"""What a study remembers of the values that it was fed."""

from typing import ClassVar

from engine.study.model import Record


class FedRow(Record, frozen=True):
    """What the source last gave for a row. A cell that holds anything else is the user's own."""

    is_sealed: ClassVar[bool] = True

    key: str
    cells: tuple[tuple[str, str], ...]  # column and text
    deleted: bool = False  # by the user, so it is not added again


class FedTable(Record, frozen=True):
    item: str
    field: str
    rows: tuple[FedRow, ...]
