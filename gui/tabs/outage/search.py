"""Finding a case's best calendar, from its page or from the Overview."""

import numpy as np

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.study.kinds.outage import OutageCase
from engine.study.outage.planning import find_calendar, with_pins
from gui.context import Context


def search_calendar(context: Context, case: OutageCase) -> None:
    used = case.overhauls.used_rows()
    if used.any() and case.overhauls.is_pinned()[used].all():
        question = _("Every overhaul is pinned to its start. May the search move them all?")
        if context.dialogs.ask(question, [_("Move them")]) is None:
            return
        case = with_pins(case, np.flatnonzero(used), False)
    study = context.study
    with context.attempting():
        planned = context.wait_for(
            _("Finding the best calendar…"), lambda: find_calendar(study, case)
        )
        context.document.put(planned.case, _("Find the best calendar"))
        said = (
            _("Overhauls moved: {count}.") if planned.moved else _("No better calendar was found.")
        )
        proof = _("No calendar within the limits has less risk.") if planned.is_best else ""
        context.said.emit(f"{said.format(count=whole(planned.moved))} {proof}".strip())
