import math

import pytest

from engine.core.resources import RESOURCES
from main import main

MECHANISMS = "component,part,mechanism,a0,a1,a2,restore_a,restore_b\n"
RUNNER = MECHANISMS + "Turbine,Runner,Cavitation,0,0.003,0.0025,1,0\n"
SCENARIOS = "name,pattern,cycle_years,cost_a,cost_b,days_a,days_b,today\n"
MODES = "mode,share,component,needed,installed\n"
HISTORY = "component,part,mechanism,interval_years,state\n"


@pytest.fixture
def command(write):
    def arguments(mechanisms=RUNNER, scenarios=SCENARIOS + "now,A-A,4,160,0\n", **files):
        options = [x for k, text in files.items() for x in (f"--{k}", write(f"{k}.csv", text))]
        return (
            *("maintenance", write("mechanisms.csv", mechanisms), "--failure-cost", 1000),
            *("--scenarios", write("scenarios.csv", scenarios), *options),
        )

    return arguments


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_one_mechanism_and_one_scenario_give_the_closed_forms(answer, command):
    result = answer(*command())
    now, best = result["scenarios"][0], result["recommended"]
    assert now["failures_per_year"] == pytest.approx(0.003 + 0.0025 * 4)
    assert now["annual_cost"] == pytest.approx(40 + 13)
    assert now["min_reliability"] == pytest.approx(math.exp(-0.052))
    assert now["cput_as_printed"] == pytest.approx(now["cput"] * 4 / 30)
    assert now["best_cycle_by_annual_cost"] == best["cycle_years"] == pytest.approx(8)
    assert best["saving"] == pytest.approx(10)
    assert best["limiting_mechanisms"][0]["mechanism"] == "Cavitation"
    assert not result["warnings"]


def test_lost_production_is_added_to_every_cost(answer, command):
    scenarios = SCENARIOS + "now,A-B-A,4,160,20,80,10\n"
    production = ("--capacity", 100, "--utilisation", 0.5, "--margin", 0.001, "--repair-days", 50)
    now = answer(*command(scenarios=scenarios), *production)["scenarios"][0]
    assert now["annual_planned_cost"] == pytest.approx((180 + 90 * 1.2) / 4)
    assert now["annual_failure_cost"] == pytest.approx(0.013 * (1000 + 50 * 1.2))
    assert now["planned_days_per_year"] == 22.5
    assert codes(answer(*command(), "--capacity", 100)) == {"production_incomplete"}
    assert codes(answer(*command(), *production)) == {"no_outage_days"}


@pytest.mark.parametrize(
    ("rows", "today"),
    [
        ("a,A-A,4,160\nb,A-A,6,160\n", "a"),
        ("a,A-A,4,160\nToday,A-A,6,160\n", "Today"),
        ("today,A-A,4,160\n,A-A,6,160,,,,yes\n", "A-A, 6-year cycle"),
    ],
)
def test_todays_scenario_is_marked_or_named_or_first(answer, command, rows, today):
    scenarios = answer(*command(scenarios=SCENARIOS + rows))["scenarios"]
    assert [(s["name"], s["saving"]) for s in scenarios if s["today"]] == [(today, 0)]
    assert [s["rank"] for s in scenarios] == [2, 1]


def test_a_scenario_below_the_floor_ranks_last(answer, command):
    arguments = command(scenarios=SCENARIOS + "short,A-A,4,160\nlong,A-A,8,160\n")
    result = answer(*arguments, "--floor", math.exp(-0.003 * 6 - 0.0025 * 36))
    short, long = result["scenarios"]
    assert (short["rank"], short["first_year_below_floor"]) == (1, None)
    assert long["first_year_below_floor"] == pytest.approx(6)
    assert long["best_cycle_limit"] == "floor"
    hopeless = answer(*arguments, "--floor", 0.9999)
    assert hopeless["recommended"] is None
    assert codes(hopeless) == {"floor_out_of_reach"}


def test_screening_gives_each_reason_and_can_be_overruled(answer, command):
    rows = {
        ",,,,": None,
        "severe,yes,yes,yes,": None,
        "major,yes,,yes,": None,
        "major,yes,yes,yes,": "fixable_at_b",
        "경미,yes,no,yes,": "minor",
        "severe,no,no,yes,": "not_opened",
        "severe,yes,no,no,": "never_seen",
        "minor,no,no,no,yes": None,
        "severe,yes,no,yes,no": "by_hand",
    }
    text = "component,mechanism,a1,effect,opened_at_a,fixable_at_b,seen,include\n"
    arguments = command(text + "".join(f"T,m{n},0.01,{row}\n" for n, row in enumerate(rows)))
    result = answer(*arguments)
    assert [m["exclusion"] for m in result["mechanisms"]] == list(rows.values())
    assert result["scenarios"][0]["failures_per_year"] == pytest.approx(0.04)
    everything = answer(*arguments, "--include-screened-out")
    assert everything["scenarios"][0]["failures_per_year"] == pytest.approx(0.08)


