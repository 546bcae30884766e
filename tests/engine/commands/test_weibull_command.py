import numpy as np
import pytest

from engine.core.resources import RESOURCES
from main import main
from tests.life_truth import BALL_BEARINGS

CAGES = RESOURCES / "examples" / "bearing_cage_field_data.csv"
SEALS = RESOURCES / "examples" / "pump_seals_illustrative.csv"


@pytest.fixture
def bearings(write):
    return write("bearings.csv", "Time (h)\n" + "\n".join(map(str, BALL_BEARINGS.time)))


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_bearing_cages_agree_with_r(answer):
    assert answer("weibull", CAGES)["bounds"]["method"] == "calibrated"
    result = answer("weibull", CAGES, "--bounds", "likelihood")
    assert (result["failures"], result["suspensions"]) == (6, 1697)
    assert (result["shape"], result["scale"]) == pytest.approx((2.035319, 11792.18))
    assert result["bounds"]["method"] == "likelihood"
    assert result["bounds"]["b10"] == pytest.approx([2237.961, 14428.41])
    assert codes(result) == {"few_failures"}
    fisher = answer("weibull", CAGES, "--bounds", "fisher")
    assert fisher["bounds"]["shape"] == pytest.approx([1.188490, 3.485533])
    assert "bounds_too_narrow" in codes(fisher)


def test_conditional_bounds_say_where_they_are_not_exact(answer, write, bearings):
    assert not codes(answer("weibull", bearings, "--bounds", "conditional"))
    assert "bounds_not_exact" in codes(answer("weibull", CAGES, "--bounds", "conditional"))
    one = answer("weibull", write("a.csv", "time,state\n5,F\n9,S\n"), "--bounds", "conditional")
    assert (one["bounds"]["method"], one["bounds"]["rough"]) == ("calibrated", True)
    assert "bounds_not_exact" in codes(one)


def test_the_line_that_lee_and_choi_drew(answer, bearings):
    result = answer("weibull", bearings, "--shape", 1.93, "--scale", 9200, "--at", 17520)
    assert result["at"][0]["hazard"] == pytest.approx(3.82e-4, abs=5e-7)
    assert result["bounds"] is None


def test_no_failure_needs_a_shape_and_gives_no_estimate(answer, refused, write):
    path = write("new.csv", "time,state\n300,S\n400,S\n")
    assert "known shape" in refused("weibull", path)
    result = answer("weibull", path, "--shape", 2, "--at", 500)
    assert result["scale_lower"] == pytest.approx(500 / np.log(10) ** 0.5)
    assert (result["scale"], result["b10"], result["at"][0]["reliability"]) == (None, None, None)
    assert result["at"][0]["reliability_bounds"] == pytest.approx([0.1, 1])
    assert answer("weibull", path, "--shape-range", 3, 1.5)["bounds"]["method"] == "credible"


def test_each_model_has_its_own_keys(answer, bearings):
    def fitted(model):
        return answer("weibull", bearings, "--model", model)

    logs, lognormal = np.log(BALL_BEARINGS.time), fitted("lognormal")
    assert (lognormal["mu"], lognormal["sigma"]) == pytest.approx((logs.mean(), logs.std()))
    assert fitted("exponential")["rate"] == pytest.approx(1 / BALL_BEARINGS.time.mean())
    assert 0 < fitted("weibull3")["threshold"] < 17.88
    first, second = fitted("mixture")["components"]
    assert first["scale"] < second["scale"]
    assert first["weight"] + second["weight"] == pytest.approx(1)


def test_a_refused_model_is_an_error_unless_models_are_compared(answer, refused):
    assert "threshold" in refused("weibull", CAGES, "--model", "weibull3")
    result = answer("weibull", CAGES, "--model", "weibull3", "--compare-models")
    assert result["shape"] is None
    assert sum(model["close_to_best"] for model in result["models"]) == 3


def test_modes_take_each_other_as_suspensions_and_multiply(answer, write):
    result = answer("weibull", SEALS, "--by", "mode", "--at", 15000)
    product = np.prod([mode["at"][0]["reliability"] for mode in result["modes"]])
    assert result["combined"]["at"][0]["reliability"] == pytest.approx(product)
    rows = SEALS.read_text().splitlines()
    rows = [row.replace("Failed", "S") if "O-ring" in row else row for row in rows]
    wear = answer("weibull", write("wear.csv", "\n".join(rows)))
    by_name = {mode["name"]: mode for mode in result["modes"]}
    assert by_name["Face wear"]["bounds"] == wear["bounds"]


def test_groups_are_listed_and_compared(answer):
    result = answer("weibull", SEALS, "--by", "group", "--b-life", 10)
    assert [group["name"] for group in result["groups"]] == ["Maker A", "Maker B"]
    assert result["group_difference"]["differ"]
    assert result["b_life"]["bounds"] == result["bounds"]["b10"]


@pytest.mark.parametrize("cell", ["-5", "0", "soon"])
def test_a_bad_age_is_named_by_its_row(refused, write, cell):
    assert "row 3" in refused("weibull", write("bad.csv", f"time,state\n5,F\n{cell},F\n9,F\n"))


@pytest.mark.parametrize(
    "options",
    ["--scale 5", "--shape 2 --model lognormal", "--shape 2 --method rry", "--confidence 90"],
)
def test_options_that_do_not_go_together_exit_with_2(options):
    with pytest.raises(SystemExit, match="2"):
        main(["weibull", str(CAGES), *options.split()])
