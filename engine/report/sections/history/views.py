"""Assets and parts as what they are: repaired equipment, or parts that are replaced."""

from dataclasses import replace

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.report.blocks import Finding, Section
from engine.report.money import money_axis
from engine.report.repaired.view import (
    cumulative_chart,
    expected_text,
    range_text,
    repaired_blocks,
    repaired_findings,
    repaired_method,
)
from engine.report.sections.life import describe_life
from engine.study.history.subjects import Repaired, Replaced
from engine.study.kinds.life import FitSettings
from engine.study.model import Study
from engine.study.repaired import analyse_repaired


def repaired_view(one: Repaired, confidence: float, currency: str) -> Section:
    settings = FitSettings(confidence=confidence)
    try:
        result = analyse_repaired(one.equipment, settings)
    except InputError as error:
        return Section("", problems=[replace(error.problem, is_error=False)])
    blocks = repaired_blocks(result)
    if len((cost := one.mean_cumulative_cost()).ages):
        amount = money_axis(_("Cost of one item, on average"), cost.mean.max(), currency)
        title = _("Cumulative cost")
        blocks.append(cumulative_chart(title, one.equipment, cost, confidence, amount))
    findings = repaired_findings(result)
    if one.never_renewed and (count := analyse_repaired(one.never_renewed, settings).next_year):
        said = _("Of the {items} never renewed, expect {expected} more ({range}).").format(
            items=whole(len(one.never_renewed.present_ages)),
            expected=expected_text(count),
            range=range_text(count),
        )
        findings[-1] = Finding(f"{findings[-1].text} {said}")
    return Section("", findings, blocks, repaired_method(), (*one.doubts, *result.doubts))


def replaced_view(one: Replaced) -> Section:
    """The bad actors stand even where the lives give no fit, so its errors become warnings."""
    lives = describe_life(Study(), one.data)
    problems = [replace(problem, is_error=False) for problem in lives.problems]
    return replace(lives, problems=[*one.doubts, *problems], inputs=())


def joined(title: str, *parts: Section) -> Section:
    return Section(
        title,
        [finding for part in parts for finding in part.findings],
        [block for part in parts for block in part.blocks],
        list(dict.fromkeys(paragraph for part in parts for paragraph in part.method)),
        list(dict.fromkeys(problem for part in parts for problem in part.problems)),
        [block for part in parts for block in part.inputs],
    )
