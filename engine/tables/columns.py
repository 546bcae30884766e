"""The declaration of a column, which the grid, the importer, the file and the messages share."""

from dataclasses import dataclass
from enum import Enum, auto

from engine.core.formatting import with_unit
from engine.core.i18n import N_, _


class CellType(Enum):
    NUMBER = auto()
    DATE = auto()  # held as seconds since 1970, with no time zone; may have a time of day
    TEXT = auto()
    CHOICE = auto()


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    spellings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Flag:
    """Headers of a true/false column that stands for a choice, such as `censored`."""

    headers: tuple[str, ...]
    if_true: str
    if_false: str


@dataclass(frozen=True)
class Column:
    """Mark `label` and `tooltip` with `N_`. The key and label are headers without being listed."""

    key: str
    label: str
    type: CellType = CellType.NUMBER
    tooltip: str = ""
    spellings: tuple[str, ...] = ()
    required: bool = False  # a file must have the column, and every row a value
    default: float | str | None = None  # what a blank cell means
    unit: str = ""  # a key of `units.UNITS`; a header in another unit is converted to it
    own_unit: bool = False  # keeps the header's unit, shared by all such columns of the table
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    whole: bool = False
    choices: tuple[Choice, ...] = ()
    open_ended: bool = False  # words outside `choices` pass the column's own check
    flags: tuple[Flag, ...] = ()
    links_to: tuple[str, ...] = ()  # a text column that holds the id of an item of these kinds
    merged: bool = False  # sheets often merge this column's cells downwards
    width: int = 0  # in characters, where the label's width is too little
    unless: str = ""  # the key of a column that, where it is given, makes this one optional
    is_money: bool = False  # in the study's currency

    @property
    def is_numeric(self) -> bool:
        return self.type in (CellType.NUMBER, CellType.DATE)

    def heading(self, own_unit: str = "") -> str:
        return with_unit(_(self.label), own_unit if self.own_unit else _(self.unit))


YES_NO = (
    Choice("yes", N_("Yes"), ("y", "true", "1", "o", "예", "네", "있음")),
    Choice("no", N_("No"), ("n", "false", "0", "아니오", "아니요", "없음")),
)
