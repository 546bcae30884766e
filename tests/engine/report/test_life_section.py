import numpy as np
import pytest

from engine.core.problems import InputError
from engine.examples import two_units
from engine.report.blocks import Facts, Listing
from engine.report.charts import Area, Line, Points
from engine.report.sections.life import describe_life
from engine.report.sections.yearly import describe_yearly
from engine.study.file import decode_study, encode_study
from engine.study.kinds.life import METHODS, MODELS, FitSettings, LifeData, LifeTable
from engine.study.kinds.yearly import YearlyData
from engine.study.life import failure_probability_bounds, fit_life, life_in_years
from engine.study.links.lives import life_of
from engine.study.model import Study
from tests.life_truth import BALL_BEARINGS

TIMES = BALL_BEARINGS.time


def life(times=TIMES, name="Bearings", columns=None, **settings):
    table = LifeTable.of(time=times, **columns or {})
    return LifeData(name=name, table=table, fit=FitSettings(**settings))


def described(data, *others):
    return describe_life(Study().put(data, *others), data)


def said(section):
    return " ".join(finding.text for finding in section.findings)


def facts(section):
    blocks = [block for block in section.blocks if isinstance(block, Facts)]
    return {fact.label: fact.value for block in blocks for fact in block.facts}


def drawn(section, kind):
    return [series for series in section.blocks[0].series if isinstance(series, kind)]


def codes(section):
    return {problem.code: problem.is_error for problem in section.problems}


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (TIMES, "Wear-out is likely"),
        (TIMES**4, "Early failure is likely"),
        ([210, 330, 480, 650], "cannot tell yet"),  # although the estimate is 2.8
        (-np.log(np.linspace(0.0005, 0.9995, 1000)), "nearly constant"),
    ],
)
def test_the_finding_follows_the_bounds(times, words):
    assert words in said(described(life(times)))


@pytest.mark.parametrize(
    ("bounds", "name"),
    [("auto", "conditional"), ("likelihood", "likelihood-ratio"), ("fisher", "Fisher")],
)
def test_the_plot_and_the_method_name_the_bounds_used(bounds, name):
    section = described(life(bounds=bounds))
    assert f"{name} bounds" in section.blocks[0].caption
    assert f"{name} bounds" in section.method[0]


def test_a_bound_is_never_rounded_to_the_one_that_decides():
    low = fit_life(life()).bounds.shape()[0]
    assert "bounds 1.003 to" in said(described(life(TIMES ** (low / 1.003))))


def test_the_calculator_has_bounds():
    # Fisher: ln H ± 1.645 standard errors, and at the scale those are β times the scale's.
    shown = facts(described(life(bounds="fisher", at=(81.874559,), b_life_percent=63.212056)))
    assert shown["R(81.874559 h)"] == "36.8% (23.7% to 49.9%)"
    assert shown["B63.21"] == "81.87 h (68.9 to 97.3)"


@pytest.mark.parametrize("method", ["known_shape", "shape_range"])
def test_no_failure_gives_only_lower_bounds(method):
    given = {"known_shape": 2, "shape_low": 1.5, "shape_high": 3}
    section = described(life([300, 900], columns={"state": "SS"}, method=method, at=(99,), **given))
    assert said(section).startswith("Nothing has failed")
    assert all(facts(section)[key].startswith("at least") for key in ("Scale η", "B10", "R(99 h)"))
    assert np.isfinite(drawn(section, Area)[0].x).all()


@pytest.mark.parametrize("wanted", ["auto", "likelihood", "fisher"])
def test_only_the_default_bounds_are_wide_enough_for_a_few_items(wanted):
    section = described(life([2, 4, 5, 9], columns={"state": "FSFF"}, bounds=wanted))
    assert ("bounds_too_narrow" in codes(section)) == (wanted != "auto")
    assert any("no published theorem" in text for text in section.method) == (wanted == "auto")


def test_one_failure_has_rough_bounds_and_no_verdict():
    data = life([100, 101, 102], columns={"state": "FSS"})
    assert fit_life(data).bounds.shape()[0] > 1
    assert said(described(data)).startswith("One failure cannot show whether it wears out")
    assert drawn(described(data), Area)[0].label == "rough 90% bounds"


def test_late_entry_with_no_maximum_has_a_band_and_no_line():
    columns = {"state": "FFSSFS", "entry": [10, 15, 20, 25, 30, 35]}
    section = described(life([11, 17, 29, 34, 33, 44], columns=columns))
    assert codes(section) == {"no_maximum": False, "few_failures": False}
    assert (len(drawn(section, Area)), len(drawn(section, Line))) == (1, 0)
    assert said(section).startswith("The records give no line, only 90% bounds")
    assert " to " in facts(section)["Shape β"]


