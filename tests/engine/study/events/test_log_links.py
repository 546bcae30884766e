from datetime import date

import numpy as np
import pytest
from engine.study.kinds.fmeca_table import FmecaTable
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.core.problems import InputError
from engine.examples.station import EXAMPLE
from engine.report.compose import compose_report
from engine.report.sections.life import describe_life
from engine.study.events import analyse_log
from engine.study.file import decode_study, encode_study, open_study
from engine.study.fmeca import analyse_sheet
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.events.links import LogLinks
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeData
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase
from engine.study.life import fit_life, life_in_years
from engine.study.links.overrides import overrides
from engine.study.links.sources.log import build_from_log
from engine.study.links.sources.log.status import subsystem_fits, with_known_shape
from engine.study.markov import chain_of
from engine.study.model import Study
from engine.study.outage import analyse_case
from tests.engine.events.simulated_log import simulated_log

KEYS = ("unit", "capacity_mw", "start", "end", "type", "lost_mw", "subsystem")
TRIP = ("Unit 1", "", "2025-01-20", "2025-01-25", "U1", "", "Turbine")
TURBINE = "log/life/turbine"


@pytest.fixture(scope="module")
def station():
    return EXAMPLE.build()


def edited(study, item, field, change):
    return study.put(item.changed(**{field: change(getattr(item, field))})).followed()


def typed(study, kind, field, row, column, text):
    return edited(study, study.only(kind), field, lambda table: table.with_text(row, column, text))


def with_event(study, *row):
    added = EventTable.from_rows(KEYS, [row])
    return edited(study, study.only(OutageLog), "table", lambda table: table.appended(added))


def units(study):
    return study.only(OutageCase).units


def sheet(study):
    return study.only(FmecaSheet).table


def test_a_simulated_log_gives_back_its_rates():
    log = OutageLog(id="log", table=simulated_log(1, 20_000, seed=3, mttf=1000, mttr=40))
    study, overall = build_from_log(Study(), log), analyse_log(log).overall
    assert overall.mttf == pytest.approx(1000, rel=0.03)  # 10,000 trips: 1% is one deviation
    assert overall.mttr == pytest.approx(40, rel=0.03)
    expected = {"life": 1000, "repair": 40, "life/boiler": 2500, "repair/turbine": 40}
    for name, scale in expected.items():
        line = fit_life(study.find(LifeData, f"log/{name}")).weibull
        assert (line.shape, line.scale) == pytest.approx((1, scale), rel=0.06), name
    chain = chain_of(study.only(MarkovModel))
    assert chain.rates[0, 1:] == pytest.approx([0.3 / 500, 0.5 / 500], rel=0.05)
    out = analyse_case(study, study.only(OutageCase)).table.expected_outage
    assert out / 500 == pytest.approx(overall.efor, rel=0.01)


def test_a_simulated_power_law_is_recovered():
    random, rows, day = np.random.default_rng(5), [], 0.0
    for _cycle in range(300):
        ages = 100 * np.cumsum(random.exponential(size=60)) ** (1 / 1.8)  # days
        for done, age in enumerate(ages[ages < 400]):
            rows.append((day + age + done, 1, "U1"))
        day += 400 + (ages < 400).sum() + 30
        rows.append((day - 30, 30, "overhaul"))
    start, days, kind = zip(*rows, strict=True)
    start = np.round(np.array(start) * 86400)
    table = EventTable.of(
        unit=["A"] * len(rows),
        capacity_mw=[100] * len(rows),
        start=start,
        end=start + np.array(days) * 86400,
        type=kind,
    )
    study = build_from_log(Study(), OutageLog(table=table, period_start=date(1970, 1, 1)))
    line = fit_life(study.only(LifeData)).weibull
    assert (line.shape, line.scale) == pytest.approx((1.8, 2400), rel=0.05)


