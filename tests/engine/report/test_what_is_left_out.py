"""Where a report leaves something out, it says so, and only there."""

import re
from dataclasses import replace

import pytest

from engine.report.brief.abridging import DENSITIES, abridged
from engine.report.brief.compose import compose_brief
from engine.report.brief.terms import SHORTENED, footnote
from engine.report.charts import Chart
from engine.report.repaired.shapes import MOST_SHAPES, what_ages
from engine.report.sections.events.links import describe_links
from engine.study.events import analyse_log
from engine.study.events.repaired import subsystem_shapes
from engine.study.kinds.events.links import LogLinks
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from tests.engine.study.events.logs import log_of


def log_with(*units):
    days = [(2, "overhaul"), *((day, "trip") for day in (9, 17, 22, 28))]
    rows = (f"{unit},400,{day},{day + 1},{kind},Boiler" for unit in units for day, kind in days)
    return log_of("unit,capacity_mw,start,end,type,subsystem", *rows)


def test_only_a_shortened_brief_says_that_it_is():
    brief = replace(compose_brief(Study().put(log_with("A"))), note="A long note. " * 50)
    whole, short = (footnote(abridged(brief, DENSITIES[at])) for at in (0, -1))
    assert SHORTENED in short and SHORTENED not in whole


@pytest.mark.parametrize("more", [0, 1])
def test_a_chart_of_many_shapes_keeps_those_with_most_failures_and_says_so(more):
    (shape,) = subsystem_shapes(analyse_log(log_with("A")), 0.9, MOST_SHAPES)
    counts = range(5, 5 + MOST_SHAPES + more)
    chart = what_ages([replace(shape, name="S", failures=count) for count in counts])
    assert set(chart.y.categories) == {f"S ({count})" for count in counts[more:]}
    assert (f"the {MOST_SHAPES} with the most failures" in chart.note) == bool(more)


@pytest.mark.parametrize(("units", "count"), [("A", ""), ("AB", "2")])
def test_fmeca_rows_count_the_units_only_where_there_are_several(units, count):
    log = log_with(*units)
    table = build_from_log(Study().put(log), log).only(FmecaSheet).table
    assert (table.text(0, "unit_count"), bool(table.text(0, "unit_ages"))) == (count, bool(count))


@pytest.mark.parametrize(
    ("failures", "is_compared"),
    [({"Boiler": 8}, False), ({"Boiler": 1, "Fan": 1}, False), ({"Boiler": 8, "Fan": 1}, True)],
)
def test_subsystems_are_compared_only_where_there_are_two_and_one_has_a_shape(
    failures, is_compared
):
    names = [name for name, count in failures.items() for _failure in range(count)]
    rows = (f"A,{4 + 3 * at},{5 + 3 * at},trip,{name}" for at, name in enumerate(names))
    log = log_of("unit,start,end,type,subsystem", "A,2,3,overhaul,", *rows)
    study = build_from_log(Study().put(log), log)
    (section,) = describe_links(study, study.only(LogLinks))
    charts = [block for block in section.blocks if isinstance(block, Chart)]
    assert [len(chart.y.categories) for chart in charts] == [2] * is_compared
    verdicts = [one for one in section.findings if re.search(r"\bage\b", one.text)]
    assert len(verdicts) == is_compared