@pytest.mark.parametrize(
    ("curve", "completed", "source", "a2"),
    [
        ("0,0,0.01", 0, "bayes", 0.01 * 2 / (2 + 0.25)),
        ("0,0,0.01", 9, "bayes", 0.01 * 11 / (2 + 2.5)),
        ("0,0,0.01", 10, "fitted", 10 / 275),
        (",,", 3, "fitted", 3 / 100),
        ("0,0,0", 3, "fitted", 3 / 100),
    ],
)
def test_the_history_updates_or_replaces_the_curve(answer, command, curve, completed, source, a2):
    history = HISTORY + "turbine, RUNNER ,wear,5,S\n" + "Turbine,,Wear,5,F\n" * completed
    result = answer(*command(f"{MECHANISMS}Turbine,Runner,Wear,{curve},1,0\n", history=history))
    found = result["mechanisms"][0]
    assert (found["source"], found["a1"], found["a2"]) == (source, 0, pytest.approx(a2))


def test_modes_weigh_reliability_and_the_hardest_one_counts_failures(answer, command):
    mechanisms = MECHANISMS + "Pump,,Wear,0,0.1,0,1,0\nFan,,Wear,0,0.1,0,1,0\n"
    result = answer(*command(mechanisms, modes=MODES + "run,30,Pump,1,2\nstart,10,Pump,2,\n"))
    now, one = result["scenarios"][0], math.exp(-0.4)
    assert now["min_reliability"] == pytest.approx(0.75 * (1 - (1 - one) ** 2) + 0.25 * one**2)
    assert now["failures_per_year"] == pytest.approx(0.2)
    assert codes(result) == {"component_in_no_mode", "best_on_edge"}


@pytest.mark.parametrize(
    ("file", "text", "place", "words"),
    [
        ("scenarios", "s,A-B-B,4,1,1", "row 2, column “pattern”", "start and end with A"),
        ("scenarios", "s,B-A,4,1,1", "row 2, column “pattern”", "start and end with A"),
        ("scenarios", "s,A-C-A,4,1,1", "row 2, column “pattern”", "other than B"),
        ("scenarios", "s,A-B-A,4,1,", "row 2, column “cost_b”", "no cost"),
        ("scenarios", "s,A-A,0,1,1", "row 2, column “cycle_years”", "0.1 or more"),
        ("scenarios", "s,A-A,1,1,1,400", "row 2, column “days_a”", "whole cycle"),
        ("scenarios", "s,A-A,4,1,1,,,yes\nt,A-A,5,1,1,,,yes", "row 3, column “today”", "only one"),
        ("mechanisms", "T,R,Wear,0,-0.1,0,1,0", "row 2, column “a1”", "0 or more"),
        ("mechanisms", "T,R,Wear,0,0,1,90,0", "row 2, column “restore_a”", "1 or less"),
        ("mechanisms", "T,R,a,0,1,0,1,0\nT,R,Wear,,,,1,0", "row 3, column “Shape β”", "has no"),
        ("modes", "run,1,Turbine\nrun,1,Turbin", "row 3, column “component”", "“Turbin”"),
        ("modes", "run,1,Turbine,3,2", "row 2, column “needed”", "than are installed"),
        ("modes", "a,1,Turbine,1,2\nb,1,Turbine,1,3", "row 3, column “installed”", "another"),
        ("modes", "a,1,Turbine\nb,,Turbine", "row 3, column “share”", "no share"),
        ("modes", "a,0,Turbine", "row 2, column “share”", "share of 0"),
        ("history", "Turbine,Runner,Rust,5,F", "row 2, column “mechanism”", "“Rust”"),
        ("history", "Turbine,Vane,Cavitation,5,F", "row 2, column “part”", "does not match"),
        ("history", "Turbine,Runner,Cavitation,0,F", "row 2, column “interval_years”", "length"),
    ],
)
def test_bad_input_is_named_in_its_cell(refused, command, file, text, place, words):
    headers = {"scenarios": SCENARIOS, "mechanisms": MECHANISMS, "modes": MODES, "history": HISTORY}
    message = refused(*command(**{file: f"{headers[file]}{text}\n"}))
    assert f"{file}.csv, {place}" in message
    assert words in message


def test_the_example_files_print_a_summary_and_save_a_study(capsys, tmp_path, write):
    files = {
        name: RESOURCES / "examples" / f"pumped_storage_{name}.csv"
        for name in ("mechanisms", "scenarios", "modes", "history")
    }
    saved = tmp_path / "unit.plantrel"
    options = [word for name in list(files)[1:] for word in (f"--{name}", str(files[name]))]
    arguments = [str(files["mechanisms"]), *options, "--failure-cost", "9000", "--save", str(saved)]
    assert main(["maintenance", *arguments]) == 0
    printed = capsys.readouterr().out
    assert "Overhaul every" in printed
    assert main(["report", str(saved)]) == 0
    assert printed in capsys.readouterr().out