def test_the_fmeca_row_has_the_fits_probability_at_the_units_service_age(station):
    age = analyse_log(station.only(OutageLog)).ages.max()
    expected = fit_life(station.find(LifeData, TURBINE)).weibull.unreliability(age)
    found = analyse_sheet(station, station.only(FmecaSheet)).now.probability[4]
    assert found == pytest.approx(expected, rel=1e-4)


def test_a_link_in_years_allows_for_the_time_not_run(station):
    data, hours = station.find(LifeData, TURBINE), analyse_log(station.only(OutageLog)).overall
    run_in_a_year = hours.service / hours.period * 8760
    expected = fit_life(data).weibull.scale / run_in_a_year
    assert life_in_years(data).scale == pytest.approx(expected, rel=1e-6)
    later = with_event(station.put(data.changed(running_share=0.5)), *TRIP)
    assert later.find(LifeData, TURBINE).running_share == 0.5
    assert later.find(LifeData, "log/life/boiler").running_share != data.running_share


def test_repairs_are_not_said_to_wear_out(station):
    data = station.find(LifeData, "log/repair/boiler")
    (finding,) = describe_life(station, data).findings
    median = fit_life(data).weibull.life(0.5)
    assert finding.text.startswith(f"Half of the repairs are over within {median:.3g} h")


def test_severity_is_left_to_the_engineer(station):
    built = build_from_log(Study(), station.only(OutageLog))
    assert sheet(built).texts("item").tolist() == sheet(station).texts("item").tolist()
    assert not any(sheet(built).given(key).any() for key in ("severity", "f1"))


def test_following_an_unchanged_study_gives_the_same_one(station):
    assert station.followed() is station
    reopened = decode_study(encode_study(station))
    assert reopened.followed() is reopened
    assert build_from_log(station, station.only(OutageLog)) == station


def test_next_months_event_reaches_everything(station):
    later = with_event(decode_study(encode_study(station)), *TRIP)
    failures = [fit_life(s.find(LifeData, TURBINE)).sample.failures for s in (station, later)]
    assert failures[1] == failures[0] + 1
    assert [sheet(study).text(4, "occurrence") for study in (station, later)] == ["7", "8"]
    assert units(later).numbers("mttr_h")[0] > units(station).numbers("mttr_h")[0]
    assert later.only(MarkovModel) != station.only(MarkovModel)
    assert later.only(FmecaSheet).study_date == date(2025, 1, 25)
    assert sheet(later).cells("f1").same_as(sheet(station).cells("f1"))


def test_an_override_stays_until_it_is_cleared(station):
    def sources(study):
        return study.sources(study.only(FmecaSheet), "table")[0].cells

    assert "had run the longest" in sources(station)[4, "age_years"]
    later = with_event(typed(station, FmecaSheet, "table", 4, "age_years", "1.5"), *TRIP)
    assert sheet(later).numbers("age_years")[4] == 1.5
    assert (4, "age_years") not in sources(later)
    (own,) = overrides(later, later.only(LogLinks))
    assert (own.row_name, own.typed, own.place.row) == ("Turbine", "1.5", 4)
    cleared = typed(later, FmecaSheet, "table", 4, "age_years", "")
    assert cleared == with_event(station, *TRIP)


@pytest.mark.parametrize(("column", "text"), [("mttf_h", "450"), ("for", "0.1")])
def test_a_typed_time_or_rate_is_not_hidden_by_the_model(station, column, text):
    own = typed(
        typed(station, OutageCase, "units", 0, column, text), OutageCase, "units", 0, "mttr_h", "50"
    )
    unit = analyse_case(own, own.only(OutageCase)).fleet.units[0]
    assert unit.probabilities == pytest.approx((0.9, 0.1))
    own = typed(own, OutageCase, "units", 0, column, "")
    assert typed(own, OutageCase, "units", 0, "mttr_h", "") == station


