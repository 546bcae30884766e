import re
from functools import cache

import numpy as np
import pytest

from engine.core.problems import Place, warning
from engine.examples.base import examples
from engine.report.brief.abridging import DENSITIES, abridged
from engine.report.brief.compose import compose_brief, questions
from engine.report.brief.gathering import in_lines
from engine.report.brief.terms import terms_in
from engine.report.compose import compose_report
from engine.report.terminal import summary_text
from engine.study.capacity import weigh_scenarios
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.sources.log import build_from_log
from engine.study.maintenance.advice import advise_plan
from engine.study.maintenance.answers import answers_of, with_answers
from engine.study.maintenance.doubts import doubts_of
from engine.study.maintenance.log_basis import why_no_advice
from engine.study.model import Study
from tests.full_study import answering_everything, example

KEYS = [one.key for one in examples()]
UNREADABLE = re.compile(r"\de[-+−]?\d|\b(nan|inf)\b|∞|×10", re.IGNORECASE)
# Of the failure times that yearly totals assume, which the brief does not quote.
NOT_QUOTED = {"spacing_assumed", "units_on_one_clock"}


@cache
def brief_of(key, language="en"):
    return compose_brief(example(key, language), language)


def answers(brief):
    return {one.key: one.answer for one in brief.answered}


def gaps(brief):
    return {one.key: one.gap for one in brief.unanswered}


def lives(name, *times):
    return LifeData(name=name, table=LifeTable.of(time=times, state=["F"] * len(times)))


def three_years_of_one_unit():
    rows = [
        ("G1", "2021-03-01 00:00", "2021-03-05 00:00", "U1", "Boiler"),
        ("G1", "2022-05-01 00:00", "2022-05-02 00:00", "U1", "Fans"),
        ("G1", "2022-08-01 00:00", "2022-08-11 00:00", "PO", ""),
        ("G1", "2023-02-01 00:00", "2023-02-03 00:00", "U1", "Boiler"),
        ("G1", "2023-09-01 00:00", "2023-09-04 00:00", "U1", "Turbine"),
    ]
    table = EventTable.from_rows(("unit", "start", "end", "type", "subsystem"), rows)
    return Study().put(OutageLog(name="G1 log", table=table))


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("key", KEYS)
def test_every_example_has_an_answer_in_numbers_that_people_read(key, language):
    brief = brief_of(key, language)
    assert brief.answered and not brief.left_open
    tiles = [fact.value for one in brief.answered for fact in one.answer.key_figures]
    assert not UNREADABLE.findall(" ".join([summary_text(brief.as_sections()), *tiles]))


@pytest.mark.parametrize("key", KEYS)
def test_no_doubt_of_the_full_report_is_missing(key):
    brief = brief_of(key)
    told = [doubt for one in brief.answered for doubt in one.answer.doubts]
    for section in compose_report(brief.study).sections:
        if not section.supporting:
            codes = {problem.code for problem in section.problems} - NOT_QUOTED
            assert codes <= {doubt.code for doubt in told}, section.title


def test_the_advice_comes_first_with_its_worth_and_every_doubt():
    brief = brief_of("station")
    advice, answer = advise_plan(brief.study), brief.answered[0].answer
    best = advice.recommended
    cycle, saving, chance, points = (fact.value for fact in answer.key_figures)
    assert cycle == f"{advice.today.years:g} → {best.years:g} years"
    assert saving == f"{best.saving / 1e6:.0f} million won"
    assert chance == f"{int(100 * best.chance_to_save)}%"
    assert points == f"−{best.extra_outage_hours / 87.6:.1f} points"
    assert saving in answer.findings[0] and chance in answer.findings[0]
    told = " ".join(doubt.message for doubt in answer.doubts)
    assert all(doubt.message in told for doubt in doubts_of(brief.study, advice))


