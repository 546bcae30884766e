from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from engine.core.problems import InputError
from engine.report.sections.ageing import describe_ageing
from engine.study.ageing import analyse_register
from engine.study.causes import causes_of
from engine.study.file import decode_study, encode_study
from engine.study.kinds.register import AssetRegister, RegisterTable
from engine.study.model import Study
from tests.simulated_register import simulated_register


def register(*rows, **settings):
    table = RegisterTable.from_rows(("installed", "ended", "cause", "count"), rows)
    return AssetRegister(table=table, **{"as_of": date(2020, 12, 31), **settings})


SMALL = (
    ("2000-01-01", "2012-05-01", "Wear", 1),
    ("2001-01-01", "2018-05-01", "wear", 2),
    ("2003-01-01", "2010-05-01", "Storm", 1),
    ("2003-01-01", "2011-05-01", "", 1),
    ("2000-06-01", "", "", 20),
)


def codes(data):
    return {problem.code for problem in analyse_register(data).warnings}


@pytest.mark.parametrize(("method", "error"), [("mle", 0.02), ("km", 0.06)])
def test_known_parameters_are_recovered_despite_late_entry_and_under_reporting(method, error):
    data = simulated_register(100_000, seed=3, reporting_rate=0.5).changed(method=method)
    law = analyse_register(data).law
    assert law.weibull.shape == pytest.approx(3.0, rel=error)
    assert law.weibull.scale == pytest.approx(35.0, rel=error)
    assert law.random_rate == pytest.approx(0.006, rel=0.05)


def test_ignoring_either_assumption_overstates_life():
    data = simulated_register(20_000, seed=4, reporting_rate=0.5)
    lives = [
        analyse_register(one).law.weibull.life(0.1)
        for one in (data, data.changed(records_from=None), data.changed(reporting_rate=1.0))
    ]
    assert min(lives[1:]) > 1.15 * lives[0]
    assert "records_may_begin_late" in codes(data.changed(records_from=None))


def test_an_as_of_date_long_after_the_last_entry_is_questioned():
    data = simulated_register(900, seed=4)
    assert codes(data) == set()
    assert codes(data.changed(as_of=date(2028, 1, 1))) == {"as_of_may_be_late"}


def test_the_fit_maximises_the_weighted_likelihood():
    result = analyse_register(simulated_register(400, seed=5, reporting_rate=0.6))
    sample = result.fleet.sample

    def cost(logs):
        shape, scale = np.exp(logs)
        log_hazard = np.log(shape / scale * (sample.time[sample.failed] / scale) ** (shape - 1))
        added = (sample.time / scale) ** shape - (sample.entry / scale) ** shape
        return sample.weights @ added - log_hazard.sum() / 0.6

    best = np.exp(minimize(cost, [1, 3], method="Nelder-Mead", tol=1e-10).x)
    assert (result.law.weibull.shape, result.law.weibull.scale) == pytest.approx(best, rel=1e-6)


def test_under_reporting_moves_the_bounds_but_does_not_narrow_them():
    whole = analyse_register(register(*SMALL)).bounds
    half = analyse_register(register(*SMALL, reporting_rate=0.5)).bounds
    assert half.shape() == pytest.approx(whole.shape())
    assert half.cumulative_hazard(15) == pytest.approx(2 * np.array(whole.cumulative_hazard(15)))
    assert half.life(1 - 0.9**2) == pytest.approx(np.array(whole.life(0.1)))


def test_bounds_hold_the_truth_about_nine_times_in_ten():
    from engine.life.ageing import AgeingLaw
    from engine.life.weibull import Weibull

    truth, held = AgeingLaw(Weibull(3.0, 35.0), 0.006), []
    for seed in range(100):
        result = analyse_register(simulated_register(300, seed, reporting_rate=0.7))
        forecast = [bound[0] for bound in result.forecast_bounds]
        pairs = [
            (result.bounds.shape(), 3.0),
            (result.bounds.scale(), 35.0),
            (forecast, result.fleet.expected_failures(truth, 1)[0]),
        ]
        held.append([low < value < high for (low, high), value in pairs])
    assert np.mean(held, axis=0) == pytest.approx([0.9] * 3, abs=0.075)  # 2.5 standard errors


