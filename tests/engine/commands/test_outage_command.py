import pytest

from engine.core.resources import RESOURCES
from engine.examples.rts79 import rts_load

AS_RUN, MAINTAINED, RTS = (
    RESOURCES / "examples" / f"{name}.csv"
    for name in ("kim_24_units_as_run", "kim_24_units_well_maintained", "ieee_rts79_units")
)
HEADER = "name,capacity_mw,mttf_h,mttr_h,for,failure_rate_per_day,repair_rate_per_day,model,count\n"
ONE_UNIT = HEADER + "G,100,900,100\n"


def by_level(result):
    return {row["outage_mw"]: row for row in result["table"]}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_two_units_give_the_papers_cycle_times(answer, write):
    result = answer("outage", write("u.csv", HEADER + "A,20,,,,0.01,0.49\nB,30,,,,0.01,0.49\n"))
    cycles = [1 / row["frequency_per_day"] for row in result["table"]]
    assert cycles == pytest.approx([52.0616, 102.0408, 102.0408, 2551.02], rel=1e-5)
    assert result["table"][0]["cycle_days"] is None


def test_24_units_and_their_reserves(answer):
    result = answer("outage", AS_RUN, "--compare", MAINTAINED)
    rows = by_level(result)
    assert rows[250]["probability"] == pytest.approx(0.054713, abs=2e-4)
    # "25 MW or more" begins exactly when "none out" ends.
    assert rows[25]["cumulative_frequency_per_day"] == pytest.approx(rows[0]["frequency_per_day"])
    assert [row["reserve_mw"] - row["other_reserve_mw"] for row in result["comparison"]] == [
        0,
        25,
        0,
        0,
    ]


def test_rts79_gives_the_published_indices(answer, write):
    load = write("load.csv", "load_mw\n" + "\n".join(map(str, rts_load())))
    result = answer("outage", RTS, "--load", load, "--importance")
    adequacy = result["adequacy"]
    assert adequacy["lole_h"] == pytest.approx(9.39418, abs=5e-6)
    assert adequacy["lole_d"] == pytest.approx(1.36886, abs=5e-6)
    assert adequacy["eens_mwh"] == pytest.approx(1176, abs=0.5)
    assert result["importance"][0]["name"] == "U400"
    for peak, is_carried in (
        (adequacy["plcc_mw"] - 1e-4, True),
        (adequacy["plcc_mw"] + 1e-4, False),
    ):
        lole = answer("outage", RTS, "--load", load, "--peak", peak)["adequacy"]["lole_d"]
        assert (lole <= 0.1) == is_carried


@pytest.mark.parametrize(
    ("cells", "warned"),
    [
        ("900,100", set()),
        (",100,0.1", set()),
        ("900,,0.1", set()),
        (f",,,{24 / 900},0.24", set()),
        ("900,100,0.104", set()),
        ("900,100,0.05", {"rates_disagree"}),
        ("900,100,0", {"rates_disagree"}),
        ("900,100,,0.5", {"rates_disagree"}),
    ],
)
def test_every_description_of_a_unit_gives_the_same(answer, write, cells, warned):
    result = answer("outage", write("u.csv", f"{HEADER}G,100,{cells}\n"))
    row = by_level(result)[100]
    assert (row["probability"], row["mean_duration_days"]) == pytest.approx((0.1, 100 / 24))
    assert codes(result) == warned


@pytest.mark.parametrize("cells", [",,0", "0,0,0", ",50,0", ",,,0,0.5", ",,,0,0"])
def test_a_unit_may_never_fail(answer, write, cells):
    result = answer("outage", write("u.csv", f"{ONE_UNIT}Wind,33.3,{cells}\n"))
    assert (result["installed_mw"], list(by_level(result))) == (133.3, [0, 100])
    assert codes(result) == {"never_fails"}


def test_for_alone_gives_probabilities_only(answer, write):
    result = answer("outage", write("u.csv", HEADER + "G,100,,,0.1\n"), "--peak", 50)
    assert result["adequacy"]["lole_h"] == pytest.approx(876)
    assert result["adequacy"]["lolf"] is None
    assert by_level(result)[100]["frequency_per_day"] is None
    assert codes(result) == {"no_repair_time"}


