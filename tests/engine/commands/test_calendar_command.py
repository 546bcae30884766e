import itertools
import math

import numpy as np
import pytest

from engine.core.resources import RESOURCES
from engine.examples.rts79 import CALENDAR, rts_load

RTS = RESOURCES / "examples" / "ieee_rts79_units.csv"
UNITS = "name,capacity_mw,count,mttf_h,mttr_h\nBig,100,1,900,100\nTwin,40,2,475,25\n"
COPIES = [(100, 900, 100), (40, 475, 25), (40, 475, 25)]
HOURS = np.arange(4 * 168 + 24)
LOAD = np.round(85 + 30 * np.sin(HOURS / 3.82) + 20 * np.cos(HOURS / 150))
SUN = np.round(np.maximum(0, 70 * np.sin(HOURS / 3.82 + 1)))
STEPS = dict(zip(range(-3, 4), (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006), strict=True))


def column(header, values):
    return "\n".join([header, *map(str, values)])


@pytest.fixture
def small(write):
    return "outage", write("u.csv", UNITS), "--load", write("l.csv", column("load_mw", LOAD))


@pytest.fixture
def rts(write):
    return "outage", RTS, "--load", write("l.csv", column("load_mw", rts_load()))


def enumerated(away, net, perfect=None):
    """Each hour's risk, frequency of loss and shortfall, from every joint state of the copies."""
    found = np.zeros((3, len(net)))
    for week in range(5):
        hours = slice(168 * week, 168 * week + 168)
        here = [
            (mw, 1e30 if at == perfect else f, r)
            for at, (mw, f, r) in enumerate(COPIES)
            if week not in away.get(at, ())
        ]
        for ups in itertools.product((0, 1), repeat=len(here)):
            pairs = list(zip(here, ups, strict=True))
            chance = math.prod((f if up else r) / (f + r) for (_mw, f, r), up in pairs)
            short = net[hours] - sum(mw for (mw, _f, _r), up in pairs if up)
            falls = sum((short <= 0) * (short + mw > 0) / f for (mw, f, _r), up in pairs if up)
            found[:, hours] += chance * np.array(
                np.broadcast_arrays(short > 0, falls, np.maximum(short, 0))
            )
    return found


def test_every_index_takes_in_the_calendar_the_sun_and_the_uncertainty(answer, write, small):
    planned = write("p.csv", "name,weeks,start_week\nBig,1,3\nTwin,2,1\ntwin,2,2\n")
    options = ("--renewables", write("r.csv", column("output_mw", SUN)), "--load-uncertainty", 0.1)
    result = answer(*small, "--planned", planned, *options, "--importance")
    away, expected, if_perfect = {0: [2], 1: [0, 1], 2: [1, 2]}, np.zeros(4), np.zeros(3)
    for step, weight in STEPS.items():
        net = np.round(LOAD * (1 + 0.1 * step) - SUN, 9)
        risk, falls, short = enumerated(away, net)
        lolf = falls.sum() + np.maximum(risk - np.roll(risk, 1), 0).sum()
        expected += weight * np.array(
            [risk.sum(), risk.reshape(-1, 24).max(1).sum(), short.sum(), lolf]
        )
        if_perfect += weight * np.array([enumerated(away, net, at)[0].sum() for at in range(3)])
    assert [
        result["adequacy"][key] for key in ("lole_h", "lole_d", "eens_mwh", "lolf")
    ] == pytest.approx(expected)
    ranked = {row["name"]: row["lole_h_if_perfect"] for row in result["importance"]}
    assert ranked == pytest.approx({"Big": if_perfect[0], "Twin": if_perfect[1:].mean()})
    assert [week["away_mw"] for week in result["by_week"]] == [40, 80, 140, 0, 0]
    assert result["by_week"][1]["reserve_mw"] == 100 - (LOAD - SUN)[168:336].max()