def test_rows_are_found_after_sorting_and_renaming(station):
    moved = edited(station, station.only(FmecaSheet), "table", lambda t: t.sorted_by("item", True))
    later = with_event(typed(moved, FmecaSheet, "table", 0, "item", "Steam turbine"), *TRIP)
    assert len(sheet(later)) == 5
    assert sheet(later).text(0, "item") == "Steam turbine"
    assert sheet(later).text(0, "occurrence") == sheet(with_event(station, *TRIP)).text(
        4, "occurrence"
    )


def test_a_renamed_state_keeps_its_links(station):
    model = station.only(MarkovModel)
    names = {
        key: np.where(model.transitions.texts(key) == "Down", "Off", model.transitions.texts(key))
        for key in ("state", "to")
    }
    renamed = model.changed(
        states=model.states.with_text(2, "state", "Off"),
        transitions=model.transitions.with_values(**names),
    )
    found = chain_of(with_event(station.put(renamed).followed(), *TRIP).only(MarkovModel))
    assert np.array_equal(found.rates, chain_of(with_event(station, *TRIP).only(MarkovModel)).rates)


def test_what_was_deleted_stays_away_until_it_is_built_again(station):
    fewer = edited(station, station.only(FmecaSheet), "table", lambda table: table.without([1]))
    fewer = with_event(fewer.without("log/repair", "log/model/unit 1"), *TRIP)
    assert len(sheet(fewer)) == 4
    assert fewer.find(LifeData, "log/repair") is None
    assert len(analyse_case(fewer, fewer.only(OutageCase)).fleet.units[0].outages) == 2
    again = build_from_log(fewer, fewer.only(OutageLog))
    assert (len(again.items), len(sheet(again))) == (len(station.items), 5)


def test_a_misspelt_subsystem_leaves_nothing_behind(station):
    slip = with_event(station, *TRIP[:-1], "Turbin")
    assert len(slip.items) == len(station.items) + 2
    row = len(station.only(OutageLog).table)
    mended = typed(slip, OutageLog, "table", row, "subsystem", "Turbine")
    assert mended == with_event(station, *TRIP)
    scored = typed(slip, FmecaSheet, "table", 5, "severity", "1.5")
    kept = typed(scored, OutageLog, "table", row, "subsystem", "Turbine")
    assert [p.code for p in kept.only(FmecaSheet).problems(kept)] == ["source_deleted"]


def test_a_sheet_that_is_there_keeps_its_rows_and_date(station):
    table = FmecaTable.of(item=["Stack", "Boiler"], severity=[1.1, 1.4])
    own = FmecaSheet(table=table, study_date=date(2026, 5, 1))
    built = build_from_log(Study().put(own), station.only(OutageLog)).only(FmecaSheet)
    assert built.table.texts("item").tolist()[:3] == ["Stack", "Boiler", "Controls"]
    assert (built.table.text(1, "severity"), built.table.text(1, "source")) == (
        "1.4",
        "log/life/boiler",
    )
    assert built.study_date == own.study_date


def test_two_logs_keep_their_own_rows(station):
    other = station.only(OutageLog).changed(id="other", period_start=date(2020, 1, 1))
    both = build_from_log(station, other)
    assert sheet(both).texts("source")[[0, 5]].tolist() == ["log/life/boiler", "other/life/boiler"]
    fewer = edited(both, both.only(FmecaSheet), "table", lambda table: table.without([4]))
    assert sheet(with_event(fewer, *TRIP)).take(np.arange(4, 9)) == sheet(both).take(
        np.arange(5, 10)
    )
    assert not overrides(fewer, fewer.only(LogLinks))


def test_a_detached_data_set_is_the_users(station):
    data = station.find(LifeData, TURBINE)
    assert "Station log" in station.sources(data, "table")[0].whole_table
    later = with_event(station.detached(data), *TRIP)
    assert later.find(LifeData, TURBINE) == data
    assert not later.sources(data, "table")