def test_the_advice_names_its_costs_and_the_price_of_a_mwh_that_ends_its_saving():
    study = brief_of("station").study
    advice, costs = advise_plan(study), answers_of(study)
    even, said = advice.break_even_mwh_cost, answers(brief_of("station"))["overhaul"].findings[2]
    assert f"{costs.overhaul_cost / 1e9:g} billion won an overhaul" in said
    assert f"{costs.mwh_cost:,.0f} won a lost MWh" in said
    assert f"more than {round(even, -3):,.0f} won" in said
    dearer = advise_plan(with_answers(study, costs.changed(mwh_cost=even)))
    (same,) = (one for one in dearer.cycles if one.years == advice.recommended.years)
    assert same.saving == pytest.approx(0, abs=1e-4 * advice.recommended.saving)


def test_years_at_the_ends_of_a_log_are_marked_as_parts_or_left_out():
    rows = [
        ("G1", "2020-12-31 23:00", "2021-01-05 00:00", "PO"),
        ("G1", "2022-06-01 00:00", "2022-07-01 00:00", "PO"),
        ("G1", "2023-02-20 00:00", "2023-03-01 00:00", "PO"),
    ]
    log = OutageLog(table=EventTable.from_rows(("unit", "start", "end", "type"), rows))
    answer = answers(compose_brief(Study().put(log)))["performance"]
    assert list(answer.table.fields[0].values) == ["2021", "2022", "2023 (part)"]
    assert list(answer.figure.x.categories) == ["2021", "2022", "2023*"]
    assert answer.figure.caption == "* Part of a year"
    assert answer.figure.title == "Availability by year"  # with no forced outage to draw
    assert answer.table.fields[1].values == pytest.approx(
        [100 * 361 / 365, 100 * 335 / 365, 100 * 50 / 59]
    )


def test_a_log_with_no_known_age_gives_its_trend_once():
    found = answers(compose_brief(three_years_of_one_unit()))
    assert len(found["performance"].findings) == 1
    assert "over the period" in found["ageing"].findings[0]


def test_a_doubt_of_the_log_stands_beside_all_that_rests_on_its_ages():
    found = answers(brief_of("station"))
    doubted = {key for key in found if "unknown_ages" in (one.code for one in found[key].doubts)}
    assert doubted == {"overhaul", "priorities", "ageing"}


def doubts_at_price(price):
    study = brief_of("station").study
    study = study.put(study.only(CapacityLink).changed(cost_per_mw_year=price))
    doubts = answers(compose_brief(study))["overhaul"].doubts
    return {one.code: one.message for one in doubts if one.code.startswith("capacity")}


def test_a_saving_that_capacity_takes_away_is_a_doubt_and_no_second_answer():
    study, price = brief_of("station").study, 1.1e8
    study = study.put(study.only(CapacityLink).changed(cost_per_mw_year=price))
    plan, advised = study.only(MaintenancePlan), advise_plan(study).recommended.years
    entered = plan.changed(scenarios=plan.scenarios.with_text(1, "cycle_years", str(advised)))
    result = weigh_scenarios(study.put(entered))
    more = result.rows[1].total_cost - result.today.total_cost
    assert f"{more / 1e6:.0f} million won" in doubts_at_price(price)["capacity_takes_the_saving"]
    assert doubts_at_price(1.0) == {}


def test_a_cycle_that_capacity_clearly_prefers_is_named():
    study = example("pumped-storage")
    plan = study.only(MaintenancePlan)
    study = study.put(plan.changed(longest_cycle=4.5))  # the scenario of 6 years lies beyond it
    first = answers(compose_brief(study))["overhaul"].doubts[0]
    assert first.code == "capacity_prefers_another" and "one of 6 years" in first.message


