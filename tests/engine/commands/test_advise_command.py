import json

import numpy as np
import pytest
from scipy import integrate, stats

from engine.study.file import open_study
from engine.study.maintenance.advice import advise_plan
from main import main
from tests.benchmarks.bench_advice import trial
from tests.simulated_plant import AGES, YEAR, Station, Subsystem, moment, power_law

COSTS = ("--overhaul-cost", 1000, "--failure-cost", 400, "--mwh-cost", 0.01)
HEADER = "unit,capacity_mw,start,end,type,subsystem\n"
PERIOD = ("--from", moment(0)[:10], "--to", moment(8 * YEAR)[:10])
FAILURES = {"Boiler": (20_000, 27_000, 31_000, 33_000), "": (9_000,)}  # ages, in each cycle
TWICE_A_YEAR = "".join(
    f"B,100,{moment(at)},{moment(at + 200)},overhaul,\n" for at in range(0, 60_000, 4380)
)


def by_hand(kind="overhaul", cycles=2):
    """One unit of 100 MW, overhauled for 1,000 h every four years. A failure takes 20 h."""
    rows = []
    for begun in np.arange(cycles) * 4 * YEAR:
        rows.append((begun, begun + 1000, kind, ""))
        ages = sorted((age, name) for name, own in FAILURES.items() for age in own)
        for done, (age, name) in enumerate(ages):
            start = begun + 1000 + age + 20 * done
            rows.append((start, start + 20, "forced", name))
    return HEADER + "".join(f"A,100,{moment(a)},{moment(b)},{k},{n}\n" for a, b, k, n in rows)


def expected_failures(ages, cycle):
    """Of the two cycles of `by_hand`, by direct integration of the law."""
    r, ran = 2 * len(ages), 4 * YEAR - 1100

    def density(beta):
        fit = beta**r * np.prod(np.array(ages) / ran) ** (2 * beta)
        return fit * stats.lognorm.pdf(beta, 0.6, scale=1.5)

    mean = integrate.quad(lambda b: density(b) * (r + 0.5) / 2 * (cycle / 4) ** b, 0, 20)[0]
    return mean / integrate.quad(density, 0, 20)[0]


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def simulated(write, subsystems, units=4, seed=0):
    station = Station(subsystems, units, 12, 3000, 500, 0.005)
    return write("log.csv", station.csv(np.random.default_rng(seed))), *station.options()


def test_every_cycle_costs_what_the_law_gives_by_hand(answer, write):
    result = answer("advise", write("log.csv", by_hand()), *PERIOD, *COSTS)
    assert (result["today_cycle_years"], result["longest_cycle_years"]) == (4, 6)
    assert [one["cycle_years"] for one in result["cycles"]] == [*np.arange(1, 6.5, 0.5)]
    for one in result["cycles"]:
        cycle = one["cycle_years"]
        failures = sum(expected_failures(ages, cycle) for ages in FAILURES.values())
        assert one["failures_per_year"] == pytest.approx(failures / cycle, rel=1e-4)
        assert one["annual_cost"] == pytest.approx((2000 + 420 * failures) / cycle, rel=1e-4)
    assert result["recommended"]["annual_cost"] == min(o["annual_cost"] for o in result["cycles"])
    assert [one["name"] for one in result["subsystems"]] == ["Boiler", "No subsystem named"]
    assert "few_failures" in codes(result)


def test_the_reply_gives_what_changes_and_where_it_breaks_even(answer, write):
    log = write("log.csv", by_hand())
    asked = answer("advise", log, *PERIOD, *COSTS, "--ask", 5)["asked"]
    hours = 1000 / 5 - 1000 / 4 + 20 * asked["extra_failures_per_year"]
    assert asked["extra_lost_mwh"] == pytest.approx(100 * hours, rel=1e-4)
    assert asked["eaf_change"] == pytest.approx(-hours / YEAR, rel=1e-4)
    even = ("--overhaul-cost", asked["break_even_overhaul_cost"], *COSTS[2:])
    again = answer("advise", log, *PERIOD, *even, "--ask", 5)["asked"]
    assert (again["saving"], again["answer"]) == (pytest.approx(0, abs=1e-6), "too_close")
    dear = answer("advise", log, *PERIOD, *COSTS[:2], "--failure-cost", 9000, "--ask", 5)
    assert dear["asked"]["answer"] == "no"


@pytest.mark.parametrize(("years", "reply"), [(5, "yes"), (6, "yes"), (8, "no")])
def test_a_plant_that_does_not_age_lengthens_by_one_step(answer, write, years, reply):
    result = answer("advise", *simulated(write, [power_law("A", 1, 8, 20)]), "--ask", years)
    assert (result["recommended"]["cycle_years"], result["recommended"]["verdict"]) == (6, "change")
    assert result["asked"]["answer"] == reply
    assert {"beyond_the_records", "at_longest_cycle", "unknown_ages"} <= codes(result)


@pytest.mark.parametrize(("limit", "longest"), [(5, 5), (4.8, 4.8), (3, 4), (9, 6)])
def test_the_users_limit_holds_but_never_below_today(answer, write, limit, longest):
    log = simulated(write, [power_law("A", 1, 8, 20)])
    result = answer("advise", *log, "--longest-cycle", limit)
    assert result["longest_cycle_years"] == result["recommended"]["cycle_years"] == longest
    assert ("today_over_limit" in codes(result)) == (limit == 3)


