"""Which rows have an action, and whether it is done or overdue, from a plant's own words."""

import re
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import in_every_language
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.tables.cells import Cells
from engine.tables.dates import chosen_reading, date_readings, possible_orders, to_seconds
from engine.tables.words import squashed

_NOTHING = "|none|na|no|nil|noaction.*|nonerequired|tbd|없음|해당없음|미정"
_DONE = r"done|complete|completed|closed|finished|implemented|yes|y|o|true|(?:조치)?완료됨?|종결"
_DROPPED = "dropped|cancell?ed|rejected|discarded|notimplemented|취소|기각"
_DATE = re.compile(r"\d{1,4} ?[-./] ?\d{1,2} ?[-./] ?\d{1,4}")


@dataclass(frozen=True, eq=False)
class Actions:
    open: Bools
    done: Bools
    overdue: Bools  # open, and due before the study date


def actions_of(sheet: FmecaSheet) -> Actions:
    """With no status, an action is done once it has a date of completion or an action taken."""
    table = sheet.table

    def says(key: str, pattern: str, *labels: str) -> Bools:
        texts, codes = table.cells(key).categories
        translated = (squashed(word) for label in labels for word in in_every_language(label))
        words = re.compile("|".join([pattern, *translated]))
        found = [len(text) < 30 and bool(words.fullmatch(squashed(text))) for text in texts]
        return np.array(found, bool)[codes]

    def filled(key: str) -> Bools:
        return table.given(key) & ~says(key, _NOTHING)

    stated = table.given("action_status")
    taken = filled("action_taken") | filled("completed")
    planned = (filled("action") | filled("action_taken")) & ~says(
        "action_status", _DROPPED, "Dropped"
    )
    done = planned & np.where(stated, says("action_status", _DONE, "Done"), taken)
    is_open = planned & ~done
    # AIAG's form has the name and the date in one cell.
    due = np.where(table.given("due"), table.texts("due"), table.texts("responsible"))
    return Actions(is_open, done, is_open & _is_before(Cells(due), to_seconds(sheet.study_date)))


def _is_before(cells: Cells, limit: float) -> Bools:
    """A date that can be read in two ways, or words such as "next overhaul", are never late."""
    texts, codes = cells.categories
    readings = [date_readings(found[0] if (found := _DATE.search(t)) else t) for t in texts]
    orders = possible_orders(readings)
    order = orders[0] if len(orders) == 1 else None
    return np.asarray(np.array([chosen_reading(one, order) for one in readings], float) < limit)[
        codes
    ]
