"""The ids of what is built from a log. They follow the names, so they outlast edits."""

from engine.study.kinds.events import OutageLog, saved_key

UNNAMED = "(none)"  # stands for the subsystem of events that name none


def life_id(log: OutageLog, subsystem: str = "") -> str:
    return made_id(log, "life", subsystem)


def case_id(log: OutageLog) -> str:
    return made_id(log, "case")


def made_id(log: OutageLog, what: str, name: str = "") -> str:
    return "/".join(filter(None, (log.id, what, saved_key(name))))
