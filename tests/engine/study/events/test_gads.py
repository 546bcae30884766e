"""GADS logs, and logs with no MW, against sums worked by hand."""

import numpy as np
import pytest

from engine.core.problems import InputError
from engine.events.log import State
from engine.report.sections.events import describe_log
from engine.study.events import analyse_log
from engine.study.kinds.events.cause_codes import CauseRanges
from engine.study.model import Study
from tests.engine.study.events.logs import codes, log_of

PLAIN = "unit,capacity_mw,start,end,type"
AVAILABLE = PLAIN + ",available_mw,dominant"


def findings(log):
    return " ".join(one.text for one in describe_log(Study(), log).findings)


@pytest.mark.parametrize(
    ("rows", "mw_days"),
    [
        (["2,6,D1,300,", "4,10,D4,250,"], [100 * 4, 50 * 6]),  # the second keeps its size
        (["2,4,D1,300,", "4,6,D1,250,"], [100 * 2, 150 * 2]),
        (["2,6,D1,250,", "2,4,D1,300,"], [100 * 2, 50 * 4]),  # begun together
        (["2,10,D4,350,", "4,6,D1,100,D"], [50 * 6, 300 * 2]),
        (["2,6,D1,100,D", "4,10,D1,350,"], [300 * 4, 50 * 4]),
        (["2,6,D1,100,D", "4,10,D1,60,"], [300 * 4, 40 * 4]),
        (["2,10,D1,300,", "4,6,U1,380,"], [100 * 6, 400 * 2]),
        (["2,10,D1,300,", "4,6,forced,0,"], [100 * 6, 400 * 2]),
    ],
)
def test_available_capacity_gives_each_derating_its_size(rows, mw_days):
    result = analyse_log(log_of(AVAILABLE, *(f"A,400,{row}" for row in rows)))
    assert result.timeline.lost_mwh / 24 == pytest.approx(mw_days)
    assert result.overall.eaf == pytest.approx(1 - sum(mw_days) / (400 * 30))


def test_a_row_that_leaves_more_than_there_was_is_named():
    assert "nothing_lost" in codes(log_of(AVAILABLE, "A,400,2,9,D1,200,", "A,400,4,6,D1,300,"))


def test_an_outage_code_is_a_full_outage_whatever_its_mw():
    rows = ("A,400,2,4,U2,380", "A,400,6,8,MO,0", "A,400,10,12,forced,380")
    hours = analyse_log(log_of(PLAIN + ",lost_mw", *rows)).overall
    assert (hours.forced, hours.maintenance, hours.outages) == (48, 48, 1)


def test_the_other_codes():
    rows = ("1,3,NC", "3,5,MB", "5,6,PU", "6,7,CO", "9,10,FO", "12,14,MO", "14,17,SE")
    hours = analyse_log(log_of(PLAIN, *(f"A,9,{row}" for row in rows))).overall
    assert (hours.period, hours.pumping, hours.maintenance) == (28 * 24, 48, 5 * 24)
    assert (hours.service, hours.reserve) == (20 * 24, 0)
    assert hours.forced_outage_rate == pytest.approx(1 / 23)


def test_a_deratings_extension_follows_the_derating_and_not_an_outage():
    rows = ("A,400,2,8,D4,300,", "A,400,6,8,PO,,", "A,400,8,9,DE,300,")
    assert analyse_log(log_of(AVAILABLE, *rows)).timeline.events.state[2] == State.MAINTENANCE


def test_one_event_under_two_causes_counts_once_but_two_alike_count_twice():
    header = PLAIN + ",lost_mw,event_number,cause_code"
    once = analyse_log(log_of(header, "A,400,2,4,D1,100,7,4240", "A,400,2,4,D1,100,7,0253"))
    assert (once.overall.derated, once.cause.of([0]).tolist()) == (12, ["4240"])
    twice = analyse_log(log_of(header, "A,400,2,4,D1,100,7,0253", "A,400,2,4,D1,100,8,0253"))
    assert twice.overall.derated == 24


def test_an_uprating_holds_from_the_start_of_its_row():
    rows = ("A,400,2,12,D1,100", "A,500,11,12,U1,", "A,,20,22,D1,450", "B,100,2,3,U1,")
    log = log_of(PLAIN + ",lost_mw", *rows)
    result = analyse_log(log)
    assert result.capacity.tolist() == [500, 100]
    assert result.by_unit.derated[0] / 24 == pytest.approx(9 * 100 / 400 + 2 * 450 / 500)
    lost, could = 9 * 100 + 500 + 2 * 450 + 100, 10 * 400 + 20 * 500 + 30 * 100
    assert result.weighted.eaf == pytest.approx(1 - lost / could)
    assert "capacity_changes" in codes(log)


