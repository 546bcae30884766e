"""The choice of parts, and what becomes of doubts, methods and inputs on paper."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from engine.core.problems import Place, Problem, warning
from engine.report.blocks import Fact, Facts, Field, Finding, Listing, Section
from engine.report.compose import analyses, report_of
from engine.report.full.compose import full_report
from engine.report.full.paper import for_paper
from engine.report.full.parts import chosen_parts, report_parts
from engine.report.sections.events.subsystems import ageing_findings
from engine.study.file import save_study
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.register import AssetRegister
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from main import main

HOURS_OUT = {"Fan": 2, "Mill": 9, "Pump": 4, "Valve": 1, "Drum": 20, "Belt": 6, "Seal": 3}
SEALS = LifeData(name="Seals", table=LifeTable.of(time=[100, 250, 400, 900], state=list("FFFS")))


@cache
def plant():
    """Each subsystem trips a unit of 100 MW four times, for its own number of hours."""
    names = [*HOURS_OUT] * 4
    start = 1.6e9 + 86400 * 11 * np.arange(len(names))
    table = EventTable.of(
        unit=["U"] * len(names),
        start=start,
        end=start + 3600 * np.array([HOURS_OUT[name] for name in names]),
        type=["U1"] * len(names),
        subsystem=names,
        capacity_mw=[100] * len(names),
    )
    return build_from_log(Study(), OutageLog(name="Log", table=table)).put(SEALS)


def titles(report, beginning=""):
    return [one.title for one in report.sections if one.title.startswith(beginning)]


def on_paper(*sections):
    return for_paper(report_of(Study(), sections)).sections


def test_one_table_has_every_subsystem_and_the_five_worst_get_a_page():
    report = full_report(plant())
    worst = sorted(HOURS_OUT, key=HOURS_OUT.get, reverse=True)
    assert titles(report, "Subsystem:") == [f"Subsystem: {name}" for name in worst[:5]]
    assert titles(report, "Weibull") == ["Weibull analysis: Seals"]
    (section,) = (one for one in report.sections if one.title == "Subsystems: Log")
    (table,) = (block for block in section.blocks if isinstance(block, Listing))
    columns = {field.label: list(field.values) for field in table.fields}
    assert columns["Subsystem"] == worst
    assert columns["Lost energy (MWh)"] == pytest.approx([400 * HOURS_OUT[name] for name in worst])
    assert columns["Forced outages"] == [4] * 7


def test_among_many_subsystems_the_rising_rates_are_set_against_chance():
    shapes = [
        SimpleNamespace(
            name=f"P{n}",
            failures=200 - n,
            verdict="ages" if n % 50 == 1 else "unclear",
            ages_among=lambda compared: True,
        )
        for n in range(120)
    ]
    first, second = ageing_findings(shapes, 0.9, with_age=True)
    assert first.text.startswith("These age: P1. ")
    assert (
        "100 others, the rate is rising for 2; chance alone would show that for about 5."
        in second.text
    )


def test_a_named_data_set_narrows_its_own_analysis_and_no_other():
    parts = report_parts(plant())
    report = full_report(plant(), chosen_parts(parts, names=["valve"]))
    assert titles(report, "Subsystem:") == ["Subsystem: Valve"]
    assert "Outage log: Log" in titles(report) and report.brief
    assert not titles(report, "Weibull")


def test_a_named_analysis_gives_all_its_parts_and_nothing_else():
    report = full_report(plant(), chosen_parts(report_parts(plant()), ["weibull"]))
    assert len(titles(report, "Subsystem:")) == 7
    assert titles(report)[7:] == ["Failures and repairs: All units", "Weibull analysis: Seals"]
    assert report.brief is None


def test_the_command_chooses_by_data_set(tmp_path, capsys):
    save_study(plant(), path := tmp_path / "plant.plantrel")
    assert main(["report", str(path), "--section", "weibull", "--data-set", "Fan"]) == 0
    said = capsys.readouterr().out
    assert "Subsystem: Fan" in said and "Drum" not in said
    with pytest.raises(SystemExit):
        main(["report", str(path), "--data-set", "Fam"])
    assert "there is no “Fam”. Use one of: Log, Drum" in capsys.readouterr().err


def test_a_log_with_an_error_still_offers_its_parts_and_tells_the_error():
    log = plant().only(OutageLog)
    broken = plant().put(log.changed(table=log.table.with_text(0, "start", "soon")))
    (section,) = (
        one for one in for_paper(full_report(broken)).sections if "Outage log" in one.title
    )
    assert section.findings[0].text.startswith("Error:") and "soon" in section.findings[0].text


def test_doubts_stand_once_among_the_findings_and_errors_first():
    problems = [
        warning("told", "Only 2 failures."),
        warning("other", "Ages are unknown.", "Give them.", Place(text="Log")),
        Problem("bad", "No such unit."),
    ]
    findings = [Finding("It wears out."), Finding("Fan: Only 2 failures.", "caution")]
    (section,) = on_paper(Section("S", findings, problems=problems))
    assert [(one.text, one.tone) for one in section.findings] == [
        ("Error: No such unit.", "caution"),
        ("It wears out.", "neutral"),
        ("Fan: Only 2 failures.", "caution"),
        ("Log: Ages are unknown. Give them.", "caution"),
    ]


def test_many_warnings_of_one_kind_hide_no_other_kind():
    many = [warning("row", f"Row {row} is odd.") for row in range(30)]
    (section,) = on_paper(Section("S", problems=[*many, warning("rare", "A rare one.")]))
    assert [one.text for one in section.findings[4:]] == [
        "A rare one.",
        "The workbook lists 26 more of these kinds.",
    ]


def test_each_method_is_stated_once_with_its_sections_and_its_source():
    life = Section("A", method=["Fit.", "Bounds."], topic="Lives", sources=["Meeker"])
    other = Section("B", method=["Fit.", "Sum."], topic="Logs")
    *sections, methods = on_paper(life, life, other, replace(life, method=["Bounds."]))
    assert not any(one.method for one in sections)
    assert methods.blocks == [
        Facts(
            "Lives",
            [
                Fact("Sections 1–3", "Fit."),
                Fact("Sections 1–2, 4", "Bounds."),
                Fact("Based on", "Meeker"),
            ],
        ),
        Facts("Logs", [Fact("Section 3", "Sum.")]),
    ]


def test_every_analysis_names_a_source():
    assert [one.key for one in analyses() if not one.sources] == []


def test_records_are_left_to_the_workbook_and_a_cut_table_says_so():
    (section, _methods) = for_paper(full_report(Study().put(SEALS))).sections
    assert "Life records" not in [block.title for block in section.blocks]
    long = Listing("Long", [Field("n", range(9))], printed_rows=2)
    (section,) = on_paper(Section("S", blocks=[long, replace(long, title="Aside", printed_rows=0)]))
    (cut,) = section.blocks
    assert (cut.fields[0].values, cut.note) == (
        [0, 1],
        "The first 2 of 9 rows. The workbook has them all.",
    )
    assert section.method == ["In the workbook: Aside."]


def test_the_rates_by_age_stop_where_nothing_is_left_to_fail():
    study = Study().put(AssetRegister(method="typed", shape=4.0, scale_years=6.0, random_rate=0.01))
    blocks = {block.title: block for block in full_report(study).sections[0].blocks}
    ageing = blocks["Rate by age"].fields[2].values
    assert np.exp(-ageing[:-1].sum()) > 0.001 > np.exp(-ageing.sum())
