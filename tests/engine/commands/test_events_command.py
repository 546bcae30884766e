import pytest

from main import main

HEADER = "unit,capacity_mw,start,end,type,lost_mw,subsystem,cause\n"
JANUARY = ("--from", "2024-01-01", "--to", "2024-01-31")  # 720 hours
LOG = """\
A,200,2024-01-02,2024-01-03,U1,,Boiler,Leak
A,200,2024-01-03,2024-01-03 12:00,고장정지,,Turbine,Vibration
A,,2024-01-05,2024-01-07,D1,50,Boiler,Fan
A,200,2024-01-06,2024-01-08,RS,,,
A,200,2024-01-10,2024-01-11,MO,,Boiler,Leak
a,200,2024-01-20,2024-01-25,Overhaul,,,
A,200,2024-01-26,2024-01-27,PD,100,,
A,200,2024-01-30,,trip,,Boiler,Leak
"""


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_a_month_worked_by_hand(answer, write):
    result = answer("events", write("log.csv", HEADER + LOG), *JANUARY)
    service = 720 - 60 - 48 - 24 - 120
    needed = 60 * (2 / 60 + 5 / 48) / (2 / 60 + 5 / 48 + 5 / service)
    assert result["units"] == [
        {
            "name": "A",
            "capacity_mw": 200,
            "period_h": 720,
            "service_h": service,
            "reserve_h": 48,
            "pumping_h": 0,
            "forced_h": 60,
            "maintenance_h": 24,
            "planned_h": 120,
            "forced_outages": 2,
            "starts": 5,
            "af": pytest.approx((service + 48) / 720),
            "eaf": pytest.approx((service + 48 - 12 - 12) / 720),
            "for": pytest.approx(60 / (60 + service)),
            "efor": pytest.approx((60 + 12) / (60 + service + 6)),
            "eford": pytest.approx((needed + 12 - 6) / (service + needed)),
            "mttf_h": service / 2,
            "mttr_h": 30,
        }
    ]
    assert result["subsystems"][0] == {
        "name": "Boiler",
        "forced_mwh": 48 * 200 + 48 * 50,
        "maintenance_mwh": 24 * 200,
        "planned_mwh": 0,
        "forced_h": 48,
    }
    assert codes(result) >= {"open_events", "unknown_ages"}


def test_the_order_of_the_rows_changes_nothing(answer, write):
    rows = [*LOG.replace("a,", "A,").splitlines(), "A,200,2024-01-02,2024-01-03,U2,,Alpha,Leak"]
    results = [
        answer("events", write("log.csv", HEADER + "\n".join(order)), *JANUARY) | {"warnings": 0}
        for order in (rows, rows[::-1])
    ]
    assert results[0] == results[1]


def test_the_period_defaults_to_the_first_start_and_the_last_end(answer, write):
    result = answer("events", write("log.csv", HEADER + LOG))
    assert (result["from"], result["to"]) == ("2024-01-02", "2024-01-31")  # the last is open
    assert "outside_period" not in codes(result)
    result = answer("events", write("log.csv", HEADER + LOG), "--to", "2024-01-27")
    assert "outside_period" in codes(result)
    closed = answer("events", write("log.csv", HEADER + LOG.rpartition("A,200")[0]))
    assert closed["to"] == "2024-01-27"


