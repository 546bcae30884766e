"""What is said on either side of the least evidence that allows it."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from engine.report.fmeca.ioc_charts import ioc_chart
from engine.report.life.plan import _chance
from engine.report.sections.events.trend import trend_listing
from engine.study.events import analyse_log
from engine.study.life import fit_life, life_sample
from engine.study.life.doubts import doubt_of_wear_out
from engine.study.maintenance.advice import cycles_considered
from engine.study.model import Study
from tests.engine.report.test_life_section import life
from tests.engine.study.events.logs import log_of
from tests.engine.study.fmeca.test_ioc import analysed, sheet_of


@pytest.mark.parametrize("days", [(20, 25, 29), (15, 20, 25, 29), (2, 4, 6, 8, 10)])
def test_laplace_s_p_needs_four_failures_as_its_tooltip_says(days):
    log = log_of("unit,start,end,type", *(f"A,{day},{day + 1},trip" for day in days))
    fields = {field.label: field for field in trend_listing(analyse_log(log)).fields}
    count = len(days)
    service, times = 30 - count, [day - 1 - at for at, day in enumerate(days)]
    u = (sum(times) / count - service / 2) / (service / math.sqrt(12 * count))
    p = fields["p, over the period"]
    assert "four failures or more" in p.tooltip
    assert fields["U, over the period"].values == pytest.approx([u])
    assert p.values == [pytest.approx(2 * stats.norm.sf(abs(u))) if count >= 4 else None]


@pytest.mark.parametrize(
    ("times", "states", "said"),
    [
        ([400, 900, 950], "FSS", "too few"),
        ([100, 900, 950], "FFS", "does not rule out"),
        ([899, 900, 901], "FFS", ""),
    ],
)
def test_two_failures_are_the_fewest_that_speak_of_wear_out(times, states, said):
    data = life(times, columns={"state": states})
    doubt = doubt_of_wear_out(life_sample(data), data.fit)
    if said:
        assert said in doubt.message
    else:
        assert doubt is None and fit_life(data).bounds.shape()[0] > 1


def test_the_words_for_a_chance_are_true_of_it_and_never_claim_certainty():
    shares = (0, 0.0099, 0.01, 0.504, 0.99, 0.9901, 1)
    words = ["under 1%", "under 1%", "1%", "50%", "99%", "over 99%", "over 99%"]
    assert list(map(_chance, shares)) == words


@pytest.mark.parametrize(("scale_years", "axis"), [(12, "linear"), (300, "log")])
def test_an_ioc_curve_that_would_lie_along_the_foot_gets_a_log_axis(scale_years, axis):
    sheet = sheet_of({}, {"item": "Fan", "scale_years": scale_years})
    chart = ioc_chart(sheet, analysed(Study().put(sheet)))
    assert chart.y.scale == axis
    assert all(
        chart.y.low < curve.y[-1] < (chart.y.high or math.inf) for curve in chart.series[1:3]
    )


def test_with_no_log_every_quarter_up_to_two_years_is_weighed():
    unit = SimpleNamespace(basis=None, longest_cycle=lambda today: 20)
    months = set(np.round(12 * cycles_considered(unit, 4)))
    assert {2, *range(3, 25, 3), *range(30, 241, 6)} <= months
    assert (min(months), max(months)) == (2, 240)
