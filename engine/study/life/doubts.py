"""What weakens a fit of life records, and what could reverse a decision that rests on it."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.formatting import percent, span
from engine.core.i18n import _, ngettext
from engine.core.problems import InputError, Problem, warning
from engine.life.differences import find_bend
from engine.life.models import ModelFit, fit_model
from engine.life.sample import Sample
from engine.study.kinds.life import BOUNDS, FitSettings, LifeData
from engine.study.kinds.life_dates import DatedLives

FEW_FAILURES = 10
FEW_ITEMS = 15
WEAR_OUT_UNPROVEN = "wear_out_unproven"


def decision_doubts(data: LifeData, sample: Sample) -> tuple[Problem, ...]:
    """Never refuses, even where the records give no fit."""
    doubts = (*doubts_of_ages(data), *_doubts_of_life(data, sample))
    return tuple(replace(doubt, place=data.place()) for doubt in doubts)


def _doubts_of_life(data: LifeData, sample: Sample) -> Iterator[Problem]:
    settings = data.fit
    if settings.method == "hand":
        message = _("The line was set by hand and counts as certain, so no range holds its error.")
        yield warning("line_by_hand", message, _("Try other lines that you could believe."))
    elif not sample.failures:
        message = _("Nothing has failed, so the shape is assumed and the life is little known.")
        yield warning("few_failures", message, _("Try other shapes that you could believe."))
    else:
        remedy = _("A few more could change the answer.")
        yield from (replace(doubt, remedy=remedy) for doubt in few_failures(sample))
    if settings.fitted_model not in ("weibull", "exponential"):
        message = _("This model's curve counts as certain, so no range holds its error.")
        yield warning("curve_as_certain", message, _("Compare it with the Weibull's answer."))
    if given := _fixed_shapes(settings):
        yield from doubts_of_shape(sample, *given)
    if settings.fitted_model == "weibull" and not data.repaired and find_bend(sample):
        message = _("The points bend on Weibull paper, so one line describes them badly.")
        yield warning("points_bend", message, _("Look at the paper before you decide."))


def _fixed_shapes(settings: FitSettings) -> tuple[float, float] | None:
    if settings.method == "hand" and settings.shape:
        return settings.shape, settings.shape
    if settings.fitted_model == "exponential":
        return 1.0, 1.0
    try:
        return settings.given_shapes
    except InputError:
        return None


def doubts_of_ages(data: LifeData) -> Iterator[Problem]:
    if dates := data.dates:
        yield from _doubts_of_dates(dates, data.own_unit())
    if data.trend_only and data.from_orders:
        yield warning(
            "age_from_period_start",
            _(
                "Too few failures follow a known renewal, so ages count from the start of the "
                "records: the shape shows a trend over that period, not ageing."
            ),
            _("Say which types of order are renewals, or add a renewal row for each fitting."),
        )
    elif data.trend_only:
        yield warning(
            "age_from_period_start",
            _(
                "No overhaul is known, so ages count from the start of the log: the shape shows a "
                "trend over that period, not ageing."
            ),
            _("Mark the overhauls in the outage log, or give the date of each unit’s last one."),
        )


def _doubts_of_dates(dates: DatedLives, unit: str) -> Iterator[Problem]:
    if dates.assumes_failures:
        message = _("No removal has a reason, so every one counts as a failure.")
        remedy = _("If some were planned, give their reason or their state.")
        yield warning("removals_as_failures", message, remedy)
    if doubt := dates.as_of_doubt:
        yield doubt
    if dates.is_dated.any() and dates.table.given("time").any():
        message = _("Some ages are typed, and others come from dates, in {unit}.").format(unit=unit)
        yield warning("ages_mixed", message, _("Check that the typed ones are in that unit."))


def few_failures(sample: Sample) -> tuple[Problem, ...]:
    count = round(sample.failures)
    if count >= FEW_FAILURES:
        return ()
    if not count:
        message = _("Nothing has failed, so the line is a lower bound on life, not an estimate.")
        return (warning("few_failures", message),)
    message = ngettext(
        "The fit rests on {count} failure.", "The fit rests on {count} failures.", count
    )
    remedy = _("Decide by the bounds, not by the line.")
    return (warning("few_failures", message.format(count=count), remedy),)


def doubts_of_bounds(sample: Sample, settings: FitSettings, fit: ModelFit) -> tuple[Problem, ...]:
    if fit.bounds is None:
        return ()
    used, remedy = fit.bounds.method, _("Let the bounds be chosen automatically.")
    if settings.bounds == used == "conditional" and not fit.is_exact:
        message = _(
            "Conditional bounds are exact only where every suspension stands at the last "
            "failure. Here they are approximate."
        )
        return (warning("bounds_not_exact", message, remedy),)
    if used == "fisher" and sample.failures < 2 * FEW_FAILURES:
        message = _("With so few failures, Fisher bounds miss the truth more often than they say.")
        return (warning("bounds_too_narrow", message, remedy),)
    doubts = []
    if settings.bounds not in ("auto", used) and not fit.is_exact:
        message = _("The chosen bounds do not apply here. Shown instead: {name}.")
        doubts.append(warning("bounds_not_exact", message.format(name=_(BOUNDS[used]))))
    if used == "likelihood" and sample.failures + sample.suspensions < FEW_ITEMS:
        message = _("With so few items, likelihood-ratio bounds are somewhat too narrow.")
        remedy = remedy if settings.model == "weibull" else _("Leave a margin beyond them.")
        doubts.append(warning("bounds_too_narrow", message, remedy))
    return tuple(doubts)


def doubt_of_wear_out(sample: Sample, settings: FitSettings) -> Problem | None:
    """A replacement's chance of paying is a mean over the prior, and is 0 at a constant rate."""
    given = _fixed_shapes(settings)
    if given and given[0] > 1:  # the engineer vouches for wear-out
        return None
    try:
        own = fit_model(sample, confidence=settings.confidence).bounds
    except InputError:
        own = None
    if own is None or sample.failures < 2:
        message = _("The records are too few to tell wear-out from a constant rate.")
    elif own.shape()[0] <= 1:
        message = _(
            "By themselves the records put the shape at {bounds} ({confidence} bounds), which "
            "does not rule out a constant rate."
        ).format(bounds=span(own.shape(), 3), confidence=percent(own.confidence))
    else:
        return None
    remedy = _("Replace by age only if you know from elsewhere that the part wears out.")
    return warning(WEAR_OUT_UNPROVEN, message, remedy)


def doubts_of_shape(sample: Sample, low: float, high: float) -> tuple[Problem, ...]:
    try:
        own = fit_model(sample, confidence=0.95).bounds
    except InputError:
        return ()
    if own is None or sample.failures < 2 or (own.shape()[0] <= high and low <= own.shape()[1]):
        return ()
    message = _(
        "The records disagree with the shape that was given: by themselves they put it at "
        "{bounds} ({confidence} bounds)."
    ).format(bounds=span(own.shape(), 2), confidence=percent(own.confidence))
    return (warning("shape_disagrees", message, _("Check it, or use maximum likelihood.")),)
