import numpy as np
import pytest
from scipy import stats

from engine.life.law import HazardLaw
from engine.life.likelihood import fit_likelihood
from engine.life.repaired.forecast import failures_within, mtbf_bounds
from engine.life.repaired.mean_cumulative import mean_cumulative
from engine.life.repaired.process import Process
from engine.life.weibull import Weibull
from engine.report.repaired.records import describe_repaired_records
from engine.report.repaired.shapes import ageing_finding, what_ages
from engine.study.kinds.life import FitSettings, LifeData, LifeTable
from engine.study.model import Study
from engine.study.repaired import Equipment, analyse_repaired, shapes_of


def simulated(random, line, start, end, whole=False):
    low, high = line.cumulative_hazard(start), line.cumulative_hazard(end)
    system = np.repeat(np.arange(len(end)), random.poisson(high - low))
    age = line.scale * random.uniform(low[system], high[system]) ** (1 / line.shape)
    age = np.ceil(age) if whole else age
    order = np.lexsort((age, system))
    return Process(start, end, system[order], age[order])


def staggered(seed):
    random = np.random.default_rng(seed)
    start = random.integers(0, 8, 9) * (random.random(9) < 0.5) * 1.0
    return simulated(random, Weibull(1.5, 8), start, start + random.integers(1, 25, 9), True)


@pytest.mark.parametrize("seed", range(5))
def test_the_mean_and_its_variance_follow_their_definition(seed):
    process = staggered(seed)
    amount = np.random.default_rng(seed).normal(50, 40, process.failures)
    found = mean_cumulative(process, process.system, process.age, amount)
    mean, terms = 0.0, np.zeros(len(process.end))
    for at, age in enumerate(found.ages):
        watched = (process.start < age) & (age <= process.end)
        own = np.bincount(process.system, amount * (process.age == age), len(watched))
        mean += own.sum() / watched.sum()
        terms += watched * (own - own.sum() / watched.sum()) / watched.sum()
        assert found.mean[at] == pytest.approx(mean)
        assert found.standard_error[at] == pytest.approx(np.sqrt(terms @ terms), abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_runs_with_tied_failures_give_the_process_and_its_fit_back(seed):
    process = staggered(seed)
    runs = process.runs()[0]
    again = Process.chained(runs.entry, runs.time, runs.failed)
    assert (runs.entry < runs.time).all()
    assert again.exposure == pytest.approx(process.exposure)
    assert again.age.tolist() == process.age.tolist()
    full, short = (fit_likelihood(sample).weibull for sample in (runs, process.condensed()))
    assert (short.shape, short.scale) == pytest.approx((full.shape, full.scale), rel=1e-6)


def test_one_system_has_the_closed_form_of_crow():
    ages = np.array([120.0, 410, 660, 790, 880, 950])
    process = Process(np.zeros(1), np.array([1000.0]), np.zeros(6, int), ages)
    result = analyse_repaired(Equipment(process, process.end, "h", 100.0), FitSettings())
    shape = 6 / np.log(1000 / ages).sum()
    assert result.shape.line.shape == pytest.approx(shape)
    assert result.present.value == pytest.approx(1000 / (6 * shape))
    assert result.average.value == pytest.approx(1000 / 6)


def test_counts_and_constant_rates_match_scipy():
    certain = failures_within(HazardLaw.certain(Weibull(1, 1)), np.zeros(1), 17.9, 0.9)
    assert (certain.low, certain.high) == (11, 25)
    unsure = failures_within(HazardLaw.constant_rate(4, 2.0), np.zeros(3), 1.0, 0.9)
    assert unsure.expected == pytest.approx(6.75)
    assert (unsure.low, unsure.high) == stats.nbinom(4.5, 2 / 5).interval(0.9)
    low, high = mtbf_bounds(np.array([0, 5]), np.array([100.0, 100.0]), 0.9)
    assert low == pytest.approx(200 / stats.chi2.ppf(0.95, [2, 12]))
    assert high == pytest.approx([np.inf, 200 / stats.chi2.ppf(0.05, 10)])


def test_the_ranges_hold_the_truth_about_as_often_as_they_say():
    random, line, end = np.random.default_rng(3), Weibull(1.8, 400), np.array([700.0, 900, 1200])
    coming = (line.cumulative_hazard(end + 365) - line.cumulative_hazard(end)).sum()
    held = []
    for _ in range(80):
        equipment = Equipment(simulated(random, line, 0 * end, end), end, "days", 365.0)
        result = analyse_repaired(equipment, FitSettings(bounds="fisher"))
        low, high = result.present.bounds
        chance = stats.poisson(coming).cdf([result.next_year.low - 1, result.next_year.high])
        held.append((low < 1 / line.hazard(end).mean() < high, chance[1] - chance[0]))
    assert np.mean(held, axis=0) == pytest.approx([0.9, 0.91], abs=0.07)


def test_what_ages_names_the_one_that_does():
    random, end = np.random.default_rng(0), np.full(4, 1000.0)
    lines = {"Fan": Weibull(1, 200), "Mill": Weibull(3, 500), "Valve": Weibull(1, 1e7)}
    shapes = shapes_of({k: simulated(random, v, 0 * end, end) for k, v in lines.items()}, 0.9)
    assert ageing_finding(shapes).text == "These age: Mill. It cannot be told yet for Fan, Valve."
    assert list(what_ages(shapes, opens=True).opens) == ["Mill", "Fan", "Valve"]


def test_repaired_records_show_an_mtbf_and_no_life():
    table = LifeTable.of(time=[100, 500, 700, 1000], state="FFFS", entry=[0, 100, 500, 700])
    data = LifeData(table=table, repaired=True, present_ages=(1000.0,))
    section = describe_repaired_records(Study(), data)
    facts = {fact.label: fact.value for fact in section.blocks[1].facts}
    assert facts["Average MTBF"] == "333 h (129 to 1,220)"
    assert not any("life" in label.lower() or "B10" in label for label in facts)
    assert section.blocks[0].y.scale == "linear"


@pytest.mark.parametrize("ages", [[31.0], [31.0, 50.0, 58.0]])
def test_a_forecast_far_beyond_the_records_stays_inside_its_range(ages):
    process = Process(np.zeros(1), np.array([60.0]), np.zeros(len(ages), int), np.array(ages))
    result = analyse_repaired(Equipment(process, process.end, "days", 365.0), FitSettings())
    assert result.next_year.low < result.next_year.expected < result.next_year.high
    assert "beyond_the_records" in [one.code for one in result.doubts]


def test_a_trend_that_comes_only_from_pooling_is_not_reported_as_one():
    random, end = np.random.default_rng(1), np.repeat([200.0, 1000.0], 20)
    system = np.repeat(np.arange(40), 10)  # the short-lived fail five times as often
    ages = np.sort(random.random((40, 10))).ravel() * end[system]
    unlike, ageing = (
        Process(0 * end, end, system, ages),
        simulated(random, Weibull(2, 200), 0 * end, end),
    )
    results = [
        analyse_repaired(Equipment(one, end, "h", None), FitSettings()) for one in (unlike, ageing)
    ]
    assert [one.shape.verdict for one in results] == ["improves", "ages"]
    assert [one.is_trend_spurious for one in results] == [True, False]
