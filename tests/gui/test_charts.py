from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from engine.core.formatting import percent
from engine.report.charts import Area, Axis, Bars, Chart, Line, Marks, Points, Rule
from engine.report.pareto import pareto_chart
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study
from gui.charts.frame import Frame
from gui.charts.marks import items_of
from gui.charts.scales import SPAN, scales_of
from gui.charts.ticks import Room, ticks
from gui.results.chart import ChartView
from gui.theme import LIGHT


def labels_on(axis, low, high, pixels):
    scale = scales_of(Chart("", Axis("", axis.scale, low, high), Axis(""), []))[0]
    room = Room(lambda value: scale.place(value)[0] / SPAN * pixels, lambda text: 7 * len(text))
    found = ticks(axis, low, high, room).labelled
    return sorted((room.pixel(value), text) for value, text in found)


@given(
    st.sampled_from(["linear", "log", "date"]),
    st.floats(1e-9, 2e9),
    st.floats(1.001, 1e4),
    st.integers(150, 2000),
)
def test_tick_labels_never_touch_or_repeat(kind, low, ratio, pixels):
    labels = labels_on(Axis("", kind), low, min(low * ratio, 4e9), pixels)
    assert len({text for _at, text in labels}) == len(labels)
    for (left, first), (right, second) in pairwise(labels):
        assert right - left >= 3.5 * (len(first) + len(second))


def test_weibull_paper_has_its_usual_ruling():
    labels = labels_on(Axis("", "weibull", format=percent), 0.001, 0.999, 900)
    assert {"0.1%", "1%", "10%", "50%", "90%", "99%", "99.9%"} <= {text for _at, text in labels}


def test_log_axes_run_one_two_five():
    labels = labels_on(Axis("", "log"), 9, 110, 500)
    assert [text for _at, text in labels] == ["10", "20", "50", "100"]


def test_thinning_keeps_a_lone_peak(application):
    y = np.zeros(200_000)
    y[123_457] = 1
    line = Line(np.arange(len(y)), y)
    scales = scales_of(Chart("", Axis(""), Axis("", low=0, high=1), [line]))
    path = items_of(line, scales, ((0, SPAN), (0, SPAN)), LIGHT)[0].path()
    assert path.elementCount() < 2000
    assert path.boundingRect().height() == pytest.approx(SPAN)


@pytest.mark.parametrize("kind", ["linear", "log", "weibull", "date"])
@pytest.mark.parametrize("values", [[], [0.5], [0, np.nan, np.inf, 0.2, 1]])
def test_awkward_values_are_drawn_and_saved(user, tmp_path, kind, values):
    x = np.array(values)
    series = [Line(x, x, "a"), Points(x, x, "b", names=["<i>"] * len(x)), Area(x, x, "c")]
    series += [Bars(x, x, 0 * np.ones(len(x)), x, "d"), Marks(x, "e"), Rule(x=0.5, text="f")]
    view = ChartView(user.context)
    view.setParent(user.window)
    view.resize(500, 400)
    view.show()
    view.show_figure(Chart("T", Axis("<b>Age", kind), Axis("y", kind), series))
    view.save_picture(tmp_path / "a.svg")
    view.save_picture(tmp_path / "a.png")
    assert "<b>Age" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert QImage(str(tmp_path / "a.png")).width() == 2 * view.plot.width()


def test_a_paretos_last_share_keeps_off_its_line(user, monkeypatch):
    written, write = {}, Frame._write

    def noting(frame, painter, box, text, *rest, **more):
        written[text] = (box, frame.pixel(1, 2))
        write(frame, painter, box, text, *rest, **more)

    monkeypatch.setattr(Frame, "_write", noting)
    view = ChartView(user.context)
    view.setParent(user.window)
    view.resize(330, 260)
    view.show()
    amounts = np.array([[870.0], [82], [48]])
    view.show_figure(
        pareto_chart("", ["Boiler", "Turbine", "Other"], amounts, [("a", 0)], Axis(""))
    )
    view.grab()
    box, line = written["100%"]
    assert box.top() > line


@pytest.fixture
def paper(user):
    data = LifeData(name="Pumps", table=LifeTable.of(time=[100, 180, 260, 340, 480]))
    return user.open(Study().put(data), "weibull").results.pages.widget(0)


def test_the_read_out_gives_the_values_under_the_cursor(paper):
    frame = paper.plot.frame
    words = paper.words_at(QPointF(frame.pixel(0, 200), frame.pixel(1, 0.25)))
    assert "200" in words
    assert "25%" in words


def test_dragging_a_handle_draws_the_line_by_hand(user, paper):
    plot, before = paper.plot, user.study
    low, high = (plot.box.mapViewToScene(h.pos()).toPoint() for h in paper.handles.handles)
    dropped = low - QPoint(40, 0)
    QTest.mouseMove(plot.viewport(), low)
    QTest.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=low)
    for spot in (low - QPoint(20, 0), dropped):
        QTest.qWait(20)
        QTest.mouseMove(plot.viewport(), spot)
    wanted = [plot.values_at(QPointF(spot)) for spot in (dropped, high)]
    QTest.mouseRelease(plot.viewport(), Qt.MouseButton.LeftButton, pos=dropped)
    user.wait()
    assert user.study.only(LifeData).fit.method == "hand"
    for age, share in wanted:
        assert paper.figure.own_line.life(share) == pytest.approx(age, rel=0.03)
    user.choose("undo")
    assert user.study == before
