import doctest
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader
from scipy import stats

import engine
from engine.commands.base import Command
from engine.core.discovery import declared_in

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "resources" / "examples"
TIMES = [8200.0, 11500.0, 13900.0, 17400.0, 21000.0]
TWO_STATES = "model,state,capacity_mw,to,rate_per_hour\nA,Up,100,Down,0.001\nA,Down,0,Up,0.02\n"
CALLS = {  # by command: the function, its file, and its options
    "weibull": ("fit_weibull", "pump_seals_illustrative.csv", {"by": "group", "b_life": 5}),
    "yearly": ("analyse_yearly", "two_500mw_units_yearly.csv", {"units": 2}),
    "ageing": (
        "analyse_ageing",
        "pole_transformers_illustrative.csv",
        {"as_of": date(2025, 12, 31)},
    ),
    "events": ("analyse_events", "station_log_illustrative.csv", {"from_": date(2016, 1, 1)}),
    "advise": ("advise", "station_log_illustrative.csv", {"overhaul_cost": 9, "failure_cost": 2}),
    "history": ("analyse_history", "asset,age,type\nA,5,failure\nA,9,failure\nA,12,end\n", {}),
    "markov": ("solve_markov", TWO_STATES, {}),
    "outage": ("analyse_outage", "kim_24_units_as_run.csv", {"peak": 2500}),
    "fmeca": ("rank_fmeca", "combined_cycle_fmeca.csv", {"ahead": 4, "as_of": date(2025, 1, 1)}),
    "maintenance": (
        "compare_maintenance",
        "pumped_storage_mechanisms.csv",
        {
            "scenarios": EXAMPLES / "pumped_storage_scenarios.csv",
            "history": EXAMPLES / "pumped_storage_history.csv",
            "failure_cost": 9000,
        },
    ),
}


def test_every_command_has_its_function():
    assert set(CALLS) == {command.name for command in declared_in("engine.commands", Command)}
    assert {call[0] for call in CALLS.values()} < set(engine.__all__)


@pytest.mark.parametrize("command", CALLS)
def test_a_frame_gives_what_the_command_gives_for_its_file(answer, write, command):
    name, file, options = CALLS[command]
    path = write("data.csv", file if "\n" in file else (EXAMPLES / file).read_bytes())
    flags = [f"--{key.strip('_').replace('_', '-')}={value}" for key, value in options.items()]
    expected = answer(command, path, *flags)
    frames = {k: pd.read_csv(v) if isinstance(v, Path) else v for k, v in options.items()}
    result = getattr(engine, name)(pd.read_csv(path), **frames)
    assert [w.code for w in result.warnings] == [w["code"] for w in expected.pop("warnings")]
    assert result.to_dict() == expected
    assert len(result.to_frame())
    assert result.findings[0][:30] in repr(result)


@pytest.mark.parametrize(
    "data",
    [
        {"hours": TIMES, "failed": [1, 1, 1, 1, 0]},
        {"hours": TIMES, "failed": [1.0, 1.0, 1.0, 1.0, 0.0]},
        {"hours": TIMES, "censored": [False] * 4 + [True]},
        {"time": pd.to_timedelta(TIMES, "h"), "state": pd.Categorical([*"FFFFS"])},
        pd.DataFrame({"state": [*"FFFFS"]}, pd.Index(TIMES, name="hours")),
    ],
)
def test_flags_and_durations_are_read_for_what_they_are(data):
    censored = stats.CensoredData(TIMES[:4], right=TIMES[4:])
    shape, _zero, scale = stats.weibull_min.fit(censored, floc=0)
    fit = engine.fit_weibull(data)
    assert (fit.failures, fit.suspensions) == (4, 1)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize("make", [list, np.array, pd.Series])
def test_plain_numbers_are_failure_times(make):
    assert engine.fit_weibull(make([1.234, 2.345, 3.456])).scale == pytest.approx(2.6, abs=0.1)


@pytest.mark.parametrize(
    ("data", "options", "error", "words"),
    [
        (TIMES, {"confidense": 0.9}, TypeError, "confidence"),
        (TIMES, {"model": "Weibull"}, ValueError, "weibull3"),
        (TIMES, {"confidence": 90}, ValueError, "range"),
        (TIMES, {"confidence": [0.9, 0.95]}, TypeError, "list"),
        (TIMES, {"shape": True}, TypeError, "bool"),
        (TIMES, {"exact_ranks": "no"}, TypeError, "str"),
        (TIMES, {"scale": 5}, ValueError, "^scale needs shape"),
        (TIMES, {"column": {"tyme": "A"}}, ValueError, "tyme"),
        (42, {}, TypeError, "int"),
        ({"hours": [5, "2O0"]}, {}, engine.InputError, "row 3"),
        ("nowhere.csv", {}, engine.InputError, "nowhere.csv"),
    ],
)
def test_an_unknown_name_or_a_wrong_type_is_refused(data, options, error, words):
    with pytest.raises(error, match=words):
        engine.fit_weibull(data, **options)


def test_a_result_refuses_unknown_names_and_changes():
    fit = engine.fit_weibull(TIMES, shape_range=(2, 4), at=np.array([5000, 9000]))
    assert [one.time for one in fit.at] == fit.to_frame("at")["time"].tolist() == [5000, 9000]
    with pytest.raises(AttributeError, match="shape"):
        _ = fit.beta
    with pytest.raises(AttributeError, match="cannot be changed"):
        fit.shape = 2
    with pytest.raises(ValueError, match="at"):
        fit.to_frame("ages")
    with pytest.raises(ValueError, match="ko"):
        fit.to_xlsx("a.xlsx", language="Korean")


def test_importing_the_package_loads_nothing_heavy():
    code = "import engine, sys; print({'numpy', 'pandas', 'PySide6'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"


def test_the_manuals_examples_run(application, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "resources" / "examples")
    monkeypatch.chdir(tmp_path)
    page = str(ROOT / "docs" / "python.md")
    ran = doctest.testfile(page, False, optionflags=doctest.ELLIPSIS, encoding="utf-8")
    assert (ran.failed, ran.attempted > 10) == (0, True)
    assert "2 years" in " ".join(PdfReader("advice.pdf").pages[0].extract_text().split())
