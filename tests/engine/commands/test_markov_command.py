import math

import pytest

HEADER = "model,state,capacity_mw,to,rate_per_hour\n"
CYCLE = HEADER + "B,full,80,derated,0.004\nB,derated,40,down,0.025\nB,down,0,full,0.04\n"


def test_a_one_way_cycle_spends_its_mean_times_in_turn(answer, write):
    (model,) = answer("markov", write("m.csv", CYCLE), "--at", 0)["models"]
    assert model["mttf_h"] == pytest.approx(250 + 40)
    states = model["states"]
    assert [s["probability"] for s in states] == pytest.approx([250 / 315, 40 / 315, 25 / 315])
    assert [s["frequency_per_day"] for s in states] == pytest.approx([24 / 315] * 3)
    assert [s["probability_at"] for s in states] == [1, 0, 0]


def test_mean_times_stand_for_rates(answer, write):
    file = write("pump.csv", "state,capacity_mw,to,mean_time_h\nup,5,down,900\ndown,0,up,100\n")
    (model,) = answer("markov", file)["models"]
    assert (model["name"], model["availability"]) == ("pump", pytest.approx(0.9))


@pytest.mark.parametrize("last", ["", "A,down,0,,\n", "A,down,0,two,0\n"])
def test_an_absorbing_state_gives_mttf_and_reliability(answer, refused, write, last):
    """Two pumps in parallel, with no repair."""
    file = write("m.csv", HEADER + "A,two,9,one,0.02\nA,one,9,down,0.01\n" + last)
    (model,) = answer("markov", file, "--at", 50)["models"]
    assert (model["absorbing"], model["mttf_h"]) == (True, pytest.approx(150))
    assert model["reliability_at"] == pytest.approx(1 - (1 - math.exp(-0.5)) ** 2)
    assert [state["probability"] for state in model["states"]] == [0, 0, 1]
    units = write("u.csv", "name,capacity_mw,model\nG,100,A\n")
    assert "“down” is an absorbing state" in refused("outage", units, "--models", file)


def test_a_unit_that_may_never_fail_has_no_mttf(answer, write):
    file = write("m.csv", HEADER + "A,new,9,safe,3\nA,new,9,down,1\nA,safe,5,,\n")
    (model,) = answer("markov", file)["models"]
    assert (model["mttf_h"], model["availability"]) == (None, pytest.approx(0.75))


def test_a_planned_state_is_no_failure(answer, write):
    rows = "up,9,down,1000\nup,9,overhaul,4000\ndown,0,up,50\noverhaul,0,up,400,yes\n"
    file = write("m.csv", "state,capacity_mw,to,mean_time_h,planned\n" + rows)
    (model,) = answer("markov", file)["models"]
    found = [model[key] for key in ("mttf_h", "mean_outage_h", "demand_for", "out_with_planned")]
    assert found == pytest.approx([1000, 50, 0.05 / 1.05, 0.15 / 1.15])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,up,9,down,0.1\nA,down,0,up,-1\n", ["row 3", "0 or more"]),
        ("A,up,9,,0.1\n", ["row 2", "empty"]),
        ("A,up,9,down,1\nA,down,0,up,1\n\nA,spare,9,up,1\n", ["row 5", "“spare” is unreachable"]),
        ("A,up,9,down,1\nA,up,8,off,1\nA,down,0,up,1\nA,off,0,up,1\n", ["row 3", "differs"]),
        ("A,up,9,up,1\n", ["row 2", "itself"]),
        ("A,up,9,down,1\nA,up,9,down,2\nA,down,0,up,1\n", ["row 3", "earlier row"]),
        ("A,up,0,down,1\nA,down,0,up,1\n", ["row 2", "No state has any capacity"]),
        ("A,up,9,down,1\nA,down,0,up,\n", ["row 3", "rate or a mean time"]),
        ("".join(f"A,s{n},9,s{(n + 1) % 150},1\n" for n in range(150)), ["row 102", "100 states"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_faulty_model_is_refused_by_row(refused, write, rows, words):
    good = "Z,up,1,down,1\nZ,down,0,up,1\n"
    message = refused("markov", write("m.csv", HEADER + rows + good))
    assert all(word in message for word in words), message
