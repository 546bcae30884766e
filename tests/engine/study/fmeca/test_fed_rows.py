"""The expected loss of the rows that a log or a history feeds."""

from datetime import date

import numpy as np
import pytest

from engine.report.sections.fmeca import describe_fmeca
from engine.study.fmeca.ranking import doubts_of, rank_sheet
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.life import LifeData
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.lives import life_of
from engine.study.links.sources.history import build_from_history
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from engine.tables.reading import read_text
from tests.engine.study.events.logs import log_of

HEADER = "unit,capacity_mw,start,end,type,subsystem"


@pytest.fixture(scope="module")
def station():
    """A is three years from its overhaul, B has just had another, and C has had none."""
    rows = [f"{unit},100,2020-12-01,2021-01-01,PO," for unit in "AB"]
    rows.append("B,100,2023-11-01,2023-12-01,PO,")
    for unit in "ABC":
        for month in ("2022-06", "2023-01", "2023-05", "2023-08", "2023-10"):
            rows.append(f"{unit},100,{month}-01,{month}-02,U1,Tubes")
        rows.append(f"{unit},100,2022-02-01,2022-02-03,U1,")
    period = {"period_start": date(2020, 12, 1), "period_end": date(2023, 12, 31)}
    log = log_of(HEADER, *rows, overhaul_days=20, **period)
    return build_from_log(Study(), log, fill_plan=True)


def ranked(study):
    return rank_sheet(study, study.only(FmecaSheet))


def edited(study, key, text):
    sheet = study.only(FmecaSheet)
    return study.put(sheet.with_table(sheet.table.with_text(0, key, text))).followed()


def hazard(study):
    return life_of(study.find(LifeData, ranked(study).table.text(0, "source")))


def test_failures_that_name_no_subsystem_have_a_row_on_the_plans_data(station):
    table, plan = ranked(station).table, station.only(MaintenancePlan).mechanisms
    assert table.texts("item").tolist() == ["Tubes", "No subsystem named"]
    assert table.texts("occurrence").tolist() == ["15", "3"]
    assert set(table.texts("source")) == set(plan.texts("life_data"))
    assert ranked(station).each.tolist() == [2400, 4800]


def test_a_row_loses_what_all_its_units_do_at_their_present_ages(station):
    result, law = ranked(station), hazard(station).law
    old, new, unknown = result.table.text(0, "unit_ages").split("; ")
    ages = np.array([float(old), float(new)])
    assert (ages, unknown) == (pytest.approx([3, 0.085], rel=0.05), "?")
    known = (law.mean_hazard(ages + 1) - law.mean_hazard(ages)).sum()
    mean_rate = law.mean_hazard(np.array([law.unit]))[0] / law.unit
    assert result.failures[0] == pytest.approx(known + mean_rate)
    assert result.low[0] < result.value[0] < result.high[0]
    section = describe_fmeca(station, station.only(FmecaSheet))
    assert any("It counts 3 units" in one.text for one in section.findings)
    assert "unknown_ages" in {one.code for one in section.problems}


def test_a_typed_age_is_that_of_every_unit(station):
    law = hazard(station).law
    expected = 3 * np.diff(law.mean_hazard(np.array([2.0, 3.0])))[0]
    assert ranked(edited(station, "age_years", "2")).failures[0] == pytest.approx(expected)


@pytest.mark.parametrize("text", ["1; old", "-1", "1;;2"])
def test_a_bad_list_of_ages_unranks_its_row_alone(station, text):
    result = ranked(edited(station, "unit_ages", text))
    assert result.order.tolist() == [1]
    assert [one.place.column for one in result.problems if one.is_error] == ["unit_ages"]


def test_the_cost_of_a_mwh_is_the_plans_unless_the_sheet_has_its_own(station):
    plan, mwh = station.only(MaintenancePlan), ranked(station).value
    study = station.put(plan.changed(production=plan.production.changed(margin_per_mwh=15)))
    assert (ranked(study).measure, ranked(study).value) == ("money", pytest.approx(15 * mwh))
    findings = describe_fmeca(study, study.only(FmecaSheet)).findings
    assert any("as in the PM plan" in one.text for one in findings)
    assert any("Only lost energy" in one.text for one in findings)
    own = study.put(study.only(FmecaSheet).changed(mwh_cost=2))
    assert ranked(own).value == pytest.approx(2 * mwh)


def test_a_historys_unknown_ages_reach_its_rows():
    days = ("2019-03", "2019-09", "2020-08", "2021-02", "2021-07", "2022-01", "2022-05", "2022-09")
    text = "asset,date,type,cost\nPump,2020-01-01,renewal,0\n"
    text += "\n".join(f"Pump,{day}-01,failure,10" for day in days)
    blank = WorkHistory(id="orders")
    history = blank.with_imported("table", read_text(text, type(blank.table)).table)
    study = build_from_history(Study(), history)
    doubts = {
        doubt.code: (row, doubt.message[-2:]) for row, doubt in doubts_of(study, ranked(study))
    }
    assert doubts["unknown_ages"] == (0, "2.")
