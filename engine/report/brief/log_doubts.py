"""The warnings of an outage log that go with whatever rests on its failures and ages."""

from collections.abc import Collection
from contextlib import suppress

from engine.core.problems import InputError, Problem
from engine.study.events import LogResult, analyse_log
from engine.study.kinds.events import OutageLog
from engine.study.links.feed import Links
from engine.study.model import Study

# These say how the log was read, or bear on its indices alone, and stand beside those.
ONLY_FOR_INDICES = (
    *("duplicate_rows", "further_causes", "outside_period", "ignored_events", "nothing_lost"),
    *("capacity_changes", "no_capacity", "hidden_outages"),
)


def log_doubts(result: LogResult) -> list[Problem]:
    return [one for one in result.warnings if one.code not in ONLY_FOR_INDICES]


def doubts_behind(study: Study, data_sets: Collection[str]) -> list[Problem]:
    """Of each log from which any of these data sets was built."""
    doubts = []
    for links in study.all(Links):
        log = study.find(OutageLog, links.source_id)
        if log and not set(links.following).isdisjoint(data_sets):
            with suppress(InputError):  # its figures are then withheld, and the rows say so
                doubts += log_doubts(analyse_log(log))
    return doubts
