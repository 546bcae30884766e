"""Turns two points of a reliability curve, or Weibull parameters, into a mechanism's cells."""

from typing import Annotated, Literal

import msgspec

from engine.core.formatting import exact, percent
from engine.core.i18n import _
from engine.maintenance import hazard
from engine.maintenance.hazard import Curve
from engine.report.maintenance.mechanisms import coefficient_text
from engine.study.kinds.maintenance import Years
from engine.study.model import Record
from gui.context import Context
from gui.widgets.draft import DraftDialog

Reliability = Annotated[float, msgspec.Meta(gt=0, lt=1)]


class Reference(Record, frozen=True):
    kind: Literal["points", "weibull"] = "points"
    first_age: Years = 5.0
    first_reliability: Reliability = 0.97
    second_age: Years = 15.0
    second_reliability: Reliability = 0.8
    shape: Annotated[float, msgspec.Meta(ge=0.1, le=20)] = 2.0
    scale: Annotated[float, msgspec.Meta(ge=0.1, le=1e6)] = 30.0
    span: Years = 10.0

    def curve(self) -> Curve | None:
        """None where the two points do not fall with age."""
        if self.kind == "weibull":
            return hazard.from_weibull(self.shape, self.scale, self.span)
        ages = (self.first_age, self.second_age)
        reliabilities = (self.first_reliability, self.second_reliability)
        falls = (ages[1] - ages[0]) * (reliabilities[0] - reliabilities[1]) > 0
        return hazard.through_points(ages, reliabilities) if falls else None

    def cells(self) -> dict[str, str]:
        """For the mechanism's row. A Weibull is typed as it is."""
        if self.kind == "weibull":
            return {"shape": exact(self.shape), "scale_years": exact(self.scale)}
        curve = self.curve()
        return {key: f"{value:.4g}" for key, value in vars(curve).items()} if curve else {}


class CurveDialog(DraftDialog[Reference]):
    def __init__(self, context: Context, mechanisms: str, span: float = 10.0) -> None:
        title = _("Work out the coefficients")
        super().__init__(context, Reference(span=span), title, _("Use them"))
        form = self.form
        form.heading(mechanisms)
        kinds = {"points": _("Two points of a curve"), "weibull": _("Weibull parameters")}
        form.choice("kind", _("Source"), kinds)
        years = _("years")
        for point, title in (("first", _("First age")), ("second", _("Second age"))):
            form.number(f"{point}_age", title, unit=years, shown=_has_points)
            form.number(f"{point}_reliability", _("Reliability"), percent=True, shown=_has_points)
        for path, title, unit in (
            ("shape", _("Shape β"), ""),
            ("scale", _("Scale η"), years),
        ):
            form.number(path, title, unit=unit, shown=lambda one: not _has_points(one))
        form.note(_described, _has_points)
        form.refresh()
        self.lay_out()
        self.resize(430, 330)

    def curve(self) -> Curve | None:
        return self.draft.curve()

    def missing(self) -> str:
        return "" if self.draft.cells() else "second_reliability"


def _has_points(reference: Reference) -> bool:
    return reference.kind == "points"


def _described(reference: Reference) -> str:
    curve = reference.curve()
    if curve is None:
        return _("Reliability must be lower at the greater age.")
    lines = [f"a0 = 0, a1 = {coefficient_text(curve.a1)}, a2 = {coefficient_text(curve.a2)}"]
    if not (curve.a1 and curve.a2):
        text = _("The nearest curve with no negative coefficient gives {first} and {second}.")
        first, second = curve.reliability([reference.first_age, reference.second_age]).tolist()
        lines.append(text.format(first=percent(first), second=percent(second)))
    return "\n".join(lines)
