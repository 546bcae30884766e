from datetime import date

import numpy as np
import pytest

from engine.events.trend import trend_over_period, trend_with_age
from engine.report.sections.events import describe_log
from engine.study.events import analyse_log, fit_runs
from engine.study.file import decode_study, encode_study
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.model import Study
from tests.engine.study.events.logs import codes, log_of

HEADER = "unit,start,end,type"
ROWS = ("A,3,4,trip", "A,11,16,overhaul", "A,20,21,trip", "B,6,7,trip")
STOPS = ("A,2,4,계획예방정비", "A,8,12,PO", "A,12,18,PE", "A,25,26,trip")


def days(runs):
    return list(zip(runs.unit, runs.entry / 24, runs.time / 24, runs.failed, strict=True))


def test_time_before_the_first_overhaul_counts_in_the_indices_alone():
    result = analyse_log(log_of(HEADER, *ROWS))
    assert days(result.runs) == [(0, 0, 4, True), (0, 4, 14, False)]
    assert (result.overall.outages, result.age_is_known.tolist()) == (3, [True, False])
    (doubt,) = result.doubts
    assert doubt.code == "unknown_ages"
    assert "73% of the service hours and holds 2 of the 3 failures" in doubt.message


def test_an_earlier_overhaul_gives_the_age_at_the_running_share():
    given = analyse_log(log_of(HEADER, *ROWS).with_last_overhaul("b", date(2023, 12, 2)))
    age = 30 * 52 / 60
    expected = [(1, age, age + 5, True), (1, age + 5, age + 29, False)]
    assert np.array(days(given.runs.of_unit(1))) == pytest.approx(np.array(expected), rel=1e-5)
    assert given.ages / 24 == pytest.approx([14, age + 29], rel=1e-5)
    earlier = ("B,2020-01-01,2020-02-01,O/H", "B,2023-11-01,2023-12-02,오버홀")
    assert days(analyse_log(log_of(HEADER, *ROWS, *earlier)).runs) == days(given.runs)


def test_an_overhaul_open_at_the_start_overrules_an_earlier_date():
    log = log_of(HEADER, "A,2023-12-20,3,overhaul", "A,9,10,trip")
    result = analyse_log(log.with_last_overhaul("A", date(2019, 1, 1)))
    assert days(result.runs) == [(0, 0, 6, True), (0, 6, 27, False)]


def test_a_date_within_the_period_renews_the_unit_then():
    log = log_of(HEADER, *ROWS).with_last_overhaul("B", date(2024, 1, 4))
    assert days(analyse_log(log).runs.of_unit(1)) == [(1, 0, 2, True), (1, 2, 26, False)]
    assert "late_overhaul_date" in codes(log)


def test_units_that_were_new_at_the_start_have_no_unknown_age():
    result = analyse_log(log_of(HEADER, *ROWS, ages_from_start=True))
    assert (result.runs.failed.sum(), result.doubts, result.is_trend_only) == (3, (), False)


def test_with_no_overhaul_the_fit_is_called_a_trend():
    log = log_of(HEADER, *STOPS)
    result = analyse_log(log)
    assert days(result.runs) == [(0, 0, 12, True), (0, 12, 17, False)]
    assert [doubt.code for doubt in result.doubts] == ["age_from_period_start"]
    assert any("nothing of ageing" in one.text for one in describe_log(Study(), log).findings)


def test_rows_that_touch_are_one_stop_and_its_length_can_mark_it():
    result = analyse_log(log_of(HEADER, *STOPS))
    assert (result.stops.days.tolist(), result.proposed_overhaul_days) == ([2, 10], 7)
    marked = analyse_log(log_of(HEADER, *STOPS, overhaul_days=7))
    assert days(marked.runs) == [(0, 0, 7, True), (0, 7, 12, False)]


def test_ticks_overrule_the_rule_and_outlast_sorting_revision_and_saving():
    log = log_of(HEADER, *STOPS, overhaul_days=7)
    first, second = analyse_log(log).stops.middle.tolist()
    log = log.with_tick("A", first, True).with_tick("A", second, False)
    revised = log.table.with_text(0, "end", "2024-01-05").sorted_by("type", descending=True)
    log = decode_study(encode_study(Study().put(log.changed(table=revised)))).only(OutageLog)
    assert analyse_log(log).stops.is_overhaul.tolist() == [True, False]
    assert analyse_log(log.with_tick("a", second, None)).stops.is_overhaul.all()
    assert "stop_is_gone" in codes(log.changed(table=log_of(HEADER, *STOPS[1:]).table))
    facts = {fact.label: fact.value for fact in describe_log(Study(), log).inputs[0].facts}
    assert facts["Ticked as overhauls"] == "A 2024-01-03"


