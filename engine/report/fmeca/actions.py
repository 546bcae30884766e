"""The actions of a sheet: those still open, by rank, and the risk that they remove."""

from typing import Any

import numpy as np

from engine.core.arrays import Bools, Ints
from engine.core.formatting import percent, whole
from engine.core.i18n import _
from engine.report.blocks import Field, Finding, Listing
from engine.report.fmeca.rpn import rpn_text
from engine.report.fmeca.wording import ALL_ROWS, Wording, rank_field
from engine.study.fmeca.actions import actions_of
from engine.study.fmeca.ranking import scores_of

ACTION_KEYS = ("action", "responsible", "due", "action_status", "action_taken", "completed")


def after_fields(wording: Wording[Any], rows: Ints) -> dict[str, Field]:
    """Nothing for a sheet that has no scores."""
    table = wording.sheet.table
    if not (table.given("occurrence_score") | table.given("rpn")).any():
        return {}
    scores = scores_of(wording.study, wording.sheet)
    removed = (scores.value - scores.after)[rows]
    return {
        "before": Field(_("RPN"), scores.value[rows], rpn_text),
        "after": Field(_("RPN after"), scores.after[rows], rpn_text),
        "removed": Field(_("Risk removed"), removed, rpn_text, _("The RPN less the RPN after.")),
    }


def overdue_field(wording: Wording[Any]) -> Field:
    """For every row of the sheet."""
    late = actions_of(wording.sheet).overdue
    tooltip = _("The action is open, and was due before the study date.")
    words = np.array(["", _("overdue")], object)[late.astype(int)]
    return Field(_("Overdue"), words, tooltip=tooltip, heat=np.where(late, 1.0, np.nan))


def action_findings(wording: Wording[Any]) -> list[Finding]:
    actions, table = actions_of(wording.sheet), wording.sheet.table
    if not (actions.open | actions.done).any():
        return []
    counts = {key: whole(rows.sum()) for key, rows in vars(actions).items()}
    said = [
        _("Actions: {open} open, of which {overdue} overdue, and {done} done.").format(**counts)
    ]
    if fields := after_fields(wording, np.arange(len(table))):
        total, removed = np.nansum(fields["before"].values), np.asarray(fields["removed"].values)
        for rows, text in (
            (actions.done, _("Those done removed {share} of the total RPN.")),
            (actions.open, _("The open ones would remove {share} of the total RPN.")),
        ):
            if total and (gone := np.nansum(removed[rows])):
                said.append(text.format(share=percent(gone / total, 2)))
    return [Finding(" ".join(said))]


def action_listings(wording: Wording[Any]) -> list[Listing]:
    actions = actions_of(wording.sheet)
    chosen = ((_("Open actions"), actions.open), (_("Actions done"), actions.done))
    return [_listing(wording, title, rows, actions.overdue) for title, rows in chosen if rows.any()]


def _listing(wording: Wording[Any], title: str, chosen: Bools, overdue: Bools) -> Listing:
    ranked, table = wording.ranked, wording.sheet.table
    rows = np.flatnonzero(chosen)
    rows = rows[np.argsort(ranked.rank[rows], kind="stable")]
    fields = [rank_field(ranked.rank, ranked.status, rows), wording.name_field(rows)]
    fields += [
        wording.typed_field(key, rows) for key in ACTION_KEYS if table.given(key)[rows].any()
    ]
    fields += [f for f in after_fields(wording, rows).values() if not np.isnan(f.values).all()]
    late = frozenset(np.flatnonzero(overdue[rows]).tolist())
    note = _("Those in bold were due before {date}.").format(date=wording.sheet.study_date)
    return Listing(title, fields, note if late else "", late, printed_rows=ALL_ROWS)
