"""The outage log: one row an event, as plants keep it."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.kinds.events.log import LOSSES, OutageLog
    from engine.study.kinds.events.names import names_in, saved_key
    from engine.study.kinds.events.table import EventTable
    from engine.study.kinds.events.words import DERATING_WORDS, IGNORED, MEANINGS, TYPES

    folded = saved_key  # its name in 1.0
else:
    __getattr__ = on_first_use(__name__, "log", "names", "table", "words", folded="saved_key")

__all__ = [
    "DERATING_WORDS",
    "IGNORED",
    "LOSSES",
    "MEANINGS",
    "TYPES",
    "EventTable",
    "OutageLog",
    "folded",
    "names_in",
    "saved_key",
]