def test_one_study_can_answer_every_question_and_no_form_drops_a_doubt():
    brief = compose_brief(answering_everything())
    assert list(answers(brief)) == [question.key for question in questions()]
    assert list(answers(brief))[:3] == ["overhaul", "priorities", "replacement"]
    counts = [len(one.answer.doubts) for one in brief.answered]
    for density in DENSITIES:
        assert [len(one.answer.doubts) for one in abridged(brief, density).answered] == counts
    assert not abridged(brief, DENSITIES[0]).is_shortened
    assert abridged(brief, DENSITIES[-1]).is_shortened


def test_a_bare_log_gives_its_losses_and_years_as_counted_by_hand():
    brief = compose_brief(three_years_of_one_unit())
    top, years = (answers(brief)[key].table for key in ("priorities", "performance"))
    assert [[field.text(row) for field in top.fields] for row in range(len(top))] == [
        ["1", "Boiler", "144"],
        ["2", "Turbine", "72"],
        ["3", "Fans", "24"],
    ]
    eaf, efor = 100 * (365 - 11) / 365, 100 * 1 / (365 - 10)
    assert [field.text(1) for field in years.fields] == ["2022", f"{eaf:.1f}", f"{efor:.1f}", "1"]
    assert brief.next_gap.key == "overhaul" and brief.next_gap.gap.steps == ("log_costs",)
    assert not brief.left_open


def test_a_log_too_short_for_advice_says_so_and_asks_for_no_costs():
    log = three_years_of_one_unit().only(OutageLog)
    short = log.changed(table=log.table.take(np.arange(2)))
    for study in (Study().put(short), build_from_log(Study(), short, fill_plan=True)):
        brief = compose_brief(study)
        assert why_no_advice(short).message in brief.left_open[0].gap.text
        assert "log_costs" not in brief.next_gap.gap.steps
        assert "capacity" not in answers(brief)


def test_a_missing_cost_is_asked_for_and_is_said_on_paper():
    study = brief_of("station").study
    brief = compose_brief(with_answers(study, answers_of(study).changed(failure_cost=None)))
    assert [one.key for one in brief.left_open] == ["overhaul"] == [brief.next_gap.key]
    assert brief.next_gap.gap.steps == ("log_costs",)
    assert "priorities" in answers(brief)


def test_a_faulty_data_set_hides_no_other_and_alone_shows_its_cell():
    good, bad = lives("Seals", 100, 140, 170, 200), lives("Valves", 50, 70, 90)
    bad = bad.changed(table=bad.table.with_text(1, "time", "soon"))
    answer = answers(compose_brief(Study().put(bad, good)))["ageing"]
    assert answer.subject == "Seals"
    assert answer.doubts[-1].message.startswith("Valves: Left out.")
    place = gaps(compose_brief(Study().put(bad)))["ageing"].place
    assert (place.item, place.row, place.column) == (bad.id, 1, "time")


def test_unranked_rows_are_a_doubt_and_abbreviations_are_spelt_out():
    study = example("combined-cycle")
    sheet = study.only(FmecaSheet)
    study = study.put(sheet.changed(table=sheet.table.with_text(0, "shape", "")))
    answer = answers(compose_brief(study))["priorities"]
    assert any("1 row is not ranked" in doubt.message for doubt in answer.doubts)
    assert terms_in([answer]).startswith("IOC = index of criticality")


@pytest.mark.parametrize(("key", "verdict"), [("station", "is enough"), ("rts-79", "falls short")])
def test_capacity_gets_a_plain_verdict(key, verdict):
    assert answers(brief_of(key))["capacity"].findings[0].startswith(f"Capacity {verdict}")


def test_doubts_of_one_kind_share_a_line():
    same = [(name, warning("a", "Thin.")) for name in "XY"]
    many = [("", warning("b", f"No. {n}.")) for n in range(5)]
    in_a_row = ("", warning("c", "Odd.", place=Place(row=2, text="Units, row 3")))
    assert [line.message for line in in_lines([*same, *many, in_a_row])] == [
        "X, Y: Thin.",
        "No. 0. No. 1. No. 2. (2 more of this kind.)",
        "Units, row 3: Odd.",
    ]
