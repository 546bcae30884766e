"""The outage log: one row an event, as plants keep it."""

from engine.study.kinds.events.log import LOSSES, OutageLog
from engine.study.kinds.events.names import names_in, saved_key
from engine.study.kinds.events.table import EventTable
from engine.study.kinds.events.words import DERATING_WORDS, IGNORED, MEANINGS, TYPES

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

folded = saved_key  # its name in 1.0