def test_weighted_indices_lead_where_capacities_differ():
    log = log_of(PLAIN, "Big,900,2,5,U1", "Small,100,2,17,PO")
    assert analyse_log(log).weighted.efor == pytest.approx(900 * 3 / (900 * 30 + 100 * 15))
    assert "86% of their capacity available (WEAF)" in findings(log)
    assert "rate of 9.47% (WEFOR)" in findings(log)
    assert "WEAF" not in findings(log_of(PLAIN, "A,100,2,5,U1", "B,100,2,17,PO"))


def test_eford_counts_the_forced_hours_in_which_a_peaker_was_needed():
    peaker = ("2,10,RS", "11,20,RS", "20,24,SF", "25,31,RS")
    log = log_of(PLAIN, *(f"GT,100,{row}" for row in peaker), "ST,100,2,5,U1")
    result, repair, reserve, run = analyse_log(log), 4, 23 / 4, 1
    f = (1 / repair + 1 / reserve) / (1 / repair + 1 / reserve + 1 / run)
    assert result.by_unit.starts.tolist() == [3, 2]
    assert result.by_unit.eford == pytest.approx([4 * f / (3 + 4 * f), 0.1])
    assert result.overall.eford == pytest.approx((4 * f + 3) / (33 + 4 * f))
    assert "EFORd is 12.3%" in findings(log)


def test_cause_codes_stand_for_subsystems_in_a_gads_log_alone():
    header = PLAIN + ",cause_code"
    rows = ("A,9,2,3,U1,0253", "A,9,4,5,U1,4499", "A,9,6,7,U1,4500", "A,9,8,9,U1,2500")
    log = log_of(header, *rows)
    assert analyse_log(log).subsystem.of(np.arange(4)).tolist() == [
        "Boiler",
        "Steam turbine",
        "Generator",
        "",
    ]
    assert codes(log) >= {"unconfirmed_ranges", "codes_without_subsystem"}
    mills = CauseRanges.of(first=[250], last=[350], subsystem=["Mills"])
    own = log.changed(cause_ranges=mills.appended(log.cause_ranges))
    assert analyse_log(own).subsystem.of([0]).tolist() == ["Mills"]
    assert not analyse_log(log_of(header, "A,9,2,3,trip,0253")).subsystems


def test_a_log_with_no_mw_gives_every_other_result():
    header = "unit,start,end,type,subsystem"
    log = log_of(header, "A,2,5,고장정지,Mill", "A,7,8,trip,Fan", "A,10,20,감발,Fan")
    result = analyse_log(log)
    assert (result.overall.eaf, result.overall.outages) == (pytest.approx(26 / 30), 2)
    assert codes(log) >= {"no_capacity", "derating_without_size"}
    assert "cost 96 h; the largest part, 75%, is “Mill”" in findings(log)
    assert np.isnan(result.mean_outage_mwh).all()
    assert analyse_log(log.with_capacity("a", 10)).mean_outage_mwh.tolist() == [240, 720]


def test_lost_mw_needs_a_capacity_and_asks_once_a_unit():
    log = log_of("unit,start,end,type,lost_mw", "A,2,5,forced,50", "A,7,8,forced,50")
    with pytest.raises(InputError) as refused:
        analyse_log(log)
    assert [(p.place.row, p.place.column) for p in refused.value.problems] == [(0, "capacity_mw")]
    assert analyse_log(log.with_capacity("A", 100)).overall.derated == 48


def test_the_usual_headers_of_gads_are_read(answer, write):
    header = (
        "Unit,Net Maximum Capacity,Event Number,Event Type,Start of Event,End of Event,"
        "Net Available Capacity,Dominant Derate,Cause Code\n"
    )
    rows = "A,400,1,D4,2024-01-01,2024-01-11,350,,0253\nA,400,2,D1,2024-01-03,2024-01-05,200,D,4240"
    result = answer("events", write("gads.csv", header + rows))
    assert result["all_units"]["weaf"] == pytest.approx(1 - (50 * 8 + 200 * 2) / 4000)
    assert [one["name"] for one in result["subsystems"]] == ["Steam turbine", "Boiler"]
