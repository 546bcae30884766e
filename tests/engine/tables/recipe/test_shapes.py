"""A clean table, written out in each shape that plants use, reads back as the same table."""

import csv
import io
import random
from datetime import datetime, timedelta

import numpy as np
import pytest

from engine.study.kinds.events import EventTable
from engine.study.kinds.life import LifeTable
from engine.study.kinds.load import LoadTable
from engine.tables.reading import ReadOptions, read_text

SEEDS = range(6)
PLAIN = ReadOptions()


def text_of(header, rows, rng):
    """With the columns in any order, and any separator."""
    order = rng.sample(range(len(header)), len(header)) if len(header) < 20 else range(len(header))
    lines = io.StringIO()
    writer = csv.writer(lines, delimiter=rng.choice(",;\t"))
    writer.writerows([row[at] for at in order] for row in (header, *rows))
    return lines.getvalue()


def rows_of(table, *keys):
    return [tuple(table.text(row, key) for key in keys) for row in range(len(table))]


# Life records: (time, state, the interval's end)


def lives(rng, states="FS"):
    times = rng.sample(range(11, 900), 30)
    drawn = [*states, *rng.choices(states, k=30 - len(states))]
    return [(t, s, t + 50 if s == "I" else "") for t, s in zip(times, drawn, strict=True)]


def state_words(rows, rng):
    failed, running = rng.choice(
        [("Exact", "Right"), ("ausgefallen", "zensiert"), ("故障", "稼働中"), ("파손", "사용중")]
    )
    return (
        ["Hours", "Censor type"],
        [(t, failed if s == "F" else running) for t, s, _ in rows],
        PLAIN,
    )


def own_words(rows, rng):
    told = PLAIN.with_word("state", "2", "F").with_word("state", "", "S")
    return ["time", "status"], [(t, 2 if s == "F" else "") for t, s, _ in rows], told


def survivors_in_mode(rows, rng):
    word = rng.choice(["Censored", "still running", "No failure", "운전중", "censuré"])
    return (
        ["Days", "Failure mode"],
        [(t, rng.choice("ABC") if s == "F" else word) for t, s, _ in rows],
        PLAIN,
    )


def plus_signs(rows, rng):
    return ["Hours"], [(f"{t}{'+' * (s == 'S')}",) for t, s, _ in rows], PLAIN


def side_by_side(rows, rng):
    failed, running = ([t for t, s, _ in rows if s == state] for state in "FS")
    pad = [rng.choice(["", "-"])] * len(rows)
    pairs = list(zip(failed + pad, running + pad, strict=False))[: max(len(failed), len(running))]
    return ["Failure times", rng.choice(["Suspensions", "Censored times"])], pairs, PLAIN


def counts_side_by_side(rows, rng):
    counted = [(t, int(s == "F"), int(s == "S")) for t, s, _ in rows]
    return ["time", "Failures", "Number censored"], counted, PLAIN.with_column("count", "Failures")


def with_empty_counts(rows, rng):
    counted = [(t, s, 1) for t, s, _ in rows] + [(rng.randrange(5, 900), "F", 0) for _ in range(4)]
    return ["time", "state", "count"], counted, PLAIN


def with_bad_rows(rows, rng):
    spoilt = [(t, s) for t, s, _ in rows] + [("2O0", "F"), ("-5", "S"), ("", "F"), (7, "?x")]
    return ["time", "state"], rng.sample(spoilt, len(spoilt)), ReadOptions(skip_bad_rows=True)


def bounds(rows, rng):
    header = rng.choice(
        [["Start", "End"], ["lower", "upper"], ["Years lower", "Years upper"], ["하한", "상한"]]
    )
    open_end = rng.choice(["*", "", "inf", "Inf", "NA"])
    return header, [(t, {"F": t, "S": open_end, "I": end}[s]) for t, s, end in rows], PLAIN


def inspection_sheet(rows, rng):
    written = [(t - 9 * (s == "S"), s.replace("I", "F"), end or t) for t, s, end in rows]
    return ["Last Inspected", "State F or S", "State End Time"], written, PLAIN


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "shape",
    [
        state_words,
        own_words,
        plus_signs,
        survivors_in_mode,
        side_by_side,
        counts_side_by_side,
        with_empty_counts,
        with_bad_rows,
        bounds,
        inspection_sheet,
    ],
)
def test_life_records(shape, seed):
    rng = random.Random(seed)
    rows = lives(rng, "FSI" if shape in (bounds, inspection_sheet) else "FS")
    header, written, options = shape(rows, rng)
    table = read_text(text_of(header, written, rng), LifeTable, options).table
    assert sorted(rows_of(table, "time", "state", "time_end")) == sorted(
        tuple(map(str, r)) for r in rows
    )
    assert (table.numbers("count") == 1).all()
    assert not table.problems()


@pytest.mark.parametrize(
    "text",
    [
        "lower,upper\n*,500\n700,*",
        "lower,upper,status\n500,500,Left\n700,700,Right",
        "time,state\n500,left censored\n700,S",
    ],
)
def test_an_item_found_failed_at_its_first_inspection(text):
    table = read_text(text, LifeTable).table
    assert rows_of(table, "time", "state", "time_end") == [("0", "I", "500"), ("700", "S", "")]


