"""When should parts be replaced, and how many held?"""

from dataclasses import replace
from functools import partial

from engine.core.i18n import N_, _
from engine.core.problems import InputError
from engine.report.blocks import Figure
from engine.report.brief.gathering import answer_from, gathered
from engine.report.brief.model import Answer, Gap, Question
from engine.report.life.plan import PlanReport
from engine.study.kinds.life import LifeData, PlanSettings
from engine.study.life.plan import plan_of
from engine.study.model import Study


def _reply(study: Study) -> Answer | Gap:
    parts = [data for data in study.all(LifeData) if data.has_lives and len(data.table)]
    lacking = Gap(_("It needs the lives of a part: its failure times, or work orders."))
    if parts:
        said = _("It needs the cost of a planned change and of a failure.")
        lacking = Gap(said, ("part_costs",), parts[0].place())
    asked = [data for data in parts if data.plan != PlanSettings()]
    return gathered(asked, partial(_answer, study), lacking)


def _answer(study: Study, data: LifeData) -> Answer | None:
    plan = plan_of(data)
    report = PlanReport(plan, data, study.info.currency)
    if not (findings := [*report.findings()]):
        if plan.refusals:
            raise InputError(*plan.refusals)
        return None
    chart = next((block for block in report.blocks() if isinstance(block, Figure)), None)
    chart = chart and replace(chart, aspect=0.42)
    return answer_from(findings, [*plan.refusals, *plan.doubts], chart, "weibull")


QUESTION = Question(
    "replacement", N_("When should parts be replaced, and how many held?"), 30, _reply
)
