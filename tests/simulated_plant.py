"""Made-up power stations whose true costs are known, and the outage logs that they would keep."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

YEAR, START, TODAY = 8760.0, datetime(2011, 1, 1), 4.0
OVERHAUL_HOURS, MINOR_HOURS, CAPACITY = 45 * 24, 12 * 24, 500
CYCLES = np.arange(1, 6.5, 0.5)
AGES = np.linspace(0, 14 * YEAR, 6000)  # service hours
BREAKS = ("early failures", "half restored", "late ageing", "many rare subsystems")


@dataclass
class Subsystem:
    name: str
    hazard: np.ndarray  # cumulative, at AGES
    repair_hours: float

    def expected(self, first, last):
        return np.interp(last, AGES, self.hazard) - np.interp(first, AGES, self.hazard)


@dataclass
class Station:
    subsystems: list
    units: int
    years: int
    overhaul_cost: float
    failure_cost: float
    mwh_cost: float
    kept_age: float = 0.0  # the share of its age that an overhaul leaves

    def service_hours(self, cycle):
        """In one cycle, with a minor inspection every four years."""
        return (cycle * YEAR * (1 - MINOR_HOURS / TODAY / YEAR) - OVERHAUL_HOURS) * 0.99

    def age_after_overhaul(self, cycle):
        return self.service_hours(cycle) * self.kept_age / (1 - self.kept_age)

    def true_cost(self, cycle):
        first, hourly = self.age_after_overhaul(cycle), self.mwh_cost * CAPACITY
        failures = sum(
            one.expected(first, first + self.service_hours(cycle))
            * (self.failure_cost + hourly * one.repair_hours)
            for one in self.subsystems
        )
        return (self.overhaul_cost + hourly * OVERHAUL_HOURS + failures) / cycle

    def rows(self, random, cycle=TODAY):
        """Unit, start and end in hours, type and subsystem. The log opens in mid-cycle."""
        found = []
        for unit in range(self.units):
            begun = -cycle * YEAR * (unit + random.uniform(0.2, 0.8)) / self.units
            while begun < self.years * YEAR:
                found += [(f"Unit {unit + 1}", *row) for row in self._cycle(random, begun, cycle)]
                begun += cycle * YEAR
        return sorted(
            (row for row in found if row[1] >= 0 and row[2] <= self.years * YEAR),
            key=lambda row: row[1],
        )

    def _cycle(self, random, begun, cycle):
        first, stops = self.age_after_overhaul(cycle), []
        for one in self.subsystems:
            level = np.interp(first, AGES, one.hazard)
            due = one.expected(first, first + cycle * YEAR)
            ages = np.interp(level + due * random.random(random.poisson(due)), one.hazard, AGES)
            hours = np.maximum(one.repair_hours * random.gamma(4, 0.25, len(ages)), 1)
            stops += [(a - first, h, "forced", one.name) for a, h in zip(ages, hours, strict=True)]
        stops.append((self.service_hours(cycle) / 2, MINOR_HOURS, "planned", ""))
        clock = begun + OVERHAUL_HOURS
        yield begun, clock, "overhaul", ""
        for age, hours, kind, name in sorted(stops):
            if clock + age + hours >= begun + cycle * YEAR:
                break
            yield clock + age, clock + age + hours, kind, name
            clock += hours

    def csv(self, random):
        lines = [
            f"{unit},{CAPACITY},{moment(start)},{moment(end)},{kind},{name}"
            for unit, start, end, kind, name in self.rows(random)
        ]
        return "\n".join(["unit,capacity_mw,start,end,type,subsystem", *lines]) + "\n"

    def options(self):
        return [
            *("--from", moment(0)[:10], "--to", moment(self.years * YEAR)[:10]),
            *("--overhaul-cost", str(self.overhaul_cost), "--failure-cost", str(self.failure_cost)),
            *("--mwh-cost", str(self.mwh_cost)),
        ]


def moment(hours):
    return (START + timedelta(hours=float(hours))).strftime("%Y-%m-%d %H:%M")


def power_law(name, shape, failures, repair_hours):
    """With so many failures in today's cycle."""
    return Subsystem(name, failures * (AGES / (0.95 * TODAY * YEAR)) ** shape, repair_hours)


def random_station(random, broken=""):
    """2 to 4 units, 9 to 12 years, and 3 to 6 subsystems, each of which ages with chance 1/2."""

    def spread(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def subsystem(name, fewest, most):
        shape = random.uniform(1.5, 3.5) if random.random() < 0.5 else random.uniform(0.8, 1.1)
        return power_law(name, shape, spread(fewest, most), spread(8, 150))

    subsystems = [subsystem(f"S{at + 1}", 0.5, 5) for at in range(random.integers(3, 7))]
    station = Station(
        subsystems,
        int(random.integers(2, 5)),
        int(random.integers(9, 13)),
        spread(1000, 8000),
        spread(200, 2000),
        spread(0.001, 0.015),
    )
    if broken == "early failures":
        subsystems[0].hazard += 1.5 * -np.expm1(-AGES / 400)
    elif broken == "half restored":
        station.kept_age = 0.5
        for one in subsystems:
            one.hazard *= one.expected(0, TODAY * YEAR) / one.expected(TODAY * YEAR, 8 * YEAR)
    elif broken == "late ageing":
        subsystems.append(Subsystem("Late", np.maximum(AGES / YEAR - TODAY, 0) ** 2 * 2, 100))
    elif broken == "many rare subsystems":
        subsystems += [power_law(f"R{at}", 1, 0.15, spread(8, 150)) for at in range(60)]
    return station


def follow_advice(station, recommended):
    """The regret of the advice and of changing nothing, and the true saving."""
    costs = station.true_cost(CYCLES)
    today, advised = station.true_cost(TODAY), station.true_cost(recommended["cycle_years"])
    return advised / costs.min() - 1, today / costs.min() - 1, today - advised
