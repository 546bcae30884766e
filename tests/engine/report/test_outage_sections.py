import pytest

from engine.examples import markov_units, rts79, twenty_four_units
from engine.report.charts import Chart, Line
from engine.report.compose import compose_report
from engine.report.sections.outage import describe_case
from engine.report.terminal import summary_text
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Study


@pytest.mark.parametrize("module", [markov_units, rts79, twenty_four_units])
def test_examples_hold_and_report(module):
    study = module.EXAMPLE.build()
    assert [check for check in module.EXAMPLE.checks(study) if not check.holds] == []
    assert all(section.findings for section in compose_report(study).sections)


def test_the_chart_overlays_the_cases_and_reads_out_in_words():
    study = twenty_four_units.EXAMPLE.build()
    section = describe_case(study, study.only(OutageCase))
    words = "600 MW or more is out 9.8% of the time, once in 8.5 days, for 20 h."
    assert section.findings[1].text.startswith(words)
    assert "0 to 25 MW less reserve" in section.findings[0].text
    chart = next(block for block in section.blocks if isinstance(block, Chart))
    labels = [line.label for line in chart.series if isinstance(line, Line) and line.label]
    assert labels == ["As run", "Well maintained"]
    assert chart.read_out(590.3, 0.1) == f"{words}    Well maintained: 8.8%"


def test_two_cases_are_compared_at_one_level_whichever_is_shown():
    study = twenty_four_units.EXAMPLE.build()
    difference = (
        "“Well maintained” has 30.4 MW less out than “As run” on average. "
        "It has 600 MW or more out 8.8% of the time, against 9.8%."
    )
    for case, share in zip(study.all(OutageCase), ("9.8%", "8.8%"), strict=True):
        first, second = describe_case(study, case).findings
        assert first.text.startswith(difference)
        assert second.text.startswith(f"600 MW or more is out {share}")
    reported = [section.findings[0].text for section in compose_report(study).sections]
    assert all("600 MW or more" in text for text in reported)


def test_against_a_load_the_case_with_less_risk_is_the_better():
    def case(name, count):
        return OutageCase(
            name=name,
            units=UnitTable.from_rows(("capacity_mw", "count", "for"), [(100, count, 0.1)]),
        )

    study = Study().put(case("Two", 2), case("Three", 3), Load(peak_mw=150.0))
    text = describe_case(study, study.only(OutageCase)).findings[0].text
    # 19% and 2.8% of 365 days
    assert text.startswith(
        "“Three” has 85% less risk than “Two”: a loss of load expectation (LOLE) of 10.22 days "
        "against 69.35."
    )
    assert "has 10 MW more out" in text


def test_a_faulty_case_hides_no_other():
    study = twenty_four_units.EXAMPLE.build().put(OutageCase(name="Draft"))
    section = describe_case(study, study.only(OutageCase))
    assert section.findings
    assert [problem.code for problem in section.problems] == ["case_left_out"]


@pytest.mark.parametrize("peak", [None, 1e-3, 100.0, 1e9])
@pytest.mark.parametrize("cells", [(0, None), (1, 50), (0.1, None), (1e-300, 1), (0.9999999, 1e12)])
def test_extreme_cases_are_described(cells, peak):
    units = UnitTable.from_rows(("capacity_mw", "for", "mttr_h"), [(100, *cells)])
    study = Study().put(OutageCase(units=units), OutageCase(units=units), Load(peak_mw=peak))
    text = summary_text(compose_report(study).sections)
    assert "MW or more" in text
    assert "nan" not in text
