"""What a log gives the other tabs: peakers, logs with no MW, and very many subsystems."""

import numpy as np
import pytest

from engine.report.sections.events.links import describe_log_and_links
from engine.study.events import analyse_log, subsystems
from engine.study.file import decode_study, encode_study, fingerprint
from engine.study.kinds.events import OutageLog
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeData
from engine.study.kinds.outage import OutageCase
from engine.study.links.lives import life_of
from engine.study.links.sources.log import build_from_log, records
from engine.study.model import Study
from engine.study.outage import analyse_case
from tests.engine.events.simulated_log import simulated_log
from tests.engine.study.events.logs import log_of

HEADER = "unit,capacity_mw,start,end,type,lost_mw,subsystem"
PEAKER = ("2,10,RS,,", "11,20,RS,,", "20,24,U1,,Fuel", "25,31,RS,,")


def built(*rows, **settings):
    return build_from_log(Study(), log_of(HEADER, *rows, **settings))


def with_parts(events, parts):
    names = np.array([f"Part {n}" for n in range(parts)], object)[np.arange(events) % parts]
    table = simulated_log(2, events // 2).with_values(subsystem=names)
    return build_from_log(Study(), OutageLog(id="log", table=table))


@pytest.mark.parametrize("more", [(), ("10,2024-01-10 12:00,D1,40,Fuel",)])
def test_a_peaker_enters_the_outage_table_at_its_eford(more):
    study = built(*(f"GT,100,{row}" for row in (*PEAKER, *more)))
    f = (1 / 4 + 3 / 23) / (1 / 4 + 3 / 23 + 1)
    expected = 100 * (4 * f + 0.2 * len(more)) / (3 + 4 * f)
    case = study.only(OutageCase)
    assert analyse_case(study, case).table.expected_outage == pytest.approx(expected, rel=1e-5)
    assert "as in EFORd" in study.sources(case, "units")[0].cells[0, "mttr_h"]


def test_fmeca_rows_get_what_a_failure_really_lost():
    rows = ("2,4,U1,,Pump", "6,7,MO,,Pump", "8,9,U1,,Pump", "10,12,D1,25,Fan")
    table = built(*(f"A,100,{row}" for row in rows)).only(FmecaSheet).table
    assert table.texts("item").tolist() == ["Fan", "Pump"]
    assert table.numbers("loss_mwh").tolist() == [25 * 48, 100 * 96 / 2]
    assert table.numbers("failures_per_year")[0] == pytest.approx(365 / 30, rel=1e-5)
    assert not table.given("failures_per_year")[1]


def test_a_log_with_no_mw_builds_all_but_the_outage_table():
    study = built("A,,2,4,U1,,Pump", "A,,8,9,U1,,Pump")
    assert not study.all(OutageCase)
    assert study.only(FmecaSheet).table.numbers("loss_hours").tolist() == [36]
    rated = study.put(study.only(OutageLog).with_capacity("A", 10)).followed()
    table = rated.only(FmecaSheet).table
    assert (table.text(0, "loss_mwh"), table.text(0, "loss_hours")) == ("360", "")
    assert rated.only(OutageCase).units.numbers("capacity_mw").tolist() == [10]


def test_the_doubt_of_a_log_with_no_overhaul_reaches_its_data_sets():
    def doubts(study):
        return [one.code for one in life_of(study.find(LifeData, "log/life/pump")).doubts]

    study = built(*(f"A,9,{day},{day + 1},U1,,Pump" for day in (3, 9, 20)))
    assert "age_from_period_start" in doubts(study)
    assert (
        "at least this old"
        in study.sources(study.only(FmecaSheet), "table")[0].cells[0, "age_years"]
    )
    told = study.put(study.only(OutageLog).changed(ages_from_start=True)).followed()
    assert "age_from_period_start" not in doubts(told)


def test_an_edit_and_a_save_make_no_derived_row(monkeypatch):
    monkeypatch.setattr(records, "partial", lambda *_made: pytest.fail)
    study = with_parts(402, 30)
    log = study.only(OutageLog)
    edited = study.put(log.changed(table=log.table.without(range(20)))).followed()
    assert edited.find(LifeData, "log/life") != study.find(LifeData, "log/life")
    assert fingerprint(decode_study(encode_study(edited))) == fingerprint(edited)


def test_the_saved_study_grows_no_faster_than_its_log():
    def beside_the_log(study):
        return len(encode_study(study)) - len(encode_study(Study().put(study.only(OutageLog))))

    assert beside_the_log(with_parts(4000, 20)) < 1.1 * beside_the_log(with_parts(400, 20))


def test_derived_rows_are_saved_once_nothing_would_derive_them_again():
    study = with_parts(100, 3)
    data = study.find(LifeData, "log/life/part 1")
    times = data.table.numbers("time").tolist()
    assert len(times) == len(data.table) > 10
    for kept in (study, study.detached(data), study.without("log")):
        reopened = decode_study(encode_study(kept))
        assert reopened.find(LifeData, data.id).table.numbers("time").tolist() == times


def test_past_the_limit_the_rarest_subsystems_share_a_row(monkeypatch):
    monkeypatch.setattr(subsystems, "MOST_SUBSYSTEMS", 2)
    parts = ("Pump", "Fan", "Pump", "Mill", "Fan", "Valve", "Pump")
    study = built(*(f"A,9,{3 * at + 2},{3 * at + 3},U1,,{part}" for at, part in enumerate(parts)))
    table, log = study.only(FmecaSheet).table, study.only(OutageLog)
    assert [(table.text(row, "item"), table.text(row, "occurrence")) for row in range(3)] == [
        ("Fan", "2"),
        ("Pump", "3"),
        ("Other subsystems", "2"),
    ]
    pooled = study.find(LifeData, table.text(2, "source")).table
    assert pooled.texts("mode").tolist() == ["Mill", "Valve", ""]
    assert len(analyse_log(log).subsystems) == 4
    assert "the rest share one" in " ".join(
        f.text for f in describe_log_and_links(study, log).findings
    )
