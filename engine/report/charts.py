"""Charts as descriptions, in the data's own units. `colour` is an index into the palette."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from numpy.typing import ArrayLike

from engine.core.formatting import number
from engine.report.blocks import Figure

NEUTRAL = -1  # the grey of reference lines

Scale: TypeAlias = Literal["linear", "log", "weibull", "date"]
Dash: TypeAlias = Literal["solid", "dashed", "dotted"]


@dataclass(frozen=True)
class Axis:
    """A `weibull` axis takes shares failed, and a `date` axis seconds since 1970."""

    title: str
    scale: Scale = "linear"
    low: float | None = None  # None fits the data
    high: float | None = None
    categories: Sequence[str] = ()  # names at 0, 1, 2…; a y axis lists them from the top
    format: Callable[[float], str] = number  # for ticks and the read-out
    raw_title: str = ""  # names the data's own unit, where `format` shows another


@dataclass(frozen=True, eq=False)
class Line:
    """NaN breaks the line. Without `dash`, each colour has its own, for grey printers."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: int = 0
    dash: Dash | None = None
    steps: Literal["", "before", "after"] = ""  # each y holds before or after its x
    width: float = 2.0


@dataclass(frozen=True, eq=False)
class Points:
    """Without `symbol`, each colour has its own. `names` are written beside the points."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: int = 0
    symbol: Literal["circle", "square", "triangle", "diamond", "cross", "star"] | None = None
    size: float = 8.0
    hollow: bool = False
    names: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Area:
    """A shaded polygon, such as a confidence band."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: int = 0


@dataclass(frozen=True, eq=False)
class Bars:
    """Rectangles: upright bars, a tornado's sideways ones, or the spans of a timeline."""

    left: ArrayLike
    right: ArrayLike
    bottom: ArrayLike
    top: ArrayLike
    label: str = ""
    colour: int = 0


@dataclass(frozen=True, eq=False)
class Marks:
    """Small marks along the foot of the plot, such as suspensions."""

    x: ArrayLike
    label: str = ""
    colour: int = 0


@dataclass(frozen=True)
class Rule:
    """A reference line across the plot, at one x or one y, with its text beside it."""

    x: float | None = None
    y: float | None = None
    text: str = ""
    colour: int = NEUTRAL


Series: TypeAlias = Line | Points | Area | Bars | Marks | Rule


@dataclass(frozen=True, eq=False)
class Chart(Figure):
    x: Axis
    y: Axis
    series: Sequence[Series]
    caption: str = ""  # stands on the plot and travels with its image: the method, say
    read_out: Callable[[float, float], str] | None = None  # words for the point under the cursor
    opens: Sequence[str] = field(default=(), kw_only=True)  # on a click, by category of y