def test_a_life_table_of_counts():
    table = read_text("Hours,Failed,Censored\n100,1,0\n200,0,3\n300,1,9", LifeTable).table
    assert rows_of(table, "time", "state", "count") == [
        ("100", "F", "1"),
        ("300", "F", "1"),
        ("200", "S", "3"),
        ("300", "S", "9"),
    ]


def test_a_column_for_each_group_is_stacked():
    table = read_text(
        "Pump A,Pump B\n10,30\n20,", LifeTable, PLAIN.with_stack("time", ["A..B"])
    ).table
    assert rows_of(table, "time", "group") == [("10", "Pump A"), ("20", "Pump A"), ("30", "Pump B")]


# Outage logs: (station, unit, start, end, type)

LOG = ["Unit", "Start", "End", "Type"]


def events(rng):
    rows = []
    for day in sorted(rng.sample(range(360), 24)):
        start = datetime(2023, 1, 1) + timedelta(days=day, minutes=10 * rng.randrange(144))
        end = start + timedelta(minutes=30 * rng.randrange(1, 48))
        rows.append(
            (rng.choice(["Alder", "Cedar"]), rng.choice(["U1", "U2"]), start, end, "forced")
        )
    return rows


def named(rows):
    return [(f"{station} {unit}", *rest) for station, unit, *rest in rows]


def station_apart(rows, rng):
    return [rng.choice(["Plant", "발전소", "Kraftwerk"]), *LOG], rows, PLAIN


def merged_station(rows, rng):
    rows.sort()
    written = [(r[0] * (at == 0 or rows[at - 1][0] != r[0]), *r[1:]) for at, r in enumerate(rows)]
    other = [("Elm" * (at == 0), *row[1:]) for at, row in enumerate(rows[:5])]
    return ["Station", *LOG], written + other, PLAIN.with_filter("Station", ["Elm"], keep=False)


def joined_by_hand(rows, rng):
    written = [(a, b, f"{s:%Y-%m-%d}", f"{s:%H:%M}", e, kind) for a, b, s, e, kind in rows]
    options = PLAIN.with_column("unit", "Werk+Block").with_column("start", ("Tag", "Uhr"))
    return ["Werk", "Block", "Tag", "Uhr", "End", "Type"], written, options