@pytest.mark.parametrize("name", ["Big", "Sun"])
def test_the_capacity_value_is_the_load_that_restores_the_risk(answer, write, small, name):
    sun = write("r.csv", column("Sun", SUN))
    planned = write("p.csv", "name,weeks,start_week\nBig,1,3\n")
    value = answer(*small, "--planned", planned, "--renewables", sun, "--capacity-value", name)[
        "capacity_value"
    ]
    lacking = enumerated({0: range(5)}, LOAD - SUN) if name == "Big" else enumerated({0: [2]}, LOAD)

    def having(more):
        return enumerated({0: [2]}, LOAD - SUN + more).sum(axis=1)

    assert having(value["by_eens_mw"])[2] == pytest.approx(lacking[2].sum())
    by_lole = value["by_lole_mw"]
    assert having(by_lole - 1e-4)[0] <= lacking[0].sum() < having(by_lole + 1e-4)[0]


@pytest.mark.parametrize(("share", "days"), [(0.02, 1.45110), (0.05, 1.91129)])
def test_rts_with_an_uncertain_load(answer, rts, share, days):
    found = answer(*rts, "--load-uncertainty", share)["adequacy"]["lole_d"]
    assert found == pytest.approx(days, abs=5e-6)


def test_the_search_betters_the_published_rts_calendar(answer, write, rts):
    rows = [f"{name},{weeks},{s},no" for name, (weeks, starts) in CALENDAR.items() for s in starts]
    result = answer(*rts, "--planned", write("p.csv", column("name,weeks,start_week,pinned", rows)))
    assert result["lole_d_before_search"] == pytest.approx(2.66659, abs=5e-6)
    assert result["adequacy"]["lole_d"] < 2.48


def test_the_search_keeps_every_limit_and_repeats_itself(answer, write, rts):
    header = "name,weeks,start_week,earliest,latest,crew,forbidden"
    rows = ["U400,6,,,,A", "U400,6,,,,a", "U350,5,36,,,A", "U197,4,,20,22", "U155,4,,,,,5-45"]
    command = (
        *rts,
        "--planned",
        write("p.csv", column(header, rows)),
        "--forbidden-weeks",
        "1,10-11",
    )
    calendar = answer(*command)["calendar"]
    weeks = [set(range(row["start_week"], row["start_week"] + row["weeks"])) for row in calendar]
    assert len(weeks[0] | weeks[1] | weeks[2]) == 17
    assert (min(weeks[2]), 20 <= min(weeks[3]) <= 22, min(weeks[4]) > 45) == (36, True, True)
    assert not set.union(*weeks) & {1, 10, 11}
    assert answer(*command)["calendar"] == calendar


def test_dates_and_days_become_whole_weeks(answer, write, small):
    text = "호기,시작일,종료일,기간(일)\nBig,2026-01-09,2026-01-19,\nTwin,2026-01-01,,7\n"
    calendar = answer(*small, "--planned", write("p.csv", text))["calendar"]
    assert [(row["start_week"], row["weeks"]) for row in calendar] == [(2, 2), (1, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Unit,Start,End\nBig,2026-01-08,2026-01-21",
        "Unit,Start,End\nBig,2,3",
        "Unit,Start week,End week\nBig,2,3",
        "Unit,Week,Duration (days)\nBig,2,14",
    ],
)
def test_other_shapes_of_a_calendar_are_read(answer, write, small, text):
    (row,) = answer(*small, "--planned", write("p.csv", text))["calendar"]
    assert (row["start_week"], row["weeks"], row["pinned"]) == (2, 2, True)


def test_a_length_with_no_unit_is_asked_about(answer, refused, write, small):
    command = (*small, "--planned", write("p.csv", "Unit,Duration\nBig,4"))
    assert "--column-unit weeks=days" in refused(*command)
    assert answer(*command, "--column-unit", "weeks=days")["calendar"][0]["weeks"] == 1