def test_a_model_is_scaled_to_each_unit(answer, write):
    models = write(
        "m.csv", "model,state,capacity_mw,to,rate_per_hour\nM,a,10,b,0.01\nM,b,6,a,0.09\n"
    )
    result = answer("outage", write("u.csv", HEADER + "G,250,,,,,,M,2\n"), "--models", models)
    shares = {level: row["probability"] for level, row in by_level(result).items()}
    assert shares == pytest.approx({0: 0.81, 100: 0.18, 200: 0.01})


def test_scaled_failure_rates_leave_repairs_alone(answer, write):
    result = answer("outage", write("u.csv", ONE_UNIT), "--compare-scaled", 0.5, "--peak", 50)
    assert result["other_expected_outage_mw"] == pytest.approx(100 * 100 / 1900)
    assert result["other_adequacy"]["mean_duration_h"] == pytest.approx(100)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("H,50,,,,-0.1,0.5", "0 or more"),
        ("H,50,,45,4", "1 or less"),
        ("H,50,,,,,,Nope", "no Markov model “Nope”"),
        ("H,50,,,,0.1,0", "never repaired"),
        ("H,50", "“for”: The row does not say"),
        ("H,50,900", "“mttr_h”: The row does not say"),
        ("H,50,,,,,0.5", "“failure_rate_per_day”: The row does not say"),
        ("H,50,0,50", "cannot be 0"),
        ("H,50,900,0", "cannot be 0"),
        ("H,50,,0,0.1", "cannot be 0"),
        ("H,50,900,100,,,,,1e15", "20,000 units"),
    ],
)
def test_a_bad_unit_is_refused_by_row(refused, write, row, words):
    message = refused("outage", write("u.csv", f"{ONE_UNIT}{row}\n"))
    assert "row 3" in message
    assert words in message


@pytest.mark.parametrize(
    "load",
    [
        "load_mw\n50\n60\n\n70\n",
        "hour,load_mw\n1,50\n2,60\n3,\n4,70\n",
        "hour,load_mw\n1,50\n2,60\n4,70\n",
        "timestamp,load_mw\n2024-01-01 00:00,5\n2024-01-01 01:00,6\n2024-01-01 03:00,7\n",
        "timestamp,load_mw\n2024-01-01 00:00,5\n2024-01-01 01:00,6\n2024-01-01 01:15,7\n",
    ],
)
def test_a_gap_in_the_load_is_refused_by_row(refused, write, load):
    assert "row 4" in refused("outage", write("u.csv", ONE_UNIT), "--load", write("l.csv", load))


def test_a_clock_change_and_trailing_blank_lines_are_no_gap(answer, write):
    load = "timestamp,load_mw\n2024-03-10 00:00,5\n2024-03-10 01:00,6\n2024-03-10 03:00,7\n\n\n"
    result = answer("outage", write("u.csv", ONE_UNIT), "--load", write("l.csv", load))
    assert result["adequacy"]["lole_h"] == pytest.approx(0.3)
    assert result["adequacy"]["plcc_mw"] is None
    assert codes(result) == {"partial_day", "not_a_year"}


def test_an_empty_first_hour_is_a_gap_but_a_spacing_row_is_not(answer, refused, write):
    command = ("outage", write("u.csv", ONE_UNIT), "--load")
    assert "row 2" in refused(*command, write("l.csv", "load_mw\n\n" + "50\n" * 47))
    spaced = answer(*command, write("l.csv", "load_mw\n\n" + "50\n" * 48))
    assert spaced["adequacy"]["hours"] == 48


def test_a_faulty_model_is_refused_though_no_unit_names_it(refused, write):
    models = write(
        "m.csv", "model,state,capacity_mw,to,rate_per_hour\nA,up,1,down,1\nA,spare,0,up,1"
    )
    assert "m.csv, row 3" in refused("outage", write("u.csv", ONE_UNIT), "--models", models)


def test_a_perfect_copy_among_hundreds_is_a_firm_unit_beside_the_rest(answer, write):
    def run(rows, *options):
        units = write("u.csv", "name,capacity_mw,count,for,mttr_h\nS,7,150,0.2,9\n" + rows)
        return answer("outage", units, "--peak", 9000, *options)

    ranked = run("L,30,300,0.05,50", "--importance")["importance"]
    firm = run("L,30,299,0.05,50\nF,30,1,0,0")["adequacy"]["lole_h"]
    assert ranked[0] == {"name": "L", "lole_h_if_perfect": pytest.approx(firm, rel=1e-9)}
