"""Life records on the Data and Weibull paper tabs."""

from engine.core.i18n import _
from engine.report.sections.life import describe_life
from engine.study.kinds.life import BOUNDS, METHODS, MODELS, LifeData
from gui.kinds.base import KindView
from gui.kinds.life_offers import life_offers, with_line
from gui.widgets.form import Condition, Form


def _data_settings(form: Form) -> None:
    units = {unit: _(unit) for unit in ("h", "days", "months", "years", "starts", "cycles")}
    form.choice("time_unit", _("Ages are in"), units, _("Names the unit. No number is converted."))
    said = _(
        "Where the ages count running time only: the share of the calendar for which the items "
        "run. The FMECA sheet and the PM scenarios then get the life in calendar years."
    )
    form.number("running_share", _("Running share"), said, percent=True)
    form.check("holds_repairs", _("These are repair times"), _("Changes the words, not the fit."))


def _paper_settings(form: Form) -> None:
    def others(data: LifeData) -> dict[str, str]:
        return {one.id: one.title for one in form.context.study.all(LifeData) if one.id != data.id}

    _method_settings(form)
    form.choice(
        "fit.split_by",
        _("Lines"),
        {"": _("One for all"), "group": _("By group"), "mode": _("By failure mode")},
        _("One line for all records, or one for each name under Group or Failure mode."),
    )
    form.check(
        "fit.compare_models",
        _("Compare the models"),
        _("Fits all five models by maximum likelihood, draws them and ranks them by AICc."),
    )
    form.check(
        "fit.exact_ranks",
        _("Exact median ranks"),
        _("Places the points at the median of the beta distribution, not at (i − 0.3)/(n + 0.4)."),
    )
    form.heading(_("Calculator"))
    form.number(
        "fit.at",
        _("At ages"),
        _("Gives the reliability R(t) and the hazard rate h(t) at each of these ages."),
        LifeData.own_unit,
        blank="1000; 5000",
    )
    said = _("Gives the age by which this percentage has failed.")
    form.number("fit.b_life_percent", _("B-life"), said, "%")
    said = _("Other life records to draw on this paper, each fitted by its own method.")
    form.ticks("overlay", _("Overlay"), others, said, shown=others)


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
    form.choice("fit.model", _("Model"), _translated(MODELS), said, _with("mle"))
    form.number("fit.shape", _("Shape β"), shown=_with("hand"))
    form.number("fit.scale", _("Scale η"), unit=LifeData.own_unit, shown=_with("hand"))
    form.note(_("Or drag the line on the paper."), _with("hand"))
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


def _translated(words: dict[str, str]) -> dict[str, str]:
    return {key: _(text) for key, text in words.items()}


VIEW = KindView(
    LifeData,
    data_settings=_data_settings,
    paper_settings=_paper_settings,
    paper_results=describe_life,
    with_line=with_line,
    offers=life_offers,
)
