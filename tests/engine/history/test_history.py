from datetime import date

import numpy as np
import pytest

from engine.core.problems import InputError
from engine.report.sections.history.opened import PART, describe_opened
from engine.report.sections.history.overall import describe_history
from engine.study.file import open_study, save_study
from engine.study.history.result import analyse_history
from engine.study.history.subjects import all_assets, replaced_part
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.history.table import OrderTable
from engine.study.kinds.life import LifeData
from engine.study.links.feed import inherited_doubts
from engine.study.links.sources.history import build_from_history
from engine.study.model import Study

KEYS = ("asset", "date", "type", "cost", "part", "order")


def history_of(text, keys=KEYS, **settings):
    rows = [(line.strip().split(",") + [""] * 6)[: len(keys)] for line in text.strip().split("\n")]
    return WorkHistory(name="CMMS", table=OrderTable.from_rows(keys, rows), **settings)


PLANT = history_of(
    """
    Pump,2020-01-01,overhaul,500
    Mill,2020-01-11,CM,100,Roller
    Pump,2020-01-21,CM,40,Seal
    Mill,2020-02-10 08:00,CM,300,Roller
    Mill,2020-02-10 15:00,breakdown,200,Roller
    Mill,2020-02-10,CM,70,Gear
    Pump,2020-02-20,CM,60,Seal
    Mill,2020-03-01,inspection,-20
    Pump,2020-03-01,overhaul,500
    Pump,2020-03-11,CM,20,Seal
    Mill,2020-04-10,CM,400,Roller
    """,
    failures_renew=False,
)


def columns(section, title):
    listing = next(block for block in section.blocks if block.title == title)
    return {f.label: [f.text(row) for row in range(len(listing))] for f in listing.fields}


def test_bad_actors_are_ranked_by_cost_with_one_failure_a_day_and_part():
    section = describe_history(Study(), PLANT)
    assets = columns(section, "Assets")
    assert assets["Asset"] == ["Pump", "Mill"]
    assert (assets["Orders"], assets["Failures"]) == (["5", "6"], ["3", "4"])
    assert (assets["Cost"], assets["MTBF (days)"]) == (["1,120", "1,050"], ["33.3", "25"])
    assert (assets["MTBF, low"], assets["MTBF, high"]) == (["12.9", "10.9"], ["122", "73.2"])
    assert columns(section, "Parts")["Cost"] == ["1,000", "120", "70"]
    assert section.findings[0].text == "Worst by cost: Pump (1,120), with 52% of the total."
    by_failures = describe_history(Study(), PLANT.changed(rank_by="failures"))
    assert list(by_failures.blocks[0].opens) == ["Mill", "Pump"]


def test_rows_are_one_order_only_where_they_share_a_number():
    rows = """
    A,2020-01-01,CM,10,,1
    A,2020-01-01,CM,10,,1
    A,2020-01-03,CM,5,,1
    A,2020-02-01,CM,7,,2
    A,2020-02-01,CM,7,,3
    B,2020-01-01,CM,10,,1
    """
    result = analyse_history(history_of(rows))
    tally = result.by_asset
    assert [tally.orders[0], tally.failures[0], tally.cost[0], tally.cost[1]] == [3, 2, 29, 10]
    assert [one.code for one in result.warnings] == ["repeated_orders", "order_lines"]


def test_age_runs_from_a_renewal_and_is_unknown_before_the_first():
    assets = all_assets(analyse_history(PLANT))
    process = assets.equipment.process
    assert (process.age.tolist(), process.end.tolist()) == ([20, 50, 10], [60, 40])
    assert assets.equipment.present_ages.tolist() == [40]
    assert assets.doubts[0].message.endswith("fit: 4.")


def test_an_overhaul_renews_the_parts_in_the_asset():
    result = analyse_history(PLANT)
    seals = replaced_part(PLANT, result, result.parts.index("Seal")).data
    assert seals.table.numbers("time").tolist() == [20, 30, 10, 10, 30]
    assert "".join(seals.table.texts("state")) == "FFSFS"
    assert (seals.present_ages, seals.time_unit) == ((30,), "days")


