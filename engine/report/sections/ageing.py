"""An ageing fleet: its paper, its failure rate by age, its causes and the failures to come."""

from engine.core.formatting import number, percent, quantity, span, whole, with_unit
from engine.core.i18n import N_, _
from engine.report import sources
from engine.report.ageing import cause_blocks, forecast_blocks, rate_blocks, sensitivity_blocks
from engine.report.blocks import Block, Fact, Facts, Finding, Section, section_or_refusal
from engine.report.compose import Analysis
from engine.report.inputs import input_listing
from engine.report.paper import Trace, weibull_paper
from engine.report.repaired.view import range_text
from engine.study.ageing import AgeingResult, analyse_register
from engine.study.kinds.register import AssetRegister
from engine.study.model import Study

METHODS = {
    "mle": N_("Maximum likelihood"),
    "km": N_("Line through the points"),
    "typed": N_("Typed parameters"),
}


def describe_ageing(study: Study, data: AssetRegister) -> Section:
    title = _("Fleet ageing: {name}").format(name=data.title)
    return section_or_refusal(title, lambda: _section(study, data, title))


def _section(study: Study, data: AssetRegister, title: str) -> Section:
    result = analyse_register(data)
    has_records = bool(len(result.fleet.sample.time))
    paper, (rate_chart, rates) = _paper(data, result), rate_blocks(result)
    blocks: list[Block] = [
        paper if has_records else rate_chart,
        _parameters(result),
        *((rate_chart, rates) if has_records else (rates, paper)),
        *forecast_blocks(data, result),
        *cause_blocks(data, result),
        *sensitivity_blocks(result),
    ]
    inputs = (_settings(data), input_listing(study, data, data.table)) if has_records else ()
    findings = [
        _ageing_finding(result),
        *_forecast_findings(data, result),
        *_sensitivity_findings(data, result),
    ]
    return Section(title, findings, blocks, _method(data), result.warnings, inputs)


def _paper(data: AssetRegister, result: AgeingResult) -> Block:
    fleet, caption = result.fleet, _(METHODS[data.method])
    points = fleet.points()
    if len(points.time):
        caption += "; " + _("Kaplan-Meier points")
    failures = fleet.sample.take(fleet.sample.failed)  # a fleet's suspensions would be a solid bar
    name = _("Ageing failures") if len(points.time) else ""
    trace = Trace(name, failures, points, result.law.weibull, result.bounds)
    age = with_unit(_("Age"), _("years"))
    return weibull_paper(_("Weibull paper"), [trace], age, caption, _("Failed of ageing"))


def _ageing_finding(result: AgeingResult) -> Finding:
    law, bounds = result.law, result.bounds
    low, high = bounds.shape() if bounds else (law.weibull.shape,) * 2
    if bounds is None:
        verdict = _("The line has shape {shape}, with no bounds.")
    elif low > 1:
        verdict = _("The fleet ages: shape {shape} ({confidence} bounds {bounds}).")
    elif high < 1:
        verdict = _(
            "The causes classed as ageing grow rarer with age: "
            "shape {shape} ({confidence} bounds {bounds})."
        )
    else:
        verdict = _(
            "The records cannot tell yet whether the fleet ages: "
            "shape {shape} ({confidence} bounds {bounds})."
        )
    said = [
        verdict.format(
            shape=number(law.weibull.shape, 3),
            confidence=percent(bounds.confidence if bounds else None),
            bounds=span((low, high), 3),
        ),
        _("One in ten fails of ageing by {age} years.").format(
            age=number(float(law.weibull.life(0.1)), 3)
        ),
    ]
    if low > 1 and law.overtaking_age:
        overtakes = _("Ageing overtakes random failure at {age} years.")
        said.append(overtakes.format(age=number(law.overtaking_age, 2)))
    return Finding(" ".join(said), "neutral" if low > 1 else "caution")


def _forecast_findings(data: AssetRegister, result: AgeingResult) -> list[Finding]:
    if result.forecast is None:
        return []
    values = {
        "assets": whole(result.fleet.serving_count.sum()),
        "next": number(result.forecast[0], 3),
        "total": number(result.forecast.sum(), 3),
        "confidence": percent(data.confidence),
        "range": range_text(result.counts[0]),
    }
    text = _(
        "Of the {assets} in service, expect {next} to fail next year "
        "({confidence} range {range}), and {total} in ten years."
    )
    return [Finding(text.format(**values))]