def test_a_zero_denominator_is_undefined(answer, write):
    result = answer("events", write("log.csv", HEADER + "A,10,2024-01-01,2024-02-01,PO,,,"))
    assert result["units"][0]["af"] == 0
    assert [result["units"][0][key] for key in ("for", "efor", "mttf_h", "mttr_h")] == [None] * 4
    assert result["life"]["shape"] is None


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("A,200,2024-01-09,2024-01-08,U1,,,", "end"),
        ("A,200,2024-01-08,2024-01-09,XO,,,", "type"),
        ("A,50,2024-01-08,2024-01-09,U1,,,", "capacity_mw"),
        ("B,,2024-01-08,2024-01-09,D1,20,,", "capacity_mw"),
        ("A,200,2024-01-08,2024-01-09,D1,-5,,", "lost_mw"),
        ("A,200,2024-01-08,soon,U1,,,", "end"),
        (",200,2024-01-08,2024-01-09,U1,,,", "unit"),
    ],
)
def test_bad_input_is_named_by_row(refused, write, row, column):
    assert f"row 10, column “{column}”" in refused("events", write("log.csv", HEADER + LOG + row))


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("A,200,2024-01-02,2024-01-03,u1,,Boiler,Leak", "duplicate_rows"),
        ("A,200,2023-01-02,2023-01-03,U1,,,", "outside_period"),
        ("A,200,2024-01-15,2024-01-15,U1,,,", "no_duration"),
        ("A,200,2024-01-15,2024-01-16,D1,0,,", "nothing_lost"),
        ("A,200,2024-01-21,2024-01-22,U1,,,", "hidden_outages"),
        ("A,200,2024-01-15,2024-01-16,NC,,,", "ignored_events"),
    ],
)
def test_a_row_that_counts_for_nothing_is_named(answer, write, row, code):
    options = (*JANUARY, "--type", "nc=ignored")
    result = answer("events", write("log.csv", HEADER + LOG + row), *options)
    assert result["units"] == answer("events", write("log.csv", HEADER + LOG), *options)["units"]
    assert "row 10" in next(w["message"] for w in result["warnings"] if w["code"] == code)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("A,200,2024-01-15,2024-01-16,D1,,,", "derating_without_size"),
        ("A,200,2024-01-15,,PO,,,", "open_event_followed"),
        ("B,200,2030-01-15,2030-01-16,PO,,,", "quiet_units"),
        ("A,200,2024-01-29,2098-06-30,PO,,,", "period_in_future"),
    ],
)
def test_a_likely_slip_is_pointed_out(answer, write, row, code):
    assert code in codes(answer("events", write("log.csv", HEADER + LOG + row)))
    assert code not in codes(answer("events", write("log.csv", HEADER + LOG)))


def test_a_failed_start_after_an_overhaul_counts_but_gives_no_life(answer, write):
    path = write("log.csv", HEADER + LOG + "A,200,2024-01-25,2024-01-26,SF,,Pump,")
    result = answer("events", path, *JANUARY, "--ages-from-start")
    assert result["units"][0]["forced_outages"] == 3
    assert [life["failures"] for life in result["subsystem_lives"]] == [2, 0, 0]
    assert "outages_without_run" in codes(result)


def test_an_own_word_is_mapped_once(answer, refused, write):
    path = write("log.csv", HEADER + LOG.replace("U1", "Breakdown").replace("trip", "BREAKDOWN"))
    assert "--type Breakdown=maintenance: “Breakdown”." in refused("events", path)
    assert (
        answer("events", path, *JANUARY, "--type", "breakdown=Forced")["units"][0]["mttr_h"] == 30
    )
    with pytest.raises(SystemExit, match="2"):
        main(["events", str(path), "--type", "breakdown=bad"])


def test_inactive_hours_count_for_nothing(answer, write):
    rows = "B,50,2020-01-01,2024-01-21,inactive,,,\nB,50,2024-01-25,2024-01-26,U1,,,"
    unit = answer("events", write("log.csv", HEADER + rows), *JANUARY)["units"][0]
    assert (unit["period_h"], unit["af"]) == (240, 0.9)


def test_a_missed_end_column_is_refused(refused, write):
    text = "unit,capacity_mw,start,back,type\nA,9,2024-01-02,2024-01-03,U1\nA,9,2024-01-05,,U1"
    assert "--column end=back" in refused("events", write("log.csv", text), *JANUARY)


def test_the_summary_opens_with_the_finding(write, capsys):
    assert main(["events", str(write("log.csv", HEADER + LOG)), *JANUARY]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "1 unit was available 71.7% of the time" in printed
    assert "the largest part, 83%, is “Boiler”" in printed


def test_an_open_derating_and_an_open_outage_need_no_end(answer, write):
    rows = "A,100,2024-01-11,,D1,50,,\nA,100,2024-01-21,,U1,,,"
    unit = answer("events", write("log.csv", HEADER + rows), *JANUARY)["units"][0]
    assert (unit["forced_h"], unit["eaf"]) == (240, 0.5)