def test_a_log_with_an_error_withholds_every_figure(station):
    own = typed(station, FmecaSheet, "table", 4, "age_years", "1.5")
    broken = typed(own, OutageLog, "table", 3, "end", "1999-01-01")
    assert broken.followed() is broken
    for section in compose_report(broken).sections:
        if "mechanisms" not in section.title:
            assert any(problem.is_error for problem in section.problems), section.title
    assert np.isnan(analyse_sheet(broken, broken.only(FmecaSheet)).now.ioc).all()
    assert "row 4" in broken.sources(broken.only(OutageCase), "units")[0].cells[0, "mttf_h"]
    assert decode_study(encode_study(broken)).put(own.only(OutageLog)).followed() == own
    with pytest.raises(InputError):
        build_from_log(Study(), broken.only(OutageLog))


def test_deleting_the_log_leaves_ordinary_values(station):
    alone = station.without("log").followed()
    assert not alone.all(LogLinks)
    assert units(alone) == units(station)


def test_too_few_failures_take_a_known_shape(station):
    log = station.only(OutageLog)
    built = build_from_log(Study(), log)
    (short,) = (one for one in subsystem_fits(built, log) if one.needs_shape)
    assert (short.name, short.failures) == ("Generator", 2)
    shaped = with_event(with_known_shape(built, [short.data.id], 1), *TRIP)
    runs = analyse_log(shaped.only(OutageLog)).runs
    service = (runs.time - runs.entry).sum()
    assert fit_life(shaped.find(LifeData, short.data.id)).weibull.scale == pytest.approx(
        service / 2
    )


def test_another_model_for_one_subsystem_hides_no_other_fit(station):
    data = station.find(LifeData, TURBINE)
    study = station.put(data.changed(fit=data.fit.changed(model="lognormal")))
    (section,) = compose_report(study, ("links",)).sections
    columns = {field.label: field.values for field in section.blocks[1].fields}
    shapes = dict(zip(columns["Subsystem"], columns["Shape β"], strict=True))
    assert len(shapes) == 5 and [name for name in shapes if shapes[name] is None] == ["Turbine"]


def test_the_command_saves_the_linked_study(answer, write, tmp_path):
    rows = "A,9,2024-01-02,2024-01-03,U1,,Pump\nA,9,2024-03-02,2024-03-05,MO,,Fan\n"
    path = write("log.csv", ",".join(KEYS) + "\n" + rows)
    options = ("events", path, "--from", "2024-01-01")
    assert "too_few_failures" in {warning["code"] for warning in answer(*options)["warnings"]}
    result = answer(*options, "--known-shape", 2, "--save", tmp_path / "s.plantrel")
    assert [life["shape"] for life in result["subsystem_lives"]] == [2, 2]
    study = open_study(tmp_path / "s.plantrel")
    later = with_event(study, "A", "", "2024-05-01", "2024-05-04", "U1", "", "Pump")
    assert [units(s).numbers("mttr_h")[0] for s in (study, later)] == [24, 48]


events = st.tuples(
    st.sampled_from(["A", "B"]),
    st.just(100),
    st.sampled_from(["2024-01-01", "2024-01-05", "2024-02-01"]),
    st.sampled_from(["2024-02-01", "2024-02-01", "2024-03-01", ""]),
    st.sampled_from(["U1", "U1", "U1", "PO", "RS", "overhaul", "inactive", "ignored"]),
    st.sampled_from(["", "", 0, 30, 99.9]),
    st.sampled_from(["", "Pump", "Fan"]),
)


@settings(max_examples=40)
@given(st.lists(st.lists(events, max_size=4), min_size=2, max_size=2))
def test_any_small_log_feeds_valid_items_and_settles(logs):
    first = EventTable.from_rows(KEYS, [("Unit 1", 350, *TRIP[2:])])
    study = build_from_log(Study(), OutageLog(table=first))
    for rows in logs:
        table = EventTable.from_rows(KEYS, rows)
        study = study.put(study.only(OutageLog).changed(table=table)).followed()
        assert study.followed() is study
        found = {p.code for item in study.items for p in item.problems(study) if p.is_error}
        assert found <= {"withheld"}
    assert compose_report(study, ("events", "links")).sections
