"""Marks that carry a meaning, read back from the pixels."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPalette

from engine.report.blocks import Field, Listing
from engine.report.diagram import state_diagram
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.markov.templates import derated_model
from engine.study.model import Study
from gui.figures.diagram_shapes import Shapes
from gui.figures.picture import picture_of
from gui.results.listing import ListingView
from gui.theme import LIGHT
from tests.engine.report.test_life_section import life


def test_only_a_faulty_cell_has_the_red_corner(user):
    grid = user.open(Study().put(LifeData(table=LifeTable.of(time=[5, -1, 7])))).grid
    picture, model = grid.view.viewport().grab().toImage(), grid.model
    marked = [
        (row, shown.key)
        for row in range(3)
        for at, shown in enumerate(model.columns[:3])
        if picture.pixelColor(grid.view.visualRect(model.index(row, at)).topLeft() + QPoint(3, 3))
        == QColor(LIGHT.error)
    ]
    assert marked == [(1, "time")]


def test_every_setting_of_the_spares_can_be_typed_and_a_bad_one_is_answered_in_red(user):
    form = user.open(Study().put(life()), "weibull").forms[LifeData]
    for path, text in (("period", "90"), ("in_service", "0; 20; 45"), ("stock_confidence", "99")):
        user.enter(form, f"plan.{path}", text)
    plan = user.study.only(LifeData).plan
    assert (plan.period, plan.in_service, plan.stock_confidence) == (90, (0, 20, 45), 0.99)
    user.enter(form, "plan.period", "soon")
    complaint = form.controls["plan.period"].complaint
    assert complaint.isVisible()
    assert complaint.palette().color(QPalette.ColorRole.WindowText) == QColor(LIGHT.error)


def test_an_arrow_points_at_the_first_state_alone(application):
    diagram, size = replace(state_diagram(derated_model()), arrows=()), QSizeF(700, 500)
    shapes, picture = Shapes(diagram), picture_of(diagram, size, 1)
    placed = shapes.fitted(QRectF(QPointF(), size), largest=0.9)

    def is_pointed_at(box):
        spot = placed.map(QPointF(box.left() - 6, box.center().y())).toPoint()
        return picture.pixelColor(spot).lightness() < 128

    assert list(map(is_pointed_at, shapes.boxes.values())) == [True, False, False]


def test_a_listing_sets_words_left_numbers_right_and_its_total_in_bold(user):
    view, role = ListingView(user.context), Qt.ItemDataRole
    fields = [Field("Unit", ["A", "All"]), Field("Trips", np.array([3.0, 3.0]))]
    view.show_listing(Listing("L", fields, emphasised=frozenset({1})))
    cell = view.view.model().index
    assert cell(0, 0).data(role.TextAlignmentRole) & Qt.AlignmentFlag.AlignLeft
    assert cell(0, 1).data(role.TextAlignmentRole) & Qt.AlignmentFlag.AlignRight
    assert cell(1, 1).data(role.FontRole).bold() and not cell(0, 1).data(role.FontRole)


def test_the_messages_under_a_grid_show_only_while_it_has_a_fault(user):
    data = LifeData(table=LifeTable.of(time=[5, -1, 7]))
    messages = user.open(Study().put(data)).grid.messages
    assert messages.isVisible() and "row 2" in messages.toPlainText().lower()
    user.document.put(data.changed(table=LifeTable.of(time=[5, 6, 7])), "Mend")
    user.wait()
    assert not messages.isVisible()