def test_a_tick_takes_back_an_overhaul_by_word():
    log = log_of(HEADER, *ROWS)
    assert analyse_log(log.with_tick("A", analyse_log(log).stops.middle[0], False)).is_trend_only


def test_two_overhauls_close_together_are_pointed_out():
    assert "overhauls_close_together" in codes(log_of(HEADER, *STOPS, overhaul_days=1))
    assert "overhauls_close_together" not in codes(log_of(HEADER, *STOPS, overhaul_days=7))


def test_the_failure_that_ends_the_log_is_not_tested():
    rows = ("A,1,2,trip", "A,4,5,trip", "A,12,13,trip", "A,15,16,trip")
    for end, failures in ((None, [2, 9]), (date(2024, 1, 16), [2, 9, 11])):
        result = analyse_log(log_of(HEADER, *rows, period_end=end))
        expected = (np.mean(failures) - 11 / 2) / (11 / np.sqrt(12 * len(failures)))
        assert trend_over_period(result.tested(result.all_runs)).statistic == pytest.approx(
            expected
        )
        assert result.runs.failed.sum() == 3


def test_the_trend_with_age_is_centred_on_the_ages_watched():
    log = log_of(HEADER, "A,16,2024-01-16 00:01,trip").with_last_overhaul("A", date(2020, 1, 1))
    assert trend_with_age(analyse_log(log).runs).statistic == pytest.approx(0, abs=1e-3)


def test_a_wearing_fleet_of_unknown_first_ages_gives_back_its_shape():
    """Each unit is met part of the way through a cycle of 400 days, and overhauled once."""
    random, rows = np.random.default_rng(1), []
    for unit in range(400):
        due = random.uniform(1, 399)
        for renewed in (due - 400, due):
            ages = 200 * np.cumsum(random.exponential(size=30)) ** (1 / 3)
            rows += [(str(unit), at, "trip") for at in renewed + ages[ages < 400] if 0 < at < 400]
        rows.append((str(unit), due, "overhaul"))
    unit, day, kind = zip(*rows, strict=True)
    start = np.round(np.array(day) * 86400)
    log = OutageLog(table=EventTable.of(unit=unit, start=start, end=start + 1, type=kind))

    def shape(log):
        return fit_runs(analyse_log(log).runs, 0.9).weibull.shape

    assert shape(log) == pytest.approx(3, rel=0.06)
    assert shape(log.changed(ages_from_start=True)) < 1.6


def test_the_command_takes_earlier_overhauls(answer, refused, write):
    path = write("log.csv", "호기,정지일시,병입일시,정지구분\n1호기,2024-01-03,2024-01-04,고장정지")
    options = ("events", path, "--from", "2024-01-01", "--last-overhaul")
    assert answer(*options[:-1])["trend_only"]
    assert not answer(*options, "1호기=2022-05-01")["trend_only"]
    assert "one of: 1호기" in refused(*options, "2호기=2022-05-01")


def test_the_section_gives_the_trend_with_its_doubt_and_the_ages():
    trips = (f"A,2024-01-{day} 00:00,2024-01-{day} 01:00,trip" for day in (26, 28, 29, 30))
    log = log_of(HEADER, *ROWS[:2], *trips, "B,6,7,trip")
    section = describe_log(Study(), log.with_last_overhaul("B", date(2023, 12, 31)))
    said = section.findings[1].text
    assert "rests on the 5 of 6 failures whose age is known" in said
    blocks = {block.title: block for block in section.blocks}
    ages = [list(field.values) for field in blocks["Units and their ages"].fields[2:]]
    since = [15 * 24 - 4, 29 * 24 + 24 * analyse_log(log).running_share]
    assert ages == [["", "2023-12-31"], [9 * 24, 0], pytest.approx(since)]
    assert [list(field.values) for field in blocks["Overhauls"].fields[:3]] == [
        ["A"],
        ["2024-01-11"],
        [5],
    ]
