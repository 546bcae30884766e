"""The axes of the charts that Word and Excel draw themselves."""

import math

import pytest

from engine.report.charts import Axis
from engine.report.native.parts import Ruler


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("ends", [(0.3, 7), (2, 90), (1e-4, 0.02), (950, 4e6), (5, 5)])
def test_an_axis_holds_its_data_between_ends_that_lie_on_its_own_ruling(scale, ends):
    ruler = Ruler.of(Axis("", scale), [ends])
    axis, (low, high) = ruler.axis(), ruler.read(ends)
    assert axis["min"] <= low <= high <= axis["max"]
    first, last, step = axis["min"], axis["max"], axis["major_unit"]
    if scale == "log":
        assert step == axis["log_base"] in (2, 10)
        first, last, low, high = (math.log(one, step) for one in (first, last, low, high))
        step = 1
    assert (first / step, last / step) == pytest.approx((round(first / step), round(last / step)))
    assert low - first < step and last - high <= step * (1 + 1e-9)
    assert 1 <= round((last - first) / step) <= 8