def durations(rows, rng):
    header, spelled = rng.choice(
        [
            ("Duration (min)", lambda minutes: minutes),
            ("정지시간", lambda minutes: minutes / 60),
            ("Downtime", lambda minutes: f"{minutes // 60}:{minutes % 60:02}"),
            ("총일수", lambda minutes: f"{minutes / 1440:.9f}"),
        ]
    )
    written = [(u, s, spelled((e - s).seconds // 60), kind) for u, s, e, kind in named(rows)]
    return ["Unit", "Start", header, "Type"], written, PLAIN


def clock_ends(rows, rng):
    return LOG, [(u, s, f"{e:%H:%M}", kind) for u, s, e, kind in named(rows)], PLAIN


def constant_type(rows, rng):
    return LOG[:3], [row[:3] for row in named(rows)], PLAIN.with_constant("type", "forced")


def revised(rows, rng):
    written, (first, second) = [], rng.choice([(1, 2), ("Rev 9", "Rev 10"), ("A", "B")])
    for at, (unit, start, end, kind) in enumerate(named(rows)):
        written += [
            (at, first, "Active", unit, start, start, kind),
            (at, second, "Active", unit, start, end, kind),
        ]
    written += [(99, first, "Active", *named(rows)[0]), (99, second, "Withdrawn", *named(rows)[0])]
    options = ReadOptions(latest=("ID", "Rev")).with_filter("Status", ["withdrawn"], keep=False)
    return ["ID", "Rev", "Status", *LOG], rng.sample(written, len(written)), options


def one_year_of_many(rows, rng):
    others = [(u, s - timedelta(days=400), e, kind) for u, s, e, kind in named(rows)]
    written = [(u, f"{s:%d %b %Y %H:%M}", e, kind) for u, s, e, kind in others + named(rows)]
    return LOG, written, PLAIN.with_filter("Start", ["2023"])


def names_typed_two_ways(rows, rng):
    written = named(rows)
    written[9] = (written[9][0].replace(" ", rng.choice(["", "-", "_"])).lower(), *written[9][1:])
    return LOG, written, PLAIN


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "shape",
    [
        station_apart,
        merged_station,
        joined_by_hand,
        durations,
        clock_ends,
        constant_type,
        revised,
        one_year_of_many,
        names_typed_two_ways,
    ],
)
def test_outage_logs(shape, seed):
    rng, keys = random.Random(seed), ("unit", "start", "end", "type")
    rows = events(rng)
    header, written, options = shape(rows, rng)
    table = read_text(text_of(header, written, rng), EventTable, options).table
    clean = EventTable.from_rows(keys, named(rows))
    assert sorted(rows_of(table, *keys)) == sorted(rows_of(clean, *keys))


def test_a_long_column_of_moments(monkeypatch):
    monkeypatch.setattr("engine.tables.sheet._MANY", 100)
    starts = [datetime(2023, 1, 1) + timedelta(minutes=7 * min(at, 900)) for at in range(1000)]
    rows = [("A", start, "" if start.hour == 5 else start, "forced") for start in starts]
    table = read_text(text_of(LOG, rows, random.Random(1)), EventTable).table
    assert table == EventTable.from_rows(("unit", "start", "end", "type"), rows)


# Loads, from a Friday on

FIRST = datetime(2023, 10, 27)


def parts_of(loads, per_hour):
    """Readings whose mean is the hour's load."""
    swing = {1: [0], 2: [-3, 3], 4: [-3, 1, 4, -2]}[per_hour]
    return [load + off for load in loads for off in swing]


def day_rows(loads, rng):
    per_hour = rng.choice([1, 1, 2, 4])
    size, parts = 24 * per_hour, parts_of(loads, per_hour)
    names = [
        f"{at // per_hour % 24:02}:{at % per_hour * 60 // per_hour:02}" for at in range(1, size + 1)
    ]
    if per_hour == 1:
        form = rng.choice(["{}", "{}시", "HE{:02}", "Hour {}"])
        names = [form.format(at + 1) for at in range(24)]
    days = range(len(loads) // 24)
    rows = [(FIRST.date() + timedelta(d), *parts[size * d : size * (d + 1)], 9) for d in days]
    return ["Date", *names, "Peak"], rows[:: rng.choice([1, -1])], PLAIN


def newest_first(loads, rng):
    rows = [(FIRST + timedelta(hours=at), load) for at, load in enumerate(loads)]
    return [rng.choice(["Datetime", "Zeitstempel"]), "Demand"], rows[::-1], PLAIN


def shuffled_hours(loads, rng):
    rows = [(FIRST.date() + timedelta(at // 24), at % 24 + 1, x) for at, x in enumerate(loads)]
    return ["Date", "Hour", "Load"], rng.sample(rows, len(rows)), PLAIN


def parts_of_hours(loads, rng):
    per_hour, names_end = rng.choice([2, 4]), rng.randrange(2)
    parts = enumerate(parts_of(loads, per_hour), names_end)
    return ["일시", "수요"], [(FIRST + timedelta(hours=at / per_hour), x) for at, x in parts], PLAIN


def clocks_alone(loads, rng):
    parts = enumerate(parts_of(loads, 2), rng.randrange(2))
    return ["Time", "Load"], [(f"{at // 2 % 24:02}:{at % 2 * 30:02}", x) for at, x in parts], PLAIN


def numbered_intervals(loads, rng):
    parts = enumerate(parts_of(loads, 2))
    rows = [(FIRST.date() + timedelta(at // 48), at % 48 + 1, load) for at, load in parts]
    return ["Date", "Settlement period", "Load"], rows, PLAIN


def zones_in_rows(loads, rng):
    zones = (("North", lambda load: 100), ("South", lambda load: load - 100))
    rows = [(FIRST + timedelta(hours=at), z, f(x)) for z, f in zones for at, x in enumerate(loads)]
    return ["Timestamp", "Zone", "Load"], rows, PLAIN.with_step("same_hour", "sum")


def zones_in_columns(loads, rng):
    rows = [(100_000, load - 100) for load in loads]
    return ["North (kW)", "South"], rows, PLAIN.with_column("load_mw", "North (kW)+South")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "shape",
    [
        day_rows,
        newest_first,
        shuffled_hours,
        parts_of_hours,
        clocks_alone,
        numbered_intervals,
        zones_in_rows,
        zones_in_columns,
    ],
)
def test_loads(shape, seed):
    rng = random.Random(seed)
    loads = [rng.randrange(-50, 900) for _hour in range(4 * 24)]
    header, written, options = shape(loads, rng)
    table = read_text(text_of(header, written, rng), LoadTable, options).table
    assert table.numbers("load_mw").tolist() == loads
    assert not table.problems()


def test_the_day_on_which_clocks_go_back_keeps_its_25_hours():
    days = {"2023-10-28": 48, "2023-10-29": 50, "2023-10-30": 48}
    rows = [f"{day},{at + 1},{at // 2}" for day, parts in days.items() for at in range(parts)]
    table = read_text("\n".join(["date,period,load", *rows]), LoadTable).table
    assert table.numbers("load_mw").tolist() == [*range(24), *range(25), *range(24)]
    assert not table.problems()


def test_a_bad_reading_is_not_averaged_away():
    rows = [f"{FIRST + timedelta(minutes=30 * at)},{'5O' if at == 3 else 50}" for at in range(8)]
    table = read_text("\n".join(["timestamp,load", *rows]), LoadTable).table
    assert [problem.place.text for problem in table.problems()] == ["row 5, column “load”"]
    assert np.isnan(table.numbers("load_mw")).tolist() == [False, True, False, False]