@pytest.mark.parametrize(
    ("cost", "verdict", "cycle"), [(1800, "keep", 4), (300, "lean", 3.5), (1e5, "change", 6)]
)
def test_the_three_verdicts(answer, write, cost, verdict, cycle):
    options = (*PERIOD, "--overhaul-cost", cost, "--failure-cost", 250, "--mwh-cost", 0.01)
    chosen = answer("advise", write("log.csv", by_hand()), *options)["recommended"]
    assert (chosen["verdict"], chosen["cycle_years"]) == (verdict, cycle)


def test_failures_just_after_overhauls_are_noticed(answer, write):
    early = Subsystem("A", power_law("", 3, 6, 0).hazard + 2 * -np.expm1(-AGES / 300), 20)
    assert "failures_after_overhauls" in codes(answer("advise", *simulated(write, [early])))


def test_dozens_of_rare_subsystems_do_not_outvote_the_log(answer, write):
    rare = [power_law(f"R{at}", 1, 0.15, 20) for at in range(80)]
    result = answer("advise", *simulated(write, rare))
    today = next(one for one in result["cycles"] if one["cycle_years"] == 4)
    assert today["failures_per_year"] == pytest.approx(3, rel=0.15)
    assert result["recommended"]["cycle_years"] == 6
    assert "rare_subsystems_pooled" in codes(result)


@pytest.mark.parametrize(
    ("log", "options", "words", "cycles"),
    [
        (by_hand("planned"), COSTS, "--overhaul-days 30", 0),
        (by_hand("maintenance"), COSTS, "--last-overhaul", 0),
        (by_hand().replace("forced", "planned"), COSTS, "no forced outage", 0),
        (by_hand(cycles=1), COSTS, "--cycle YEARS", 11),
        (by_hand() + TWICE_A_YEAR, COSTS, "more often than once a year", 0),
        (by_hand(), COSTS[2:], "--overhaul-cost", 11),
        (by_hand(), COSTS[:2], "--failure-cost", 11),
        (HEADER + f"A,100,{moment(0)},{moment(50)},forced,\n", COSTS, "less than two years", 0),
    ],
    ids=[
        "unmarked",
        "no overhaul",
        "no failure",
        "one overhaul",
        "too often",
        "no cost",
        "no repair",
        "short",
    ],
)
def test_what_is_missing_is_named_and_no_cycle_is_given(capsys, write, log, options, words, cycles):
    assert main(["advise", str(write("log.csv", log)), *map(str, options), "--json"]) == 1
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert words in printed.err
    assert result["recommended"] is None
    assert len(result["cycles"]) == cycles


def test_the_pieces_of_an_overhaul_are_one(answer, write):
    text = by_hand()
    for begun in (0, 4 * YEAR):
        whole = f"{moment(begun)},{moment(begun + 1000)},overhaul,"
        first = f"{moment(begun)},{moment(begun + 400)},overhaul,"
        text = text.replace(
            whole, f"{first}\nA,100,{moment(begun + 401)},{moment(begun + 1001)},overhaul,"
        )
    found, expected = (answer("advise", write("a.csv", one), *COSTS) for one in (text, by_hand()))
    assert found["today_cycle_years"] == 4
    assert found["cycles"][0]["annual_planned_cost"] == expected["cycles"][0]["annual_planned_cost"]


def test_an_amount_with_a_scale_is_put_in_the_currency(answer, write):
    log, spoken = write("a.csv", by_hand()), ("--overhaul-cost", "10억", *COSTS[2:])
    found = answer("advise", log, *spoken, "--currency", "million won")
    assert found["cycles"] == answer("advise", log, *COSTS)["cycles"]


def test_the_remedies_work(answer, write):
    marked = answer("advise", write("a.csv", by_hand()), *COSTS)["cycles"]
    unmarked = write("b.csv", by_hand("planned"))
    assert answer("advise", unmarked, *COSTS, "--overhaul-days", 30)["cycles"] == marked
    once = answer("advise", write("c.csv", by_hand(cycles=1)), *COSTS, "--cycle", 4)
    assert once["today_cycle_years"] == 4


def test_a_log_with_no_capacity_says_that_energy_is_not_priced(answer, write):
    log = write("log.csv", by_hand().replace("capacity_mw,", "").replace("A,100,", "A,"))
    assert "energy_not_priced" in codes(answer("advise", log, *COSTS))
    rated = answer("advise", log, *COSTS, "--set", "capacity_mw=100")
    assert rated["cycles"] == answer("advise", write("whole.csv", by_hand()), *COSTS)["cycles"]


def test_the_saved_study_gives_the_same_advice(answer, write, tmp_path):
    result = answer(
        "advise", write("log.csv", by_hand()), *COSTS, "--save", tmp_path / "a.plantrel"
    )
    study = open_study(tmp_path / "a.plantrel")
    assert study.followed() is study
    assert advise_plan(study).recommended.annual_cost == result["recommended"]["annual_cost"]


def test_following_the_advice_pays(tmp_path):
    found = trial(40, tmp_path)
    assert found["regret"] <= 0.025 < found["unchanged"]
    assert found["sure"] >= 0.9
    assert found["held"] >= 0.8