@pytest.mark.parametrize("seed", range(4))
def test_lives_match_a_walk_through_each_position(seed):
    random = np.random.default_rng(seed)
    rows = [
        (f"A{random.integers(4)}", int(age), kind, random.choice(["", "x", "y"]))
        for age, kind in zip(
            random.permutation(200)[:60] + 1,
            random.choice(["failure", "renewal", "other"], 60),
            strict=True,
        )
    ]
    history = WorkHistory(table=OrderTable.from_rows(("asset", "age", "type", "part"), rows))
    expected = []
    for asset, part in {(a, p) for a, _age, kind, p in rows if p or kind == "failure"}:
        own, born = sorted(row[1:] for row in rows if row[0] == asset), 0
        for age, kind, named in own:
            if (named == part and kind != "other") or (kind == "renewal" and not named):
                expected.append((age - born, "F" if kind == "failure" else "S"))
                born = age
        expected += [(own[-1][0] - born, "S")] if own[-1][0] > born else []
    table = replaced_part(history, analyse_history(history), None).data.table
    assert sorted(zip(table.numbers("time"), table.texts("state"), strict=True)) == sorted(expected)


def test_laplaces_trend_leaves_out_a_failure_that_ends_the_watch():
    ages = [60, 70, 80, 90, 100]
    history = history_of("\n".join(f"A,{age},CM" for age in ages), ("asset", "age", "type"))
    result = analyse_history(history)
    assert result.by_asset.trend[0] == pytest.approx((75 - 50) / (100 / np.sqrt(48)))
    assert [one.code for one in result.warnings] == ["no_end_row"]


@pytest.mark.parametrize(
    ("row", "code", "column"),
    [
        ("Mill,2020-03-05,PM01", "unknown_type", "type"),
        ("Mill,2020-05-02,CM", "after_as_of", "date"),
        ("Fan,2020-03-05,CM", "order_after_end", "date"),
        ("Mill,,CM", "missing_value", "date"),
        ("Mill,2020-03-05,CM,much", "not_a_number", "cost"),
    ],
)
def test_bad_input_is_named_in_its_cell(row, code, column):
    history = history_of(f"Fan,2020-03-01,end\n{row}", as_of=date(2020, 5, 1))
    (problem,) = history.problems(Study())
    assert (problem.code, problem.place.row, problem.place.column) == (code, 1, column)
    with pytest.raises(InputError):
        analyse_history(history)


def test_a_code_is_asked_once_and_then_counts():
    history = history_of("A,2020-01-01,PM01\nA,2020-02-01,pm01\nA,2020-03-01,PM02")
    (problem,) = describe_history(Study(), history).problems
    assert "PM02 (in 3 rows)" in problem.message
    said = history.with_meaning("PM01", "failure").with_meaning("PM02", "other")
    assert analyse_history(said).by_asset.failures.tolist() == [2]


@pytest.mark.parametrize("renew", [False, True])
@pytest.mark.parametrize(
    "rows",
    [
        "A,2020-01-01,CM",
        "A,2020-01-01,inspection,0\nB,2021-01-01,inspection,-5",
        "A,2020-01-01,overhaul\nA,2020-01-01,CM,,x\nB,2020-01-01,end",
        "A,2020-01-01,overhaul\nA,2020-06-01,CM,5,x\nA,2020-06-01,CM,5,y\nA,2020-06-01,CM,5,z",
    ],
)
def test_the_least_of_histories_still_has_its_table_and_its_links(rows, renew):
    history = history_of(rows, failures_renew=renew)
    section = describe_history(Study(), history)
    assert "A" in columns(section, "Assets")["Asset"]
    assert not any(problem.is_error for problem in section.problems)
    assert describe_opened(Study(), history, "A").findings
    assert build_from_history(Study(), history).find(WorkHistory, history.id)


