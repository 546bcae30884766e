"""What to try next on life records, offered beside the refusal or the finding that calls for it."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from PySide6.QtWidgets import QApplication

from engine.core.formatting import rounded
from engine.core.i18n import _
from engine.life.weibull import Weibull
from engine.report.blocks import Section
from engine.report.life.findings import Advice
from engine.study.kinds.life import FitSettings, LifeData
from engine.study.life import fit_life
from gui.context import Context
from gui.widgets.basics import Offer
from gui.widgets.form import Form

LACK_OF_DATA = {"no_failure", "no_maximum", "too_few_points", "no_lognormal"}
MODEL_REFUSED = {"no_threshold", "no_mixture"}


def with_line(data: LifeData, line: Weibull) -> LifeData:
    return data.changed(fit=data.fit.changed(method="hand", shape=line.shape, scale=line.scale))


def life_offers(context: Context, data: LifeData, section: Section) -> list[Offer]:
    def change(text: str, settings: dict[str, Any], field_to_fill: str = "") -> Offer:
        def act() -> None:
            if current := context.study.find(LifeData, data.id):
                context.document.put(current.changed(fit=current.fit.changed(**settings)), text)
                _focus(f"fit.{field_to_fill}")

        return Offer(text, act)

    def start_from_fit() -> None:
        fitted = data.changed(fit=FitSettings())
        with context.attempting():
            line = context.wait_for(_("Fitting"), lambda: fit_life(fitted).weibull)
            start = Weibull(*(rounded(value, 4) for value in (line.shape, line.scale)))
            context.document.put(with_line(data, start), _("Start from the fitted line"))

    def until_today() -> None:
        if current := context.study.find(LifeData, data.id):
            context.document.put(current.changed(as_of=date.today()), _("Change the as-of date"))

    codes = {problem.code for problem in section.problems if problem.place.item == data.id}
    offers = [change(*step) for step in _steps(data, section, codes)]
    if "no_line" in codes:
        offers.append(Offer(_("Start from the fitted line"), start_from_fit))
    if "as_of_assumed" in {problem.code for problem in section.problems}:
        offers.append(Offer(_("Set the as-of date to today"), until_today))
    return offers


def _steps(
    data: LifeData, section: Section, codes: set[str]
) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The words of each offer, the settings it changes, and the field that is then to be filled."""
    advised = {step for one in section.findings if isinstance(one, Advice) for step in one.steps}
    if codes & LACK_OF_DATA or "range_does_not_fit" in codes:
        yield _("Give a known shape"), {"method": "known_shape"}, "known_shape"
    if codes & LACK_OF_DATA:
        yield _("Give a range for the shape"), {"method": "shape_range"}, "shape_low"
    if codes & MODEL_REFUSED:
        yield _("Use the two-parameter Weibull"), {"model": "weibull"}, ""
    if "weibull3" in advised:
        yield _("Try a threshold"), {"method": "mle", "model": "weibull3"}, ""
    if "mixture" in advised:
        yield _("Try the mixture"), {"method": "mle", "model": "mixture"}, ""
        if data.table.given("mode").any() or data.table.given("reason").any():
            yield _("Fit by failure mode"), {"split_by": "mode"}, ""
    if ("mixture" in advised or codes & MODEL_REFUSED) and not data.fit.compare_models:
        yield _("Compare the models"), {"compare_models": True}, ""
    if "group" in advised:
        yield _("Fit by group"), {"split_by": "group"}, ""


def _focus(path: str) -> None:
    for form in QApplication.allWidgets():
        if isinstance(form, Form) and form.isVisible() and path in form.controls:
            form.refresh()
            form.controls[path].setFocus()