def test_a_unit_in_the_calendar_drops_its_planned_states(answer, write, small):
    rows = "M,up,9,down,900\nM,up,9,away,4000\nM,down,0,up,100\nM,away,0,up,400,yes\n"
    models = write("m.csv", "model,state,capacity_mw,to,mean_time_h,planned\n" + rows)
    planned = ("--planned", write("p.csv", "name,weeks,start_week\nBig,1,3\n"))
    expected = answer(*small, *planned)["adequacy"]
    write("u.csv", "name,capacity_mw,count,mttf_h,mttr_h,model\nBig,100,1,,,M\nTwin,40,2,475,25\n")
    assert answer(*small, *planned, "--models", models)["adequacy"] == pytest.approx(expected)
    assert answer(*small, "--models", models)["expected_outage_mw"] > 10 + 4 + 5


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["Big,1,1", "Huge,1,1"], ["row 3", "no unit “Huge”"]),
        (["Big,2,4"], ["row 2", "past the year's end"]),
        (["Big,5"], ["row 2", "past the year's end"]),
        (["Big,,1"], ["row 2", "how long"]),
        (["Big,1,,3,2"], ["row 2", "before the earliest"]),
        (["Big,1,1,2"], ["row 2", "Week 1 is before the earliest"]),
        (["Big,2,1", "Big,1,2"], ["row 3", "already away then, by row 2"]),
        (["Big,1,1,,,A", "Twin,2,1,,,A"], ["row 3", "“A” is busy then with Big of row 2"]),
        (
            ["Big,2,,,1,A", "Twin,1,,4,,A", "Twin,1,,,2,A"],
            ["row 4", "“A” cannot fit the 3 weeks", "rows 2, 4"],
        ),
        (["Big,3,,,,,2"], ["row 2", "forbidden weeks leave Big no 3 weeks"]),
        (["Big,1,,,,,spring"], ["row 2", "“spring” is not a week"]),
    ],
    ids=lambda value: value[-1],
)
def test_a_bad_calendar_is_refused_by_row(refused, write, small, rows, words):
    planned = write("p.csv", column("name,weeks,start_week,earliest,latest,crew,forbidden", rows))
    message = refused(*small, "--planned", planned)
    assert all(word in message for word in ["p.csv", *words]), message


def test_outputs_are_read_as_plants_keep_them(answer, write, small):
    def adequacy(text):
        return answer(*small, "--renewables", write("r.csv", text))["adequacy"]

    expected = adequacy(column("output_mw", SUN))
    times = (np.datetime64("2026-01-01T00:00") + 60 * HOURS).astype(str)
    wide = [
        f"{time},{hour % 24},{250 * mw},{0.75 * mw},{mw}"
        for hour, time, mw in zip(HOURS, times, SUN, strict=True)
    ]
    header = "Date,Hour,Roof (kW),Field (MW),Total"
    long = [
        f"{time},{plant},{mw / 2}" for time, mw in zip(times, SUN, strict=True) for plant in "AB"
    ]
    days = [",".join(map(str, day)) for day in SUN.reshape(-1, 24)]
    for text in (
        column(header, wide),
        column(header, wide[::-1]),
        column("일시,발전소명,발전량", long),
        column(",".join(f"{hour}시" for hour in range(1, 25)), days),
    ):
        assert adequacy(text) == pytest.approx(expected), text[:60]


def test_an_output_of_another_length_and_an_unknown_name_are_refused(refused, write, small):
    message = refused(*small, "--renewables", write("r.csv", column("output_mw", SUN[:100])))
    assert "r.csv, row 101" in message
    assert "100 hours of output, and the load has 696" in message
    assert "“Moon”" in refused(*small, "--capacity-value", "Moon")


@pytest.mark.parametrize("mark", [",", ";", "\t"])
def test_spaces_in_headers_and_times_do_not_split_an_output(answer, write, small, mark):
    stamps = np.datetime64("2027-03-01T00:00") + HOURS * np.timedelta64(1, "h")
    rows = [f"{stamp}{mark}{mw}".replace("T", " ") for stamp, mw in zip(stamps, SUN, strict=True)]
    stamped = write("s.csv", column(f"Timestamp{mark}Solar (MW)", rows))
    plain = answer(*small, "--renewables", write("p.csv", column("solar", SUN)))
    assert answer(*small, "--renewables", stamped)["adequacy"] == plain["adequacy"]


@pytest.mark.parametrize(
    ("header", "start"), [("Latest start", 3), ("Latest week", 3), ("Latest finish", 2)]
)
def test_a_latest_end_bounds_the_last_week_and_a_latest_start_the_first(
    answer, write, header, start
):
    falling = write("l.csv", column("load_mw", np.repeat([110, 70, 35, 30, 30], 168)))
    planned = write("p.csv", f"Unit,Duration (weeks),{header}\nBig,2,3\n")
    result = answer("outage", write("u.csv", UNITS), "--load", falling, "--planned", planned)
    assert result["calendar"][0]["start_week"] == start
    is_told = "latest_is_start" in {warning["code"] for warning in result["warnings"]}
    assert is_told == (header == "Latest week")
