"""What a result is made of. All text here is plain and already in the reader's language."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from numpy.typing import NDArray

from engine.core.formatting import UNDEFINED, number
from engine.core.problems import InputError, Problem


@dataclass(frozen=True)
class Finding:
    """A sentence or two of plain words, with its uncertainty."""

    text: str
    tone: Literal["neutral", "caution"] = "neutral"


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    tooltip: str = ""


@dataclass(frozen=True)
class Facts:
    """A short list of named values."""

    title: str
    facts: Sequence[Fact]


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a listing. A workbook gets the raw values; people get them through `format`."""

    label: str
    values: Sequence[Any] | NDArray[Any]
    format: Callable[[Any], str] = number
    tooltip: str = ""
    heat: NDArray[Any] | None = None  # 0 to 1, the strength of each cell's colour; NaN for none
    raw_label: str = ""  # heads the raw values, where `format` shows them in another unit

    def tint(self, row: int) -> float:
        """The share of the warm colour in the cell's background."""
        heat = math.nan if self.heat is None else float(self.heat[row])
        return 0.05 + 0.55 * heat if heat >= 0 else 0.0

    def text(self, row: int) -> str:
        value = self.values[row]
        if value is None:
            return UNDEFINED
        return value if isinstance(value, str) else self.format(value)

    @property
    def is_text(self) -> bool:
        return all(isinstance(value, str) for value in self.values[:50])


@dataclass(frozen=True, eq=False)
class Listing:
    """A table of results or inputs. The PDF turns to landscape where it needs to."""

    title: str
    fields: Sequence[Field]
    note: str = ""
    emphasised: frozenset[int] = frozenset()  # rows to set in bold
    landscape: bool = False
    printed_rows: int = 200  # paper stops here and says so; the window and workbook have all
    opens: Sequence[str] = ()  # what a click on each row's first cell opens
    kind: str = ""  # names its sheet in the workbook, if the section's topic does not
    titles: Sequence[Sequence[str]] = ()  # rows above its header, where it is a file of its own

    def __len__(self) -> int:
        return len(self.fields[0].values) if self.fields else 0


@dataclass(frozen=True, eq=False)
class Figure:
    """Something drawn. The window registers a painter for each subclass."""

    title: str
    note: str = field(default="", kw_only=True)
    aspect: float = field(default=0.55, kw_only=True)  # height over width, on paper
    small: bool = field(default=False, kw_only=True)  # on paper, up to three stand side by side


Block: TypeAlias = Facts | Listing | Figure


@dataclass(frozen=True, eq=False)
class Section:
    """One analysis of one thing."""

    title: str
    findings: Sequence[Finding] = ()
    blocks: Sequence[Block] = ()
    method: Sequence[str] = ()  # method and assumptions, a paragraph each
    problems: Sequence[Problem] = ()
    inputs: Sequence[Facts | Listing] = ()
    supporting: bool = False  # it backs another's answer, so the workbook charts none of it
    topic: str = ""  # what it shares with others of its kind, such as "Markov units"
    sources: Sequence[str] = ()  # of its methods


def section_or_refusal(title: str, describe: Callable[[], Section]) -> Section:
    """A refusal becomes a section that holds only its problems, so it hides no other result."""
    try:
        return describe()
    except InputError as error:
        return Section(title, problems=error.problems)
