import pytest

from engine.core.resources import RESOURCES

TWO_UNITS = RESOURCES / "examples" / "two_500mw_units_yearly.csv"
HEADER = "period,failures,repair_hours,planned_hours\n"


def test_two_units_give_the_published_totals(answer):
    result = answer("yearly", TWO_UNITS, "--units", 2)
    assert result["mtbf_h"] == pytest.approx(4802)
    assert result["mttr_h"] == pytest.approx(24.75)
    assert result["availability"] == pytest.approx(0.99485, abs=5e-6)
    assert result["life"]["shape"] == pytest.approx(2.249, abs=5e-4)
    assert result["repair"]["scale"] == pytest.approx(28.4, abs=0.05)
    assert result["failure_times"][:2] == pytest.approx([2461.5, 3109.2])
    assert {w["code"] for w in result["warnings"]} == {"spacing_assumed", "units_on_one_clock"}


def test_constant_rate_has_chi_square_bounds(answer):
    # Tables of chi-square: 20.072 at 5% with 32 degrees, 48.602 at 95% with 34.
    hours = 2 * 5 * 8760 - 396 - 10768
    bounds = answer("yearly", TWO_UNITS, "--units", 2)["constant_rate_bounds"]
    assert bounds == pytest.approx([20.072 / 2 / hours, 48.602 / 2 / hours], rel=1e-4)


def test_final_runs_lengthen_the_life(answer):
    plain = answer("yearly", TWO_UNITS, "--units", 2)
    extended = answer("yearly", TWO_UNITS, "--units", 2, "--final-runs")
    assert extended["life"]["scale"] > plain["life"]["scale"]


def test_one_year_has_totals_but_no_repair_line(answer, write):
    result = answer("yearly", write("y.csv", HEADER + "1,3,30,730\n"))
    assert result["mttr_h"] == 10
    assert result["repair"]["shape"] is None


def test_a_year_without_operating_time_is_named(refused, write):
    assert "row 3" in refused("yearly", write("y.csv", HEADER + "1,3,30,700\n2,1,60,8700\n"))


def test_each_year_has_both_availabilities(answer, write):
    result = answer("yearly", write("y.csv", HEADER + "2020,2,60,700\n2021,0,0,1000\n"))
    first, second = result["years"]
    assert (first["period"], first["mtbf_h"], first["mttr_h"]) == ("2020", 4030, 30)
    assert first["availability"] == pytest.approx(8000 / 8060)
    assert first["availability_with_planned"] == pytest.approx(8000 / 8760)
    assert (second["mtbf_h"], second["availability"]) == (None, 1)
    assert result["availability_with_planned"] == pytest.approx(15760 / 17520)
