"""The subsystems that get a data set and an FMECA row of their own."""

from dataclasses import dataclass

import numpy as np

from engine.core.i18n import _
from engine.study.events.result import LogResult

MOST_SUBSYSTEMS = 300
POOLED = "(rest)"


@dataclass(frozen=True)
class Group:
    key: str  # its name in the log, or POOLED
    name: str
    codes: tuple[int, ...]


def subsystem_groups(result: LogResult) -> list[Group]:
    """In order of name. Past the limit, those with the fewest forced outages are one group."""
    names, rare = result.subsystem.names, rare_subsystems(result)
    own = sorted(set(result.subsystems.values()) - set(rare))
    groups = [Group(names[code], names[code], (code,)) for code in own]
    return [*groups, Group(POOLED, _("Other subsystems"), rare)] if rare else groups


def rare_subsystems(result: LogResult) -> tuple[int, ...]:
    codes = np.array([*result.subsystems.values()], np.int64)
    lost = result.losses(result.subsystem)[codes, :2].sum(axis=1)
    order = np.lexsort((-lost, -result.failures_by_subsystem[codes]))
    return tuple(np.sort(codes[order[MOST_SUBSYSTEMS:]]).tolist())