def _sensitivity_findings(data: AssetRegister, result: AgeingResult) -> list[Finding]:
    if not result.variants or not (data.fleet_size or data.reporting_rate < 1):
        return []
    lines = [result.law.weibull, *(variant.law.weibull for variant in result.variants)]
    shapes, lives = [line.shape for line in lines], [float(line.life(0.1)) for line in lines]
    text = _("This rests on assumptions. With others, one in ten fails by {lives} years.")
    if max(shapes) > 1.1 * min(shapes):
        text = _(
            "This rests on assumptions. With others, the shape is {shapes} and one in ten fails by "
            "{lives} years."
        )
    shown = {
        "shapes": span((min(shapes), max(shapes)), 2),
        "lives": span((min(lives), max(lives)), 2),
    }
    return [Finding(text.format(**shown), "caution")]


def _parameters(result: AgeingResult) -> Facts:
    law, fleet, years, per_year = result.law, result.fleet, _("years"), _("per year")
    shape, scale = number(law.weibull.shape), quantity(law.weibull.scale, years)
    if result.bounds:
        shape += f" ({span(result.bounds.shape())})"
        scale += f" ({span(result.bounds.scale())})"
    facts = [
        Fact(_("Shape β"), shape, _("Above 1: wear-out. Near 1: random. Below 1: early failure.")),
        Fact(_("Scale η"), scale, _("63.2% would fail of ageing by this age.")),
        Fact(_("Mean life"), quantity(law.weibull.mean_life, years), _("Against ageing alone.")),
        Fact(
            _("Random rate"),
            quantity(law.random_rate, per_year, 3),
            _("Failures of all other causes, for one asset. It does not change with age."),
        ),
        Fact(
            _("Mean ageing rate"), quantity(law.mean_ageing_rate, per_year, 3), _("1 / mean life.")
        ),
        Fact(
            _("Flat average"),
            quantity(law.flat_average, per_year, 3),
            _("The random rate plus the mean ageing rate: what a study blind to age would use."),
        ),
        Fact(_("Ageing overtakes at"), quantity(law.overtaking_age, years, 3)),
    ]
    if result.r2 is not None:
        facts.append(Fact("r²", number(result.r2), _("How straight the points lie; 1 is perfect.")))
    if len(fleet.sample.time):
        facts += [
            Fact(_("Ageing failures"), whole(fleet.sample.failures), _("As recorded.")),
            Fact(_("Random failures"), whole(fleet.random_failures), _("As recorded.")),
            Fact(_("In service"), whole(fleet.serving_count.sum())),
            Fact(_("Asset-years observed"), number(fleet.exposure)),
        ]
    return Facts(_("Parameters"), facts)


def _settings(data: AssetRegister) -> Facts:
    start = data.records_from.isoformat() if data.records_from else _("Each asset's installation")
    facts = [
        Fact(_("As-of date"), data.as_of.isoformat()),
        Fact(_("Records begin"), start),
        Fact(_("Reporting rate"), percent(data.reporting_rate)),
    ]
    if data.fleet_size:
        facts += [
            Fact(_("Fleet size"), whole(data.fleet_size)),
            Fact(_("Monthly growth"), percent(data.monthly_growth)),
        ]
    return Facts(_("Settings"), facts)


def _method(data: AssetRegister) -> list[str]:
    model = _(
        "After Lee, Kim, Moon and Park. The failure rate at age t is λ0 + (β/η)(t/η)^(β−1): a "
        "constant rate for random causes and a Weibull law for ageing. The rate of a year of age "
        "is its average over that year. The effect of maintenance is not modelled."
    )
    counted = _(
        "A forecast's range is for the number of failures that will occur. It holds the chance "
        "of the count and, by maximum likelihood only, the doubt in the fit."
    )
    if data.method == "typed":
        return [model, _("The parameters are typed, not fitted, and have no bounds."), counted]
    records = _(
        "λ0 is the random failures over the asset-years observed. For the Weibull law, random "
        "failures, retirements and assets in service are suspensions. An asset older than the "
        "records is observed from its age when they began. Each recorded failure counts "
        "1 / reporting rate times."
    )
    fit = _("The line is the rank regression on Y through the Kaplan-Meier points.")
    if data.method == "mle":
        fit = _(
            "The law is fitted by maximum likelihood. Its bounds rest on the failures really "
            "recorded, and take the assumptions as true."
        )
    method = [model, f"{records} {fit}", counted]
    if data.fleet_size:
        method.append(
            _(
                "Of a fleet of N that grew by g a month, N·g/(1+g)^(a+1) assets are a months old. "
                "None is older than the oldest failure."
            )
        )
    return method


ANALYSIS = Analysis.of_each(
    "ageing",
    N_("Fleet ageing"),
    order=28,
    tab="weibull",
    items=lambda study: study.all(AssetRegister),
    describe=describe_ageing,
    sources=(sources.AGEING_LINES,),
)
