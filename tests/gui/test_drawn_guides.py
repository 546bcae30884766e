"""What helps to read a drawing and to work it: its week numbers, its ground and the pointer."""

from itertools import pairwise
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QBuffer, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtTest import QTest

from engine.study.markov.templates import derated_model
from engine.study.model import Study
from gui.figures.base import draw_figure
from gui.figures.calendar import TEXT_PIXELS, CalendarLayout
from gui.theme import LIGHT, font
from tests.gui.test_calendar_page import page_of, with_rows
from tests.gui.test_markov_tab import centre

Cursor = Qt.CursorShape
START_WEEKS = (9, 33)


@pytest.fixture
def calendar(user):
    first, second = START_WEEKS
    return page_of(user, with_rows(("U350", 5, first, "A"), ("U400", 6, second, "A"))).canvas


@pytest.fixture
def diagram(user):
    return user.open(Study().put(derated_model()), "markov").editor.canvas


def cursor_at(canvas, point):
    QTest.mouseMove(canvas, point)
    return canvas.cursor().shape()


def middles_of_words(figure, area):
    """Each text of the drawing, with the middle of its base line."""
    content, drawing = QBuffer(), QSvgGenerator()
    drawing.setOutputDevice(content)
    with QPainter(drawing) as painter:
        draw_figure(figure, painter, area, LIGHT)
    width = QFontMetricsF(font(TEXT_PIXELS)).horizontalAdvance
    return [
        (one.text, QPointF(float(one.get("x")) + width(one.text) / 2, float(one.get("y"))))
        for one in ElementTree.fromstring(content.data().data()).iterfind(".//{*}text")
    ]


def test_the_calendar_numbers_its_weeks_as_the_grid_does_at_any_width(calendar):
    for width in (420, 900, 1400, 2600):
        area = QRectF(0, 0, width, 500)
        places = CalendarLayout(calendar.figure, area)
        weeks = {
            int(text): spot.x()
            for text, spot in middles_of_words(calendar.figure, area)
            if text.isdigit() and spot.y() > places.reserve.bottom() and spot.x() > places.x(0)
        }
        assert min(weeks) == 1 and 45 <= max(weeks) <= 52
        assert all(after - before > 30 for before, after in pairwise(weeks.values()))
        for bar in calendar.figure.bars:
            middle = places.box(bar).left() + places.week_width / 2
            assert weeks[START_WEEKS[bar.row]] == pytest.approx(middle, abs=2)


def test_the_pointer_shows_that_a_bar_slides_and_that_an_empty_week_does_not(calendar):
    places = calendar.places()
    for bar in calendar.figure.bars:
        on_bar, beside = places.box(bar), places.span(bar.lane, 22, 1)
        assert cursor_at(calendar, on_bar.center().toPoint()) == Cursor.SizeHorCursor
        assert cursor_at(calendar, beside.center().toPoint()) == Cursor.ArrowCursor


def test_the_pointer_tells_moving_a_state_from_drawing_and_choosing_an_arrow(diagram):
    middle = centre(diagram, "Down")
    rim = QPoint(round(diagram.area_of("Down").left()), middle.y())
    assert cursor_at(diagram, middle) == Cursor.SizeAllCursor
    assert cursor_at(diagram, rim) == Cursor.CrossCursor
    assert cursor_at(diagram, centre(diagram, ("Full", "Down"))) == Cursor.PointingHandCursor
    assert cursor_at(diagram, QPoint(4, 4)) == Cursor.ArrowCursor


@pytest.mark.parametrize("name", ["diagram", "calendar"])
def test_a_drawing_stands_on_the_paper_that_its_inks_are_chosen_for(user, request, name):
    canvas = request.getfixturevalue(name)
    shown = user.window.grab(canvas.rect().translated(canvas.mapTo(user.window, QPoint())))
    picture = shown.toImage()
    spots = [(x, y) for x in range(0, picture.width(), 9) for y in range(0, picture.height(), 9)]
    bare = sum(picture.pixelColor(*spot) == QColor(LIGHT.paper) for spot in spots)
    assert bare > len(spots) / 2
