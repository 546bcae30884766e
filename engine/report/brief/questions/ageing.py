"""What ages?"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine.core.i18n import N_, _
from engine.core.problems import warning
from engine.report.blocks import Finding
from engine.report.brief.gathering import (
    answer_from,
    checked,
    first_figure,
    gathered,
    in_lines,
    own_items,
)
from engine.report.brief.log_doubts import log_doubts
from engine.report.brief.model import Answer, Gap, Question
from engine.report.charts import Chart
from engine.report.life.findings import life_findings
from engine.report.repaired.shapes import MOST_SHAPES, ageing_finding, what_ages
from engine.report.repaired.view import trend_sentence
from engine.report.sections.ageing import describe_ageing
from engine.report.sections.events.trend import cumulative_failures, trend_finding
from engine.report.sections.history.overall import ageing_views
from engine.report.sections.life import describe_life
from engine.study.events import analyse_log
from engine.study.events.repaired import subsystem_shapes, units_as_repaired
from engine.study.history.result import analyse_history
from engine.study.kinds.events import OutageLog
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.life import LifeData
from engine.study.kinds.register import AssetRegister
from engine.study.kinds.yearly import YearlyData
from engine.study.life import FEW_FAILURES
from engine.study.life.doubts import decision_doubts
from engine.study.life.paper import analyse_life
from engine.study.model import DataSet, Study
from engine.study.repaired import Shape

MOST_DRAWN = 8


def _reply(study: Study) -> Answer | Gap:
    said = _("It needs failure times, work orders, an asset register or an outage log.")
    if study.all(YearlyData):
        said = f"{_('Yearly totals cannot tell whether it ages.')} {said}"
    lives = [one for one in own_items(study, LifeData) if not one.holds_repairs and len(one.table)]
    others: list[DataSet] = [*study.all(OutageLog), *study.all(WorkHistory)]
    others = [one for one in others if len(one.tables()["table"])] + [*study.all(AssetRegister)]
    reply = gathered([*others, *lives], partial(_answer, study), Gap(said))
    if isinstance(reply, Gap) or others or len(lives) < 2:
        return reply
    return _compared(study, lives, reply)


def _answer(study: Study, data: DataSet) -> Answer | None:
    if isinstance(data, OutageLog):
        return _of_log(data)
    if isinstance(data, WorkHistory):
        return _of_orders(study, data)
    if isinstance(data, AssetRegister):
        section = checked(describe_ageing(study, data))
        return answer_from(section.findings, section.problems, first_figure(section), "weibull")
    assert isinstance(data, LifeData)
    return _of_lives(study, data)


def _of_log(log: OutageLog) -> Answer | None:
    result, confidence = analyse_log(log), log.confidence
    if not result.all_runs.failed.any():
        return None
    if not result.runs.failed.any():
        return answer_from([trend_finding(result, confidence)], log_doubts(result))
    units, with_age = units_as_repaired(result, confidence), not result.is_trend_only
    whole_unit = _("The unit as a whole: {finding}").format(finding=trend_sentence(units))
    answer = answer_from([Finding(whole_unit)], [*log_doubts(result), *units.doubts])
    shapes = subsystem_shapes(result, confidence, MOST_SHAPES)
    if len(shapes) < 2 or not any(shape.line for shape in shapes):
        curve = cumulative_failures(result, confidence)
        return replace(answer, figure=curve if isinstance(curve, Chart) else None)
    few = _("The fit rests on {count} failures.")
    thin = in_lines(
        (one.name, warning("few_failures", few.format(count=one.failures)))
        for one in shapes
        if one.verdict == "ages" and one.failures < FEW_FAILURES
    )
    findings = [ageing_finding(shapes, with_age).text, *answer.findings]
    return Answer(findings, [*answer.doubts, *thin], _shapes_chart(shapes, with_age))


def _of_orders(study: Study, history: WorkHistory) -> Answer | None:
    """The views that name assets and parts come before that of the average asset."""
    result = analyse_history(history)
    views = ageing_views(study, history, result)
    if not history.failures_renew and (named := [one for one in views[1:] if one.findings]):
        views = [*named, views[0]]
    if not (findings := [finding for view in views for finding in view.findings]):
        return None
    problems = [*(problem for view in views for problem in view.problems), *result.warnings]
    return answer_from(findings, problems, next(filter(None, map(first_figure, views)), None))


def _of_lives(study: Study, data: LifeData) -> Answer | None:
    section = checked(describe_life(study, data))
    findings, problems = section.findings, section.problems
    if not data.repaired:  # without the replacement age, which is a question of its own
        paper = analyse_life(study, data)
        findings = [*life_findings(paper, data.own_unit(), data.fit.confidence)]
        checked(replace(section, findings=findings))
        stated = {problem.code for problem in paper.problems}
        further = decision_doubts(data, paper.whole.sample)
        problems = [*paper.problems, *(one for one in further if one.code not in stated)]
        if paper.bend:  # its finding says so
            problems = [problem for problem in problems if problem.code != "points_bend"]
    return answer_from(findings, problems, first_figure(section), "weibull") if findings else None


def _compared(study: Study, lives: Sequence[LifeData], answer: Answer) -> Answer:
    """Several data sets of lives are named in one sentence, and drawn on one chart."""
    shapes = []
    for data in lives:
        if not data.repaired and describe_life(study, data).findings:
            own = analyse_life(study, data).own
            shapes += [
                Shape(one.name if own[1:] else data.title, round(one.sample.failures), one.fit)
                for one in own
            ]
    if len(shapes) < 2 or not all(shape.line or not shape.fit for shape in shapes):
        return answer
    findings = [ageing_finding(shapes).text, *answer.findings]
    return replace(answer, findings=findings, figure=_shapes_chart(shapes))


def _shapes_chart(shapes: Sequence[Shape], with_age: bool = True) -> Chart:
    first = sorted(shapes, key=lambda one: (one.verdict != "ages", -one.failures))
    return what_ages(first[:MOST_DRAWN], with_age)


QUESTION = Question("ageing", N_("What ages?"), 40, _reply)