def test_a_count_is_that_many_rows_and_blank_rows_are_nothing():
    spelt_out = [(*row[:3], 1) for row in SMALL for _ in range(row[3])]
    spelt_out.insert(1, ("",) * 4)
    one, other = (analyse_register(register(*rows)) for rows in (SMALL, spelt_out))
    assert one.law.weibull.scale == pytest.approx(other.law.weibull.scale)
    assert one.forecast == pytest.approx(other.forecast)


@pytest.mark.parametrize(
    ("cause", "ageing"),
    [
        *(("Wear-out", True), ("stress CORROSION cracking", True), ("자연열화", True)),
        *(("설비열화", True), ("비열화", False), ("non-aging", False), ("damaging wind", False)),
    ],
)
def test_causes_are_classed_by_their_words(cause, ageing):
    assert AssetRegister().is_ageing(cause) == ageing


def test_a_code_must_stand_whole():
    register = AssetRegister(ageing_words=("1", "C2", "A"))
    causes = ("1", "12", "21", "1 - rust", "C2", "C20", "A", "Animal", "type a")
    assert [*filter(register.is_ageing, causes)] == ["1", "1 - rust", "C2", "A", "type a"]


def test_ticks_win_over_words_and_are_saved():
    data = register(*SMALL).with_cause("storm", True).with_cause("WEAR", False)
    data = decode_study(encode_study(Study().put(data))).only(AssetRegister)
    assert [(c.name, c.is_ageing, c.failures) for c in causes_of(data)] == [
        ("Wear", False, 3),
        ("Storm", True, 1),
    ]
    assert analyse_register(data).fleet.random_failures == 3


@pytest.mark.parametrize(
    ("row", "column", "code"),
    [
        (("2005-01-01", "2004-01-01", "wear"), "ended", "end_before_installation"),
        (("2005-01-01", "2021-01-01", "wear"), "ended", "after_as_of"),
        (("2021-01-01", "", ""), "installed", "after_as_of"),
        (("2005-01-01", "", "wear"), "ended", "cause_without_end"),
        (("2005-01-01", "2005-01-01", "wear"), "ended", "failure_at_zero"),
        (("soon", "", ""), "installed", "not_a_date"),
    ],
)
def test_bad_input_is_marked_in_its_cell(row, column, code):
    data = register(*SMALL, ("",) * 4, (*row, 1))
    assert [(p.place.row, p.place.column, p.code) for p in data.problems(Study())] == [
        (6, column, code)
    ]
    with pytest.raises(InputError):
        analyse_register(data)


def test_the_as_of_day_itself_and_a_random_failure_on_arrival_are_allowed():
    rows = [("2020-12-31 14:00", "", "", 1), ("2005-01-01", "2005-01-01", "dropped", 1)]
    assert analyse_register(register(*SMALL, *rows)).fleet.random_failures == 2


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (register(), "no_failure"),
        (register(*SMALL[2:]), "no_ageing_failure"),
        (register(*SMALL, records_from=date(2021, 1, 1)), "records_after_as_of"),
        (register(method="typed"), "no_line"),
        (register(SMALL[0], SMALL[4], method="km"), "too_few_points"),
    ],
)
def test_refusals(data, code):
    assert [problem.code for problem in describe_ageing(Study(), data).problems] == [code]


def test_warnings_say_what_was_assumed_or_left_out():
    assert codes(register(*SMALL)) == {"few_failures"}
    assert "no_survivors" in codes(register(*SMALL[:4]))
    assert {"survivors_estimated", "survivors_replaced"} < codes(register(*SMALL, fleet_size=99.0))
    assert "ended_before_records" in codes(register(*SMALL, records_from=date(2011, 1, 1)))
    assert "no_young_assets" in codes(register(*SMALL, records_from=date(2011, 1, 1)))
    retired = ("2000-01-01", "2010-01-01", "Retired", 1)
    assert "retirement_as_failure" in codes(register(*SMALL, retired))
    assert "unused_ageing_word" in codes(register(*SMALL, ageing_words=("wear", "rsut")))


