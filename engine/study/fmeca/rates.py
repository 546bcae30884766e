"""How often a linked row has failed, and how often it is expected to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from zlib import crc32

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem
from engine.core.progress import tick
from engine.life.law import HazardLaw
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.life import LifeData
from engine.study.links.lives import life_of
from engine.study.model import Item

RANGE = (0.05, 0.95)
DRAWS = 2000


@dataclass(frozen=True, eq=False)
class Observed:
    """Each linked row's failures a calendar year, with Poisson's exact range."""

    failures: Floats
    rate: Floats
    low: Floats
    high: Floats
    refusals: dict[str, Problem]  # by data set


def linked_rows(table: FmecaTable, sources: tuple[Item, ...]) -> Iterator[tuple[Item, Ints]]:
    links, link_of_row = table.cells("source").categories
    for source in sources:
        tick()
        yield source, np.flatnonzero(link_of_row == links.index(source.id))


def observed_rates(table: FmecaTable, sources: tuple[Item, ...]) -> Observed:
    failures, years = np.full((2, len(table)), np.nan)
    refusals = {}
    for source, rows in linked_rows(table, sources):
        try:
            life = life_of(source)
        except InputError as error:
            refusals[source.id] = error.problem
        else:
            failures[rows], years[rows] = life.failures, life.years or np.nan
    if np.isnan(years).all():
        return Observed(failures, years, years, years, refusals)
    from scipy.special import gammaincinv

    share = table.numbers("running_share")
    per_year = np.where((share > 0) & (share <= 1), share, np.nan) / years
    low = np.where(failures == 0, 0, gammaincinv(failures, RANGE[0]))
    high = gammaincinv(failures + 1, RANGE[1])
    return Observed(failures, failures * per_year, low * per_year, high * per_year, refusals)


@dataclass(frozen=True, eq=False)
class Ages:
    """Each row's age, or those of its several units. NaN is an age that is not known."""

    own: Floats
    of_units: Mapping[int, Floats]  # by row

    def __getitem__(self, rows: Ints) -> "Ages":
        several = enumerate(rows.tolist() if self.of_units else ())
        return Ages(
            self.own[rows], {at: self.of_units[r] for at, r in several if r in self.of_units}
        )

    @property
    def oldest(self) -> Floats:
        oldest = self.own.copy()
        oldest[list(self.of_units)] = [np.fmax.reduce(ages) for ages in self.of_units.values()]
        return oldest


@dataclass(frozen=True, eq=False)
class Forecast:
    """A unit's failures to expect from a data set's law. Ages and spans are in the law's years."""

    law: HazardLaw
    is_repaired: bool
    nodes: Ints
    factors: Floats

    def mean(self, age: Ages, span: Floats) -> Floats:
        if self.is_repaired:
            return np.asarray(self._by_node(age, span) @ self.law.weights)
        return np.asarray(span * self._renewals().mean())

    def draws(self, age: Ages, span: Floats) -> Floats:
        """A row for each age."""
        if self.is_repaired:
            return self._by_node(age, span)[:, self.nodes] * self.factors
        return span[:, None] * self._renewals()

    def range(self, age: Ages, span: Floats) -> Floats:
        """The low ends, and the high."""
        if not self.is_repaired:
            return np.outer(np.quantile(self._renewals(), RANGE), span)
        ends = [round(share * DRAWS) for share in RANGE]
        return np.sort(self.draws(age, span), axis=1)[:, ends].T

    def _by_node(self, ages: Ages, span: Floats) -> Floats:
        """A row's units share one law, so they are averaged before it is drawn."""
        failures = self._from_age(ages.own, span)
        for row, own in ages.of_units.items():
            failures[row] = self._from_age(own, np.full(len(own), span[row])).mean(axis=0)
        return failures

    def _from_age(self, age: Floats, span: Floats) -> Floats:
        """H(age + span) − H(age). With no age, the mean rate up to the oldest age on record."""
        law = self.law
        known = law.by_node(np.nan_to_num(age) + span) - law.by_node(np.nan_to_num(age))
        return np.where(
            np.isnan(age)[:, None], np.outer(span, law.by_node(law.unit) / law.unit), known
        )

    def _renewals(self) -> Floats:
        """A part that is replaced fails once in each mean life, η Γ(1 + 1/β)."""
        from scipy.special import gammaln

        shape, level = self.law.shapes[self.nodes], self.law.levels[self.nodes]
        with np.errstate(divide="ignore"):
            log_rate = (level + np.log(self.factors)) / shape - gammaln(1 + 1 / shape)
        return np.asarray(np.exp(np.minimum(log_rate, 300)) / self.law.unit)


@remembered(size=256)
def forecast_of(source: Item) -> Forecast:
    """Raises InputError where the records give no law. Data sets are drawn independently."""
    law = life_of(source).law
    random = np.random.default_rng(crc32(law.levels.round(6).tobytes()))
    is_repaired = isinstance(source, LifeData) and source.repaired
    return Forecast(law, is_repaired, *law.draw(DRAWS, random))
