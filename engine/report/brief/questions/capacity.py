"""Is there capacity enough, and when should overhauls fall?"""

import math
from dataclasses import replace

from engine.core.formatting import number
from engine.core.i18n import N_, _
from engine.core.problems import warning
from engine.outage.adequacy import Adequacy
from engine.report.brief.gathering import checked, first_figure, in_lines
from engine.report.brief.model import Answer, Gap, Question
from engine.report.sections.calendar import describe_calendar, lole_compared
from engine.report.sections.outage import describe_case
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage import analyse_case
from engine.study.outage.calendar import analyse_calendar
from engine.study.outage.load import demand_of

SLIGHT_RISK = 0.001  # days


def _reply(study: Study) -> Answer | Gap:
    """Of the first case, which the others are compared with."""
    case = next((case for case in study.all(OutageCase) if len(case.units)), None)
    if case is None:
        return Gap(_("It needs a list of the units with their outage rates, and the load."))
    load = study.only(Load)
    gap = Gap(_("It needs the load: a peak, or a year of hours."), ("load",), case.place())
    if demand_of(study) is None and study.sources(case, "units"):
        return gap  # a log made the case, and nobody has asked for it yet
    section = checked(describe_case(study, case, with_importance=False))
    adequacy = analyse_case(study.put(load.changed(rank_units=False)), case).adequacy
    said, problems = [finding.text for finding in section.findings], [*section.problems]
    answer = Answer(
        said, figure=first_figure(section), subject=case.name, tab="outage", place=case.place()
    )
    if adequacy is None:
        lack = _("No load is given, so it cannot be told whether that is enough.")
        doubts = [warning("no_load", lack), *(one for one in problems if one.code != "no_load")]
        return replace(answer, doubts=in_lines(("", one) for one in doubts), gap=gap)
    *others, _outage, risk = said  # how much is out matters less, once the load is known
    verdict = _verdict(adequacy, load.target_days)
    said = [*verdict, risk, *others]
    if case.overhauls.used_rows().any():
        calendar = describe_calendar(study, case)
        problems += calendar.problems
        is_placed = case.overhauls.has_start()
        if (case.overhauls.used_rows() & ~is_placed).any():
            lack = _("Some overhauls have no week yet.")
            answer = replace(answer, gap=Gap(lack, ("calendar",), case.place()))
        if calendar.findings and is_placed.any():
            effect, *weeks = (finding.text for finding in calendar.findings)
            if verdict and adequacy.lole_days >= SLIGHT_RISK:  # it has given the figure
                said[0] += f" {lole_compared(analyse_calendar(study, case))}"
                said[1:1] = weeks
            else:
                said[1:1] = [*weeks, effect]
            answer = replace(answer, figure=first_figure(calendar))
    return replace(answer, findings=said, doubts=in_lines(("", one) for one in problems))


def _verdict(adequacy: Adequacy, target_days: float) -> list[str]:
    if math.isnan(adequacy.carried_peak):  # the load is no year, and the target is for one
        return []
    enough = _("Capacity is enough: LOLE is {days} days, and {target} a year are accepted.")
    short = _("Capacity falls short: LOLE is {days} days, and only {target} a year are accepted.")
    days = number(adequacy.lole_days)
    if adequacy.lole_days < SLIGHT_RISK:
        days = _("under {limit}").format(limit=number(SLIGHT_RISK))
    said = short if adequacy.carried_peak < adequacy.peak else enough
    return [said.format(days=days, target=number(target_days))]


QUESTION = Question(
    "capacity", N_("Is there capacity enough, and when should overhauls fall?"), 60, _reply
)