@pytest.mark.parametrize(
    ("data", "doubts"),
    [
        (life(), set()),
        (life(TIMES[::4]), {"few_failures"}),
        (life([5, 9], columns={"state": "SS"}), {"few_failures"}),
        (life(method="hand", shape=2, scale=80), {"line_by_hand"}),
        (life(method="hand", shape=5, scale=80), {"line_by_hand", "shape_disagrees"}),
        (life(method="known_shape", known_shape=0.8), {"shape_disagrees"}),
        (life(model="exponential"), {"shape_disagrees"}),
        (life().changed(trend_only=True), {"age_from_period_start"}),
    ],
)
def test_a_life_carries_what_could_reverse_a_decision(data, doubts):
    assert {doubt.code for doubt in life_of(data).doubts} == doubts


def test_a_refused_fit_still_shows_its_points():
    section = described(life([5, 9], columns={"state": "SF"}))
    assert codes(section) == {"no_maximum": True}
    assert drawn(section, Points)[0].x.tolist() == [9]


def test_a_shape_that_the_records_contradict_is_flagged():
    assert "shape_disagrees" in codes(described(life(method="known_shape", known_shape=6)))
    assert not codes(described(life(method="known_shape", known_shape=2)))


@pytest.mark.parametrize("model", MODELS)
def test_each_model_is_drawn_where_its_b10_is(model):
    section = described(life(model=model))
    (line,) = drawn(section, Line)
    b10 = float(facts(section)["B10"].split()[0])
    assert np.interp(0.1, line.y, line.x) == pytest.approx(b10, rel=2e-3)


def test_compared_models_are_ranked_and_drawn():
    section = described(life(compare_models=True))
    (listing,) = (block for block in section.blocks if isinstance(block, Listing))
    assert listing.fields[0].values[:2] == ["Lognormal", "Weibull"]
    assert "cannot tell these models apart: Lognormal, Weibull" in said(section)
    assert len(drawn(section, Line)) == 5


def test_bent_points_suggest_another_model():
    assert "threshold" in said(described(life(500 + np.geomspace(1, 900, 40))))


def test_groups_are_compared_whether_or_not_they_are_drawn_apart():
    columns = {"group": ["old"] * 23 + ["new"] * 23}
    pooled = described(life(np.r_[TIMES, 2 * TIMES], columns=columns))
    assert "old and new are likely to differ (p < 0.001). new lasts longest. One line" in said(
        pooled
    )
    alike = described(life(np.r_[TIMES, 1.1 * TIMES], columns=columns, split_by="group"))
    assert "cannot tell the lives of old and new apart" in said(alike)
    assert [line.label for line in drawn(alike, Line)] == ["old", "new"]


def test_one_group_without_a_fit_is_only_a_warning():
    columns = {"group": "aaab", "state": "FFFS"}
    assert codes(described(life([1, 2, 4, 9], columns=columns, split_by="group"))) == {
        "few_failures": False,
        "no_failure": False,
    }


def test_a_group_for_every_row_is_cut_short():
    section = described(life(columns={"group": map(str, range(23))}, split_by="group"))
    assert "too_many_parts" in codes(section)


def test_a_mode_without_a_fit_withholds_the_combined_curve():
    section = described(life([1, 2, 4, 9], columns={"mode": "aaab"}, split_by="mode"))
    assert "no_combined_curve" in codes(section)
    assert "all modes" not in said(section)


@pytest.mark.parametrize("method", ["mle", "hand"])
def test_an_overlay_in_days_is_drawn_in_hours(method):
    days = life(TIMES / 24, "Days", method=method, shape=2.1018469, scale=81.874559 / 24)
    days = days.changed(time_unit="days")
    own, other = drawn(described(life().changed(overlay=(days.id,)), days), Line)
    assert other.x == pytest.approx(own.x)


def test_an_overlay_in_starts_says_why_it_is_not_drawn():
    starts = life(name="Starts").changed(time_unit="starts")
    section = described(life().changed(overlay=(starts.id,)), starts)
    assert codes(section) == {"overlay_unit": False}
    assert "starts, which cannot be turned into h" in str(section.problems[0])


def test_yearly_totals_show_the_constant_rate_beside_the_assumed_line():
    study = two_units.EXAMPLE.build()
    section = describe_yearly(study, study.only(YearlyData))
    (chart,) = (block for block in section.blocks if block.title == "Reliability")
    at_4320 = [np.interp(4320, s.x, s.y) for s in chart.series if isinstance(s, Line)]
    assert at_4320 == pytest.approx([0.81, 0.40], abs=0.006)
    assert "Wear-out" not in said(section)


def test_links_get_bounds_in_years_or_a_refusal():
    data = life().changed(time_unit="months")
    low, high = failure_probability_bounds(data, np.array(fit_life(data).bounds.life(0.1)) / 12)
    assert (high[0], low[1]) == pytest.approx((0.1, 0.1))
    assert failure_probability_bounds(life(method="rry"), 1) is None
    with pytest.raises(InputError, match="Bearings: A link needs a shape"):
        life_in_years(life(model="lognormal"))


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_saved_and_asks_for_what_it_lacks(method):
    study = Study().put(life(method=method, split_by="mode"))
    assert decode_study(encode_study(study)) == study
    lacking = method in ("hand", "known_shape", "shape_range")
    assert any(codes(described(*study.items)).values()) == lacking