def test_each_variant_is_the_analysis_with_that_assumption():
    data = register(*SMALL[:3], fleet_size=100.0, reporting_rate=0.5, records_from=date(2005, 1, 1))
    variants = {variant.label: variant for variant in analyse_register(data).variants}
    for label, change in {
        "Growth of 1% a month": {"monthly_growth": 0.01},
        "Reporting rate 100%": {"reporting_rate": 1.0},
        "Fleet of 80": {"fleet_size": 80.0},
    }.items():
        other = analyse_register(data.changed(**change))
        assert variants[label].law == other.law
        assert variants[label].next_year == other.forecast[0]


def test_the_finding_follows_the_bounds():
    def finding(data):
        return describe_ageing(Study(), data).findings[0].text

    assert finding(simulated_register(2000, 1)).startswith("The fleet ages")
    assert "cannot tell yet" in finding(simulated_register(300, 1, shape=1.0))
    assert "rarer with age" in finding(simulated_register(2000, 1, shape=0.5))


DAYS = st.sampled_from(["1900-01-01", "2000-01-01", "2000-01-02", "2011-01-01", "2020-12-31"])
LIFE = st.tuples(
    DAYS, DAYS, st.sampled_from(["wear", "wear", "storm", "", None]), st.sampled_from([1, 1e9])
)


@given(
    st.lists(LIFE, max_size=6),
    st.fixed_dictionaries(
        {
            "method": st.sampled_from(["mle", "km", "typed"]),
            "records_from": st.sampled_from([None, date(2011, 1, 1), date(2020, 12, 30)]),
            "reporting_rate": st.sampled_from([1.0, 0.5, 1e-6]),
            "fleet_size": st.sampled_from([None, None, 1.0, 1e9]),
            "monthly_growth": st.sampled_from([1e-9, 0.01, 1.0]),
            "shape": st.sampled_from([0.001, 2.0, 5000.0]),
            "scale_years": st.sampled_from([1e-3, 20.0, 1e9]),
        }
    ),
)
def test_any_register_gives_a_finding_or_a_refusal(lives, settings):
    rows = [
        (min(one, other), "" if cause is None else max(one, other), cause, count)
        for one, other, cause, count in lives
    ]
    section = describe_ageing(Study(), register(*rows, **settings))
    assert bool(section.findings) != any(problem.is_error for problem in section.problems)


def test_a_cause_that_is_no_failure_counts_as_a_retirement():
    data = simulated_register(2000, 1)
    causes = data.table.texts("cause")
    cleared = data.table.with_values(cause=np.where(causes == "lightning", "", causes))
    classed = analyse_register(data.with_cause("Lightning", False, is_failure=False))
    assert classed.law == analyse_register(data.changed(table=cleared)).law
    assert classed.law.random_rate == 0 < analyse_register(data).law.random_rate


def test_the_forecasts_range_is_for_the_count():
    table = RegisterTable.from_rows(("installed", "count"), [("2020-01-01", 100_000)])
    typed = {"method": "typed", "shape": 3.0, "scale_years": 1e6, "random_rate": 1.79e-4}
    count = analyse_register(AssetRegister(table=table, **typed)).counts[0]
    assert (round(count.expected, 1), count.low, count.high) == (17.9, 11, 25)


def test_the_forecasts_range_holds_the_count_of_simulated_fleets():
    random, held = np.random.default_rng(0), []
    for seed in range(40):
        result = analyse_register(simulated_register(500, seed))
        ages, count = result.fleet.serving_age, result.counts[0]
        chance = -np.expm1(-0.006 - ((ages + 1) / 35) ** 3 + (ages / 35) ** 3)
        drawn = random.binomial(result.fleet.serving_count.astype(int), chance, (200, len(ages)))
        held.append(np.mean((count.low <= drawn.sum(1)) & (drawn.sum(1) <= count.high)))
    assert 0.89 < np.mean(held) < 0.96


@pytest.mark.parametrize("size", [1e-9, 1e17, 1e300])
def test_an_impossible_fleet_is_refused(size):
    with pytest.raises(InputError, match="fleet size from 1"):
        analyse_register(simulated_register(200, 1).changed(fleet_size=size))