def test_a_name_opens_its_own_page():
    mill = describe_opened(Study(), PLANT, "Mill")
    assert mill.findings[0].text == "Mill. Orders: 6; failures: 4; cost: 1,050."
    assert columns(mill, "Parts")["Part"] == ["Roller", "Gear"]
    assert columns(mill, "Orders")["Date"][0] == "2020-04-10"
    seal = describe_opened(Study(), PLANT.changed(replaced_parts=("seal",)), PART + "Seal")
    assert seal.blocks[0].title == "Weibull paper"
    assert describe_opened(Study(), PLANT, "Fan").problems[0].code == "not_in_history"


def test_linked_rows_follow_the_history_and_survive_saving(tmp_path):
    history = PLANT.changed(replaced_parts=("Seal",))
    study = build_from_history(Study(), history)
    assert {data.name: data.repaired for data in study.all(LifeData)} == {
        "Seal: lives": False,
        "Mill: failures": True,
    }
    sheet = study.only(FmecaSheet).table
    assert sheet.texts("item").tolist() == ["Mill", "Pump: Seal"]  # the largest loss first
    assert sheet.numbers("loss_cost").tolist() == [267.5, 40]
    assert sheet.numbers("age_years").tolist() == [0.274, 0.0822]  # 100 and 30 days
    save_study(study, tmp_path / "a.plantrel")
    study = open_study(tmp_path / "a.plantrel")
    dearer = history.changed(table=history.table.with_text(2, "cost", "70"))
    assert study.put(dearer).followed().only(FmecaSheet).table.numbers("loss_cost")[1] == 50


def test_an_asset_that_came_late_shows_no_false_trend():
    weeks = np.arange("2020-01-01", "2021-01-01", 7, dtype="datetime64[D]")
    history = history_of("\n".join(["Old,2010-01-01,CM", *(f"New,{day},CM" for day in weeks)]))
    result = analyse_history(history)
    assert [one.code for one in result.warnings] == ["late_start"]
    assert np.isnan(result.by_asset.trend[0])
    trimmed = analyse_history(history.changed(without_silences=True))
    assert (trimmed.by_asset.watched[0], trimmed.warnings) == (364, ())
    assert trimmed.by_asset.trend[0] == pytest.approx(0)


def test_assets_that_came_late_are_not_said_to_be_getting_worse():
    weeks = np.arange("2020-01-01", "2021-01-01", 7, dtype="datetime64[D]")
    steady = [f"{name},{day},CM" for name in ("New", "Newer") for day in weeks]
    history = history_of("\n".join(["Old,2010-01-01,CM", *steady]))
    section = describe_history(Study(), history)
    assert not [one.text for one in section.findings if "getting worse" in one.text]
    assert "late_start" in [one.code for one in section.problems]
    study = build_from_history(Study(), history)
    on_its_page = describe_opened(study, history, "Newer").problems
    for doubts in (on_its_page, inherited_doubts(study, study.all(LifeData)[1])):
        [doubt] = [one for one in doubts if one.code == "late_start"]
        assert doubt.message.startswith("The orders of Newer begin")


@pytest.mark.parametrize("key", ["part", "text"])
def test_an_asset_s_failure_mode_names_its_three_commonest_failures_and_no_upkeep(key):
    failed = ["Belt", *["Gear"] * 3, *["Roller"] * 4, *["Liner"] * 2]
    orders = [*(("CM", name) for name in failed), *[("inspection", "Filter")] * 5]
    rows = (f"Mill,{2001 + at}-01-01,{kind},{name}" for at, (kind, name) in enumerate(orders))
    history = history_of("\n".join(rows), ("asset", "date", "type", key), failures_renew=False)
    sheet = build_from_history(Study(), history).only(FmecaSheet).table
    assert sheet.texts("failure_mode").tolist() == ["Roller; Gear; Liner"]
