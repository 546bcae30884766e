"""The calendar with the least LOLE in days. The same input always gives the same calendar.

A few overhauls are tried in every way. More are annealed by ruin and recreate: several are lifted
out at once and put back, large ones first, so that a large unit can take the place of many small
ones. The large units' places decide most, so many short runs are made and the better ones go on.
"""

import math
from collections.abc import Sequence
from functools import partial
from random import Random
from typing import NamedTuple

from engine.core.progress import map_in_stages, stage, tick
from engine.outage.calendar.draft import Draft
from engine.outage.calendar.limits import Overhaul, first_calendar
from engine.outage.calendar.spectrum import WeeklyRisk
from engine.outage.demand import HOURS_PER_WEEK, Demand
from engine.outage.units import Unit

MOST_TRIED_IN_FULL = 20_000  # calendars of all the rows but the last
WORK_FOR_A_ROW = 110_000  # in the units of `WeeklyRisk.work`
MOST_WORK = 10_000_000
# Each round's runs, and its first and last temperature as shares of the LOLE that a row adds.
ROUNDS = ((6, 0.22, 0.03), (4, 0.2, 0.02), (2, 0.12, 0.005))
ROWS_OF_FULL_ROUNDS = 40


class Found(NamedTuple):
    starts: tuple[int, ...]  # from 0
    is_best: bool  # every calendar was tried


def best_calendar(units: Sequence[Unit], demand: Demand, overhauls: Sequence[Overhaul]) -> Found:
    """Raises `Clash` where the limits cannot all be kept."""
    starts = first_calendar(overhauls, demand.hours // HOURS_PER_WEEK)
    free = [row for row, overhaul in enumerate(overhauls) if len(overhaul.starts) > 1]
    if not free:
        return Found(tuple(starts), True)
    draft = Draft(overhauls, WeeklyRisk(units, demand.peaks(), demand.weights), starts)
    free.sort(key=draft.sizes.__getitem__, reverse=True)
    if math.prod(len(overhauls[row].starts) for row in free[:-1]) > MOST_TRIED_IN_FULL:
        return Found(annealed(draft, free), False)
    draft.lift(free)
    return Found(_tried_in_full(draft, free, (math.inf, ()))[1], True)


Scored = tuple[float, tuple[int, ...]]  # LOLE and starts


def _tried_in_full(draft: Draft, lifted: Sequence[int], best: Scored) -> Scored:
    """Branch and bound: a further overhaul never lowers the risk."""
    tick()
    if not lifted:
        return min(best, (draft.lole(), tuple(draft.starts)))
    so_far, (starts, added) = draft.lole(), draft.options(lifted[0])
    for more, start in sorted(zip(added.tolist(), starts.tolist(), strict=True)):
        if so_far + more >= best[0]:
            break
        draft.put(lifted[0], start)
        best = _tried_in_full(draft, lifted[1:], best)
        draft.lift(lifted[:1])
    return best


def annealed(draft: Draft, free: Sequence[int], seed: int = 0) -> tuple[int, ...]:
    """The best starts that are found by moving the `free` rows."""
    random = Random(seed)
    work = min(WORK_FOR_A_ROW * len(free), MOST_WORK) / len(ROUNDS)
    # With many rows the parts of the year vary enough within one run, and it needs all the work.
    share = min(1, ROWS_OF_FULL_ROUNDS / len(free))
    drafts = [_recreated(draft, free, math.inf, random) or draft for _run in range(ROUNDS[0][0])]
    for done, (most, hot, cold) in enumerate(ROUNDS):
        kept = sorted(drafts, key=Draft.lole)[: math.ceil(share * most)]
        run = partial(_run, free, random, work / len(kept), hot, cold)
        with stage(done / len(ROUNDS), (done + 1) / len(ROUNDS)):
            drafts = map_in_stages(run, kept)
    return tuple(min(drafts, key=Draft.lole).starts)


def _run(
    free: Sequence[int], random: Random, work: float, hot: float, cold: float, draft: Draft
) -> Draft:
    best, begun = draft, draft.risk.work
    lole = least = draft.lole()
    while (done := (draft.risk.work - begun) / work) < 1:
        tick(done)
        temperature = lole / len(free) * hot * (cold / hot) ** done
        limit = lole - temperature * math.log1p(-random.random())
        if changed := _recreated(draft, _ruin(draft, free, random), limit, random):
            draft, lole = changed, changed.lole()
            best, least = (draft, lole) if lole < least else (best, least)
    return best


def _ruin(draft: Draft, free: Sequence[int], random: Random) -> list[int]:
    """The rows to lift: a few close to one or two, which are more often large ones."""
    chosen: dict[int, None] = {}
    odds = [draft.sizes[row] ** 0.7 + 1e-9 for row in free]
    for centre in random.choices(free, odds, k=random.randint(1, 2)):
        start, own = draft.starts[centre], draft.overhauls[centre]
        mates = [row for crew in own.crews for row in draft.bookings.rows_of.get(crew, ())]
        reach = random.randrange(3) + (own.weeks if mates else 0)
        first, last = start - reach, start + own.weeks + reach
        near = [
            row
            for row in (mates if mates and random.random() < 0.5 else free)
            if first - draft.overhauls[row].weeks < draft.starts[row] < last
        ]
        chosen |= dict.fromkeys(
            [centre, *random.sample(near, min(len(near), random.randint(1, 6)))]
        )
        draft.risk.work += 10 + len(free) / 10
    return list(chosen)


def _recreated(draft: Draft, rows: Sequence[int], limit: float, random: Random) -> Draft | None:
    """A copy with the rows put back, each where it adds least; None if the LOLE passes the limit.
    Their order is blurred, and the first may take a lesser place, or nothing would change."""
    blur = random.choice((0.3, 1.0, 3.0))
    rows = sorted(rows, key=lambda row: -draft.sizes[row] * math.exp(blur * random.random()))
    draft = draft.copy()
    draft.lift(rows)
    lole = draft.lole()
    for done, row in enumerate(rows):
        starts, added = draft.options(row)
        if not len(starts):
            return None
        rank = 0 if done else min(int(random.expovariate(1)), len(starts) - 1)
        at = added.argsort(kind="stable")[rank] if rank else added.argmin()
        if (lole := lole + added[at]) > limit:
            return None
        draft.put(row, int(starts[at]))
    return draft
