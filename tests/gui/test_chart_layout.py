"""Where a chart puts its words, read back from its SVG, and how it follows the mouse."""

from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QTransform, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.report.charts import Axis, Chart, Line, Points, Rule
from gui.results.chart import ChartView
from gui.theme import font

LEFT_BUTTON, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PUMPS = [f"Feed pump {letter}" for letter in "ABCDE"]
CHART = Chart(
    "Title",
    Axis("Age", low=0, high=100),
    Axis("Cost", low=200, high=300),
    [
        *(Line(np.array([0, 100]), np.array([200, 300]), name) for name in PUMPS),
        Points(np.array([30, 31, 99]), np.array([250, 250, 220]), names=["One", "Two", "Edge"]),
        Rule(x=60, text="Today"),
        Rule(y=280, text="Budget"),
    ],
    caption="A caption",
)


@pytest.fixture
def view(user):
    view = ChartView(user.context)
    view.setParent(user.window)
    view.resize(900, 400)
    view.show()
    view.show_figure(CHART)
    return view


def words_of(view, path):
    """The box of each text in the saved drawing."""
    view.save_picture(path)
    boxes, metrics = {}, QFontMetricsF(font(12))
    for group in ElementTree.parse(path).iterfind(".//{*}g[@transform]"):
        matrix = QTransform(*map(float, group.get("transform")[len("matrix(") : -1].split(",")))
        for text in group.iterfind("{*}text"):
            box = metrics.tightBoundingRect(text.text)
            box.translate(float(text.get("x")), float(text.get("y")))
            boxes[text.text] = matrix.mapRect(box)
    return boxes


@pytest.mark.parametrize(("width", "legend_lines"), [(900, 1), (460, 2)])
def test_every_word_is_inside_the_picture_and_clear_of_the_others(
    view, tmp_path, width, legend_lines
):
    view.resize(width, 400)
    boxes, area = words_of(view, tmp_path / "a.svg"), view.plot.frame.area
    assert {*PUMPS, "Age", "Cost", "A caption", "One", "Two", "Edge", "Today", "Budget"} <= {*boxes}
    assert [word for word, box in boxes.items() if not QRectF(view.plot.rect()).contains(box)] == []
    assert [(a, b) for a, b in combinations(boxes, 2) if boxes[a].intersects(boxes[b])] == []
    assert len({round(boxes[name].top()) for name in PUMPS}) == legend_lines
    assert all(boxes[name].bottom() < area.top() for name in PUMPS)
    assert boxes[PUMPS[0]].top() < boxes[PUMPS[0]].height()  # no line is left empty above it
    assert boxes["Cost"].right() < boxes["200"].left() < boxes["200"].right() < area.left()
    assert area.bottom() < boxes["40"].top() < boxes["Age"].top() < boxes["A caption"].top()


def test_a_number_stands_at_its_value_and_a_name_at_its_point(view, tmp_path):
    boxes, area = words_of(view, tmp_path / "a.svg"), view.plot.frame.area

    def spot(age, cost):
        return area.bottomLeft() + QPointF(age * area.width(), (200 - cost) * area.height()) / 100

    assert boxes["40"].center().x() == pytest.approx(spot(40, 200).x(), abs=2)
    assert boxes["240"].center().y() == pytest.approx(spot(0, 240).y(), abs=2)
    assert boxes["Today"].left() == pytest.approx(spot(60, 200).x(), abs=8)
    assert boxes["Budget"].bottom() == pytest.approx(spot(0, 280).y(), abs=8)
    assert boxes["Edge"].adjusted(0, 0, 15, 0).contains(spot(99, 220))
    assert view.words_at(spot(99, 220)).split() == ["Edge", "Age:", "99", "Cost:", "220"]


def test_the_wheel_zooms_a_drag_pans_and_a_double_click_resets(view):
    plot, port = view.plot, view.plot.viewport()
    start = plot.frame.area.center().toPoint()
    here, end = QPointF(start), start + QPoint(60, 30)
    whole, held = plot.view, plot.values_at(here)

    def ruled_at():
        return QPointF(plot.frame.pixel(0, held[0]), plot.frame.pixel(1, held[1])).toPoint()

    turn = (QPoint(), QPoint(0, 480), Qt.MouseButton.NoButton, NO_KEY, Qt.ScrollPhase(0), False)
    QApplication.sendEvent(port, QWheelEvent(here, port.mapToGlobal(here), *turn))
    assert (np.ptp(plot.view, axis=1) < 0.8 * np.ptp(whole, axis=1)).all()
    assert (ruled_at() - start).manhattanLength() <= 3
    QTest.mouseMove(port, start)
    QTest.mousePress(port, LEFT_BUTTON, pos=start)
    for spot in (start + QPoint(30, 15), end):
        QTest.qWait(20)
        QTest.mouseMove(port, spot)
    QTest.mouseRelease(port, LEFT_BUTTON, pos=end)
    assert (ruled_at() - end).manhattanLength() <= 3
    zoomed = plot.view
    view.show_figure(CHART)
    assert plot.view == zoomed
    QTest.mouseDClick(port, LEFT_BUTTON, pos=end)
    assert plot.view == whole


@pytest.mark.parametrize("width", [900, 460])
def test_a_legend_s_swatch_is_nearer_to_its_own_name_than_to_the_one_before(view, tmp_path, width):
    view.resize(width, 400)
    boxes = words_of(view, tmp_path / "a.svg")
    picture = view.plot.grab().toImage()
    pairs = pairwise(boxes[name] for name in PUMPS)
    neighbours = [(before, own) for before, own in pairs if abs(before.top() - own.top()) < 2]
    assert len(neighbours) >= 3
    for before, own in neighbours:
        swatch = [
            x
            for x in range(round(before.center().x()), round(own.left()))
            for y in range(round(own.top()), round(own.bottom()))
            if picture.pixelColor(x, y).saturation() > 200  # words are grey
        ]
        assert min(swatch) - before.right() > own.left() - max(swatch) > 0
