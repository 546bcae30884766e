"""The settings of life records."""

from engine.core.formatting import number
from engine.core.i18n import _
from engine.report.sections.life import describe_life
from engine.study.kinds.life import BOUNDS, METHODS, MODELS, LifeData, PlanSettings
from gui.advice.fields import add_part_costs
from gui.kinds.base import KindView
from gui.kinds.life.dates import ages_from_dates, column_order, date_settings
from gui.kinds.life.offers import life_offers, with_line
from gui.kinds.life.questions import ask_about_lives
from gui.widgets.form import Condition, Form


def _data_settings(form: Form) -> None:
    date_settings(form)
    units = {unit: _(unit) for unit in ("h", "days", "months", "years", "starts", "cycles")}
    said = _("Names the unit. Typed ages are not converted; those from dates are.")
    form.choice("time_unit", _("Ages are in"), units, said)
    said = _(
        "Where the ages count running time only: the share of the calendar for which the items "
        "run. The FMECA sheet and the PM scenarios then get the life in calendar years."
    )
    form.number("running_share", _("Running share"), said, percent=True)
    form.check("holds_repairs", _("These are repair times"), _("Changes the words, not the fit."))


def _paper_settings(form: Form) -> None:
    def others(data: LifeData) -> dict[str, str]:
        lives = (one for one in form.context.study.all(LifeData) if _is_on_paper(one))
        return {one.id: one.title for one in lives if one.id != data.id and _is_on_paper(data)}

    date_settings(form)
    _plan_settings(form)
    form.heading(_("Fit"))
    _method_settings(form)
    form.choice(
        "fit.split_by",
        _("Lines"),
        {"": _("One for all"), "group": _("By group"), "mode": _("By failure mode")},
        _("One line for all records, or one for each name under Group or Failure mode."),
        _is_on_paper,
    )
    form.check(
        "fit.compare_models",
        _("Compare the models"),
        _("Fits all five models by maximum likelihood, draws them and ranks them by AICc."),
        _is_on_paper,
    )
    form.check(
        "fit.exact_ranks",
        _("Exact median ranks"),
        _("Places the points at the median of the beta distribution, not at (i − 0.3)/(n + 0.4)."),
        _is_on_paper,
    )
    form.heading(_("Calculator"), _is_on_paper)
    form.number(
        "fit.at",
        _("At ages"),
        _("Gives the reliability, the hazard rate and the remaining life at each of these ages."),
        LifeData.own_unit,
        blank="1000; 5000",
        shown=_is_on_paper,
    )
    said = _("Gives the age by which this percentage has failed.")
    form.number("fit.b_life_percent", _("B-life"), said, "%", shown=_is_on_paper)
    said = _("Other life records to draw on this paper, each fitted by its own method.")
    form.ticks("overlay", _("Overlay"), others, said, shown=others)


def _plan_settings(form: Form) -> None:
    def shown(data: LifeData) -> bool:
        return data.has_lives

    def is_begun(data: LifeData) -> bool:
        return data.has_lives and data.plan != PlanSettings()

    def year(data: LifeData) -> str:
        return number(data.year) if data.year and data.plan.has_costs else ""

    form.heading(_("Replacement and spares"), shown)
    add_part_costs(form, shown=shown)
    said = _("The time that the stock must cover, such as the lead time. Blank: a year.")
    form.number("plan.period", _("Spares for"), said, LifeData.own_unit, blank=year, shown=shown)
    form.number(
        "plan.in_service",
        _("Ages in service"),
        _("The present age of each item, such as 0; 200; 450. Blank: as the records say."),
        LifeData.own_unit,
        blank=_("as recorded"),
        shown=is_begun,
    )
    form.number(
        "plan.stock_confidence",
        _("Stock suffices"),
        _("How sure you want to be that the stock lasts the period."),
        percent=True,
        blank=lambda data: number(100 * data.fit.confidence),
        shown=is_begun,
    )


def _is_on_paper(data: LifeData) -> bool:
    return not data.repaired


def _method_settings(form: Form) -> None:
    form.choice(
        "fit.method",
        _("Method"),
        _translated(METHODS),
        _(
            "Maximum likelihood uses every record and gives bounds. Rank regression draws a line "
            "through the points. With very few failures or none, give the shape yourself."
        ),
    )
    said = _("The distribution to fit. Leave the Weibull unless the points bend.")
    form.choice("fit.model", _("Model"), _translated(MODELS), said, _on_paper_with("mle"))
    form.number("fit.shape", _("Shape β"), shown=_with("hand"))
    form.number("fit.scale", _("Scale η"), unit=LifeData.own_unit, shown=_with("hand"))
    form.note(_("Or drag the line on the paper."), _on_paper_with("hand"))
    said = _("From similar equipment, the maker or a handbook.")
    form.number("fit.known_shape", _("Shape β"), said, shown=_with("known_shape"))
    said = _("A range that you are 90% sure holds the shape.")
    form.number("fit.shape_low", _("Shape from"), said, shown=_with("shape_range"))
    form.number("fit.shape_high", _("Shape up to"), said, shown=_with("shape_range"))
    form.note(
        _("Below 1: early failure. 1: random. Above 1: wear-out, often 1.5 to 4."),
        _with("known_shape", "shape_range"),
    )
    form.choice(
        "fit.bounds",
        _("Bounds"),
        _translated(BOUNDS),
        _(
            "Automatic takes exact conditional bounds where the records allow, and otherwise "
            "calibrated ones. The other two kinds are too narrow with few failures."
        ),
        lambda data: data.fit.method == "mle" and data.fit.model not in ("weibull3", "mixture"),
    )
    said = _("How often bounds of this kind hold the true value. They are two-sided.")
    form.number("fit.confidence", _("Confidence"), said, percent=True)


def _with(*methods: str) -> Condition:
    return lambda data: data.fit.method in methods


def _on_paper_with(method: str) -> Condition:
    return lambda data: data.fit.method == method and _is_on_paper(data)


def _translated(words: dict[str, str]) -> dict[str, str]:
    return {key: _(text) for key, text in words.items()}


VIEW = KindView(
    LifeData,
    data_settings=_data_settings,
    paper_settings=_paper_settings,
    paper_results=describe_life,
    with_line=with_line,
    offers=life_offers,
    overlay=ages_from_dates,
    columns=column_order,
    after_import=ask_about_lives,
)
