"""Life records on Weibull paper."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from engine.core.formatting import listed, number, with_unit
from engine.core.i18n import N_, _
from engine.core.progress import map_in_stages
from engine.life.weibull import Weibull
from engine.report import sources
from engine.report.blocks import Block, Facts, Section, section_or_refusal
from engine.report.compose import Analysis, Chapter, chapters_of
from engine.report.inputs import input_listing
from engine.report.life.figures import bare_facts, calculator, fit_facts, life_facts, model_listing
from engine.report.life.findings import life_findings
from engine.report.life.plan import PlanReport
from engine.report.paper import Trace, bounds_name, life_curves, weibull_paper
from engine.report.repaired.records import describe_repaired_records
from engine.report.repairs import as_repairs
from engine.report.sections.events.subsystems import subsystem_chapters
from engine.study.kinds.events import OutageLog
from engine.study.kinds.life import METHODS, MODELS, LifeData
from engine.study.life import LifeFit
from engine.study.life.paper import LifePaper, Subject, analyse_life
from engine.study.life.plan import plan_of
from engine.study.model import Study

POSITIONS = {
    "median_ranks": N_("median ranks"),
    "exact_ranks": N_("exact median ranks"),
    "kaplan_meier": N_("Kaplan-Meier points"),
    "nelson_aalen": N_("Nelson-Aalen points"),
    "turnbull": N_("Turnbull points"),
}
FORMULAS = {
    "weibull": N_("Two-parameter Weibull distribution, R(t) = exp(−(t/η)^β)."),
    "weibull3": N_(
        "Three-parameter Weibull distribution, R(t) = exp(−((t − γ)/η)^β) beyond the threshold γ. "
        "The estimate is the interior maximum of the likelihood."
    ),
    "mixture": N_(
        "Mixture of two Weibull distributions: each item belongs to one of two populations. "
        "The estimate is the interior maximum of the likelihood."
    ),
    "lognormal": N_("Lognormal distribution: ln t is normal with mean μ and deviation σ."),
    "exponential": N_("Exponential distribution, R(t) = exp(−t/η): a constant failure rate."),
}
BOUNDS_EXPLAINED = {
    "fisher": N_(
        "Fisher bounds take the logarithm of each quantity to be normal, with the variance of "
        "the observed information. They need many failures."
    ),
    "likelihood": N_(
        "Likelihood-ratio bounds hold every value whose profile log-likelihood is within half a "
        "chi-square quantile, of one degree of freedom, of the maximum."
    ),
    "conditional": N_(
        "Conditional bounds are equal-tailed. They are exact for any number of failures, where "
        "the records are complete or stopped at a failure."
    ),
    "calibrated": N_(
        "Calibrated bounds extend the exact conditional ones to suspensions, intervals and late "
        "entry. Their rule was set by simulation of small samples, and is no published theorem."
    ),
    "chi_square": N_(
        "The shape was given, not estimated (Weibayes), and every result depends on it. With r "
        "failures, the bounds are chi-square with 2r + 2 and 2r degrees of freedom."
    ),
    "credible": N_(
        "The range given for the shape is read as the middle 90% of a lognormal prior. Credible "
        "bounds combine it with the records, and depend on it."
    ),
}


def describe_life(study: Study, data: LifeData) -> Section:
    if data.repaired:
        return describe_repaired_records(study, data)
    title = _("Weibull analysis: {name}").format(name=data.title)
    return section_or_refusal(title, lambda: _section(study, data, title))


def _section(study: Study, data: LifeData, title: str) -> Section:
    paper, unit = analyse_life(study, data), data.own_unit()
    traces = list(_traces(paper))
    fit = paper.whole.fit if paper.own == (paper.whole,) else None
    chart = weibull_paper(_("Weibull paper"), traces, with_unit(_("Age"), unit), _caption(paper))
    own_line = fit.line if fit and isinstance(fit.line, Weibull) else None
    if paper.whole.sample.has_late_entry and data.fit.method not in ("rry", "rrx"):
        rough = _("Where few items were in view, the points are rough. The fit does not use them.")
        chart = replace(chart, note=rough)
    plan = PlanReport(plan_of(data), data, study.info.currency)
    chart = replace(chart, own_line=own_line)
    section = Section(
        title,
        [*plan.findings(), *life_findings(paper, unit, data.fit.confidence)],
        [chart, *_figures(paper, data), *plan.blocks(), *life_curves(traces, unit)],
        [*dict.fromkeys(_method(paper)), *_dates_method(data), *plan.method()],
        plan.plan.joined_to(paper.problems),
        [input_listing(study, data, data.filled)],
    )
    return as_repairs(section, data, paper) if data.holds_repairs else section


def _traces(paper: LifePaper) -> Iterator[Trace]:
    compared = paper.candidates and paper.own == (paper.whole,)
    if paper.modes:
        yield Trace(_("All modes"), paper.whole.sample, paper.whole.points, paper.combined)
    for one in (*paper.own, *paper.overlays):
        # A mode's suspensions are mostly the other modes' failures, which are drawn already.
        sample = one.sample.take(~one.sample.is_suspended) if one in paper.modes else one.sample
        name = one.name
        if compared and one is paper.whole and one.fit:
            name += f" ({_(MODELS[one.fit.settings.fitted_model])})"
        yield Trace(name, sample, one.points, one.fit.line if one.fit else None, one.bounds)
    if compared:
        shown = paper.whole.fit and paper.whole.fit.line
        for candidate in paper.candidates:
            if candidate.fit and candidate.fit.line != shown:
                yield Trace.of_line(_(MODELS[candidate.model]), candidate.fit.line)


def _figures(paper: LifePaper, data: LifeData) -> Iterator[Block]:
    unit, subjects = data.own_unit(), (*paper.own, *paper.overlays)

    def titled(name: str) -> str:
        return _("Calculator: {name}").format(name=name) if subjects[1:] else _("Calculator")

    if paper.combined:
        yield Facts(_("All modes"), life_facts(paper.combined, None, unit))
        yield from calculator(titled(_("All modes")), paper.combined, None, data.fit, unit)
    for one in subjects:
        if one.fit:
            yield fit_facts(one.name, one.fit, unit)
            yield from calculator(titled(one.name), one.fit.line, one.bounds, data.fit, unit)
        elif one.bounds:
            yield bare_facts(one.name, one.sample, one.bounds, data.fit, unit)
    if paper.candidates:
        yield model_listing(paper.candidates, unit)


def _caption(paper: LifePaper) -> str:
    """One line, or one for each sample where their methods differ."""
    subjects = (*paper.own, *paper.overlays)
    ways = {one.name: _way(one) for one in subjects if one.fit}
    if len(set(ways.values())) > 1:
        return "\n".join(f"{name}: {way}" for name, way in ways.items())
    return next(iter(ways.values()), _way(subjects[0]))


def _way(subject: Subject) -> str:
    fit, parts = subject.fit, []
    if fit:
        parts.append(_fitted_by(fit))
    if subject.bounds:
        parts.append(bounds_name(subject.bounds))
    if len(subject.points.time):
        parts.append(_(POSITIONS[subject.points.method]))
    return "; ".join(parts)


def _fitted_by(fit: LifeFit) -> str:
    settings = fit.settings
    if shapes := settings.given_shapes:
        low, high = map(number, shapes)
        named = _("Known shape {low}") if low == high else _("Shape known roughly, {low} to {high}")
        return named.format(low=low, high=high)
    if settings.fitted_model == "weibull":
        return _(METHODS[settings.method])
    return _("{model}, by maximum likelihood").format(model=_(MODELS[settings.model]))


def _method(paper: LifePaper) -> Iterator[str]:
    for one in (*paper.own, *paper.overlays):
        if one.fit:
            yield f"{_(FORMULAS[one.fit.settings.fitted_model])} {_way(one)}."
        if one.bounds:
            yield _(BOUNDS_EXPLAINED[one.bounds.method])
    yield _(
        "Items are taken to fail independently, and suspensions to say nothing of what follows."
    )
    if paper.modes:
        yield _(
            "Each mode is fitted with the other modes' failures as suspensions. The combined "
            "curve multiplies their reliabilities, which assumes that the modes are independent."
        )
    if paper.between_groups or paper.against_overlays:
        yield _(
            "Lives are compared by a likelihood-ratio test of one Weibull against one for each "
            "sample, corrected for small samples. Where the shape is known, or a sample has "
            "fewer than three failures, only the scales are compared. p is the chance of so "
            "large a difference between samples of the same life."
        )
    if paper.candidates:
        yield _("Models are ranked by AICc, with the number of failures as the sample size.")


def _dates_method(data: LifeData) -> Iterator[str]:
    if (dates := data.dates) is None:
        return
    if dates.as_of and dates.is_dated.any():
        said = _("Ages run from fitting to removal, or to {date} for the items still in service.")
        yield said.format(date=dates.as_of.isoformat())
    for state, said in (("F", _("Failures: {reasons}.")), ("S", _("Not failures: {reasons}."))):
        if names := [one.name or _("(blank)") for one in dates.reasons if one.state == state]:
            yield said.format(reasons=listed(names, 20))


def _chapters(study: Study) -> list[Chapter]:
    """A subsystem of a log has one for its two data sets."""
    describe = partial(describe_life, study)
    pages = [
        one for log in study.all(OutageLog) for one in subsystem_chapters(study, log, describe)
    ]
    told = {data.id for _page, data_sets in pages for data in data_sets}
    others = [data for data in study.all(LifeData) if data.id not in told]
    chapters = chapters_of(
        study, others, describe_life, has_another_page=lambda data: data.repaired
    )
    return [*(page for page, _data_sets in pages), *chapters]


ANALYSIS = Analysis(
    "weibull",
    N_("Weibull analysis"),
    order=20,
    tab="weibull",
    applies=lambda study: bool(study.all(LifeData)),
    describe=lambda study: map_in_stages(lambda d: describe_life(study, d), study.all(LifeData)),
    sources=(sources.LIFE_DATA,),
    chapters=_chapters,
)
