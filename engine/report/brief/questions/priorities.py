"""What should we fix first? By the FMECA sheet if there is one, or else by what was lost."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number, whole, with_unit
from engine.core.i18n import N_, _
from engine.core.problems import warning
from engine.report.blocks import Field, Finding, Listing
from engine.report.brief.gathering import answer_from, gathered, in_lines
from engine.report.brief.log_doubts import doubts_behind
from engine.report.brief.model import Answer, Gap, Question
from engine.report.charts import Axis, Bars, Chart, Line, Series
from engine.report.fmeca.actions import action_findings
from engine.report.fmeca.sheet import wording_of
from engine.report.fmeca.wording import shortened, unranked_words
from engine.report.sections.events.losses import CLASSES_RANKED, losses, ranked_losses
from engine.report.sections.history.actors import worst_finding
from engine.report.sections.history.opened import actors_of
from engine.study.events import analyse_log
from engine.study.fmeca.loss import ByLoss
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.ranking import doubts_of, rank_sheet
from engine.study.history.result import analyse_history
from engine.study.kinds.events import OutageLog
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.history.history import MEASURES, WorkHistory
from engine.study.model import Study

TOP = 5


def _reply(study: Study) -> Answer | Gap:
    sheet = study.only(FmecaSheet)
    lacking = Gap(_("It needs an FMECA sheet, work orders, or an outage log with subsystems."))
    if sheet.table.used_rows().any():
        if len((ranked := rank_sheet(study, sheet)).order):
            return _of_sheet(study, sheet, ranked)
        said = f"{unranked_words(ranked)} {_(wording_of(study, sheet, ranked).needs)}"
        lacking = Gap(said, ("mend",), sheet.place(), is_begun=True)

    def answer_of(records: WorkHistory | OutageLog) -> Answer | None:
        return _of_log(records) if isinstance(records, OutageLog) else _of_orders(study, records)

    records: list[WorkHistory | OutageLog] = [*study.all(WorkHistory), *study.all(OutageLog)]
    return gathered([one for one in records if len(one.table)], answer_of, lacking)


def _of_sheet(study: Study, sheet: FmecaSheet, ranked: Ranked) -> Answer:
    wording, rows = wording_of(study, sheet, ranked), ranked.order[:TOP]
    abridged = [*wording.doubts()]  # all of them follow, by kind
    findings = [one for one in wording.findings() if one not in abridged]
    answer = answer_from([*findings, *action_findings(wording)], ranked.problems)
    doubts = in_lines((ranked.name(row), doubt) for row, doubt in doubts_of(study, ranked))
    linked = ranked.table.texts("source")[ranked.order[ranked.uses_link[ranked.order]]]
    told = {doubt.code for doubt in doubts}
    doubts += in_lines(("", d) for d in doubts_behind(study, set(linked)) if d.code not in told)
    if unranked := unranked_words(ranked):
        doubts.insert(0, warning("unranked_rows", unranked, _(wording.needs), sheet.place()))
    fields = wording.fields(rows)
    rank, value, *_others = fields.values()
    ranges = np.c_[ranked.low[rows], ranked.high[rows]] if isinstance(ranked, ByLoss) else None
    answer = _with_top(answer, wording.name_field(rows), value, replace(rank, heat=None), ranges)
    doubts = [*answer.doubts, *doubts]
    return replace(answer, doubts=doubts, subject=sheet.name, tab="fmeca", place=sheet.place())


def _of_orders(study: Study, history: WorkHistory) -> Answer:
    result = analyse_history(history)
    actors = actors_of(study, history, result)
    findings = [worst_finding(actors)]
    if result.period:
        first, last = (day.isoformat() for day in result.period)
        said = _("That covers the orders from {first} to {last}.")
        findings.append(Finding(said.format(first=first, last=last)))
    answer = answer_from(findings, result.warnings)
    amounts = actors.tally.of(actors.measure)[actors.worst][:TOP]
    if not (count := np.count_nonzero(amounts > 0)):
        return answer
    value = Field(_(MEASURES[actors.measure]), amounts[:count], actors.amount)
    return _with_top(answer, Field(_("Asset"), actors.worst_names[:count]), value)


def _of_log(log: OutageLog) -> Answer | None:
    result = analyse_log(log)
    if not (findings := losses(log, result)[0]):
        return None
    by_subsystem = any(result.subsystem.names)
    labels = result.subsystem if by_subsystem else result.cause
    names, lost = ranked_losses(result, labels, CLASSES_RANKED[log.losses])
    amount = (
        with_unit(_("Lost energy"), "MWh") if result.has_mw else with_unit(_("Time out"), _("h"))
    )
    return _with_top(
        answer_from(findings, (one for one in result.warnings if one not in result.doubts)),
        Field(_("Subsystem") if by_subsystem else _("Cause"), names[:TOP]),
        Field(amount, lost.sum(axis=1)[:TOP], partial(number, digits=3)),
    )


def _with_top(
    answer: Answer,
    names: Field,
    value: Field,
    rank: Field | None = None,
    ranges: Floats | None = None,
) -> Answer:
    rank = rank or Field(_("Rank"), np.arange(len(names.values)) + 1, whole)
    table = Listing(_("Top of the ranking"), [rank, names, replace(value, heat=None)])
    return replace(answer, table=table, figure=_bars([*names.values], value, ranges))


def _bars(names: Sequence[str], value: Field, ranges: Floats | None) -> Chart:
    at = np.arange(len(names))
    series: list[Series] = [Bars(0 * at, np.array(value.values, float), at - 0.32, at + 0.32)]
    if ranges is not None and not np.isnan(ranges).all():
        ends = np.c_[ranges, np.full(len(at), np.nan)].ravel()
        series.append(Line(ends, at.repeat(3), _("90% range"), 1, "solid"))
    return Chart(
        _("Top of the ranking"),
        Axis(value.label, low=0, format=value.format, raw_title=value.raw_label),
        Axis("", low=-0.6, high=len(at) - 0.4, categories=[shortened(one, 42) for one in names]),
        series,
        aspect=0.32,
    )


QUESTION = Question("priorities", N_("What should we fix first?"), 20, _reply)
