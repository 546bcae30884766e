from itertools import combinations

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTableView

from engine.report.compose import compose_report
from engine.report.diagram import state_diagram
from engine.study.file import decode_study, encode_study
from engine.study.kinds.markov import MarkovModel, Position, StateTable
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.markov import chain_of, edits
from engine.study.markov.templates import TEMPLATES, derated_model, peaking_model
from engine.study.model import Study
from gui.figures.diagram_shapes import Shapes
from gui.pdf.writer import PdfReport

LEFT = Qt.MouseButton.LeftButton


def centre(canvas, part):
    return canvas.area_of(part).center().toPoint()


def drag(canvas, start, end):
    QTest.mousePress(canvas, LEFT, pos=start)
    for point in ((start + end) / 2, end):
        QTest.mouseMove(canvas, point)
    QTest.mouseRelease(canvas, LEFT, pos=end)


def model_of(user):
    return user.study.only(MarkovModel)


@pytest.fixture
def tab(user):
    return user.open(Study().put(derated_model()), "markov")


def test_a_unit_drawn_with_the_mouse_changes_the_outage_chart(user):
    units = UnitTable.from_rows(("name", "capacity_mw", "for", "mttr_h"), [("G", 200, 0.1, 50)])
    outage = user.open(Study().put(OutageCase(units=units), MarkovModel(name="Drawn")), "outage")

    def drawn_steps():
        line = outage.results.pages.turn_to("Probability").plot.chart.series[1]
        return dict(zip(line.x, line.y, strict=True))

    assert drawn_steps() == pytest.approx({0: 1, 200: 0.1})

    canvas = user.go_to("markov").editor.canvas
    for x, y, typed in ((130, 50, "Full\t100"), (480, 50, "Half\t50"), (300, 210, "Out\t0")):
        QTest.mouseDClick(canvas, LEFT, pos=QPoint(x, y))
        user.type(f"{typed}\n")
    markov = user.go_to("markov")
    assert markov.results.section.findings[0].text.startswith("Not finished yet. “Half” is unreach")
    assert not (markov.results.section.problems or markov.states.messages.problems)
    for start, end, typed in (("Full", "Half", "800"), ("Half", "Out", "5 days")):
        drag(canvas, centre(canvas, start), centre(canvas, end))
        user.type(f"{typed}\n")
    assert not any(box.fault for box in canvas.shapes.diagram.states)
    assert markov.results.section.findings[0].text.startswith("The MTTF is 920 h")
    rim = QPoint(round(canvas.area_of("Out").left()), centre(canvas, "Out").y())
    drag(canvas, rim, centre(canvas, "Full"))
    user.type("0.3/d\n")

    user.go_to("outage")
    user.click_cell(outage.units, 0, "model")
    user.type("Drawn\n")
    # A one-way cycle spends 800, 120 and 80 of every 1000 hours in its states.
    assert drawn_steps() == pytest.approx({0: 1, 100: 0.2, 200: 0.08})
    assert [problem.code for problem in outage.results.section.problems] == ["figures_overruled"]
    user.choose("undo")
    assert drawn_steps() == pytest.approx({0: 1, 200: 0.1})
    for _state_or_arrow in range(6):
        user.choose("undo")
    assert not model_of(user).state_names()


def test_a_dragged_state_is_saved_and_undone(user, tab):
    canvas, before = tab.editor.canvas, user.study
    start = centre(canvas, "Down")
    drag(canvas, start, start + QPoint(120, -20))
    assert (centre(canvas, "Down") - start - QPoint(120, -20)).manhattanLength() <= 10
    reopened = decode_study(encode_study(user.study)).only(MarkovModel)
    assert reopened.layout == model_of(user).layout != derated_model().layout
    user.choose("undo")
    assert user.study == before


def test_edits_in_place_reach_the_tables_and_results(user, tab):
    canvas = tab.editor.canvas
    QTest.mouseDClick(canvas, LEFT, pos=centre(canvas, "Derated"))
    user.type("Down\n")
    assert model_of(user).state_names() == ["Full", "Derated", "Down"]  # refused, and still open
    user.type("Mill out\t75\n")
    assert tab.transitions.model.text(0, 1) == "Mill out"
    QTest.mouseDClick(canvas, LEFT, pos=centre(canvas, ("Down", "Full")))
    user.type("12 per year")
    QTest.mouseClick(canvas, LEFT, pos=QPoint(5, 5))
    chain = chain_of(model_of(user))
    assert (chain.capacities[1], chain.rates[2, 0]) == pytest.approx((75, 12 / 8760))
    before = user.study
    QTest.mouseDClick(canvas, LEFT, pos=centre(canvas, "Full"))
    user.type("Never mind")
    user.press(Qt.Key.Key_Escape)
    assert user.study == before


def test_a_bad_rate_is_kept_and_marked(user, tab):
    canvas = tab.editor.canvas
    QTest.mouseDClick(canvas, LEFT, pos=centre(canvas, ("Full", "Down")))
    user.type("-5\n")
    (marked,) = (arrow for arrow in canvas.shapes.diagram.arrows if arrow.fault)
    assert (marked.ends, marked.label) == (("Full", "Down"), "-5")
    assert tab.results.section.problems[0].place.row == 2


def test_a_rename_in_the_table_and_a_delete_in_the_diagram(user, tab):
    canvas = tab.editor.canvas
    user.click_cell(tab.states, 1, "state")
    user.type("Reduced\n")
    assert not model_of(user).problems(user.study)
    QTest.mouseClick(canvas, LEFT, pos=centre(canvas, "Reduced"))
    user.press(Qt.Key.Key_Delete)
    assert model_of(user).transitions.pairs() == [("Full", "Down"), ("Down", "Full")]
    assert "available 96.9%" in tab.results.section.findings[0].text  # 1500 / 1548


def test_keys_and_the_menu_edit_without_the_mouse(user, tab):
    tab.editor.canvas.setFocus()
    user.type("  ")
    user.press(Qt.Key.Key_Right)
    assert edits.positions(model_of(user))["Derated"] == (410, 0)
    next(one for one in tab.editor.menu().actions() if one.text() == "Start here").trigger()
    assert model_of(user).state_names()[0] == "Derated"


def test_one_figure_of_a_peaking_unit_sets_all_its_arrows(user):
    tab = user.open(Study().put(peaking_model()), "markov")
    user.enter(tab.peaking, "between_needs", "50")
    rates = model_of(user).rate_matrix()
    assert rates[[0, 0, 1], [2, 3, 3]] == pytest.approx(np.array([0.98, 0.02, 1]) / 50)
    user.click_cell(tab.transitions, 2, "value")
    user.type("7\n")
    assert not tab.peaking.isVisible()


def test_models_are_exported_and_imported(user, tab, tmp_path):
    user.dialogs.paths = [tmp_path / "models.xlsx"] * 2
    tab.export_models()
    tab.import_models()
    first, second = user.study.all(MarkovModel)
    assert second.rate_matrix() == pytest.approx(first.rate_matrix(), rel=1e-12)
    assert second.states == first.states


def test_the_report_holds_the_diagram_as_text_and_vectors(user, tmp_path):
    model = edits.with_state_cells(derated_model(), "Derated", state="<b>Mill & fan")
    PdfReport(compose_report(Study().put(model))).write(tmp_path / "r.pdf")
    pages = PdfReader(tmp_path / "r.pdf").pages
    text = " ".join(word for page in pages for word in page.extract_text().split())
    assert "1,500 h" in text
    assert "<b>Mill & fan 60 MW ·" in text
    assert not any(page.images for page in pages)


def in_a_line():
    names = derated_model().state_names()
    layout = tuple(Position(name, 300 * at, 0) for at, name in enumerate(names))
    return derated_model().changed(layout=layout)


@pytest.mark.parametrize("draw", [*(template.draw for template in TEMPLATES), in_a_line])
@pytest.mark.parametrize("in_a_ring", [False, True])
def test_labels_and_arrows_keep_clear(application, draw, in_a_ring):
    shapes = Shapes(state_diagram(draw().changed(layout=()) if in_a_ring else draw()))
    solids = [*shapes.boxes.values(), *(route.label for route in shapes.routes)]
    assert not any(a.intersects(b) for at, a in enumerate(solids) for b in solids[:at])
    for route in shapes.routes:
        assert not any(map(shapes.state_at, route.polygon().toList()[1:-1]))


@pytest.mark.parametrize("in_a_ring", [False, True])
def test_seven_states_are_legible_and_listed_without_scrolling(user, in_a_ring):
    tab = user.open(Study().put(MarkovModel()), "markov")
    tab.editor.canvas.setFocus()
    for state in range(7):
        user.press(Qt.Key.Key_Insert)
        user.type(f"Mill {state} is out\t{100 - 10 * state}\n")
    model = model_of(user)
    names = model.state_names()
    for ends in zip(names, [*names[1:], names[0]], strict=True):
        model = edits.with_transition(model, ends, "100", "h")
    tab = user.open(
        Study().put(model.changed(id="new", layout=() if in_a_ring else model.layout)), "markov"
    )
    assert tab.editor.canvas.view.m11() > 0.78  # text of 10 pixels or more
    listing = tab.results.pages.currentWidget().findChild(QTableView)
    assert [view.verticalScrollBar().maximum() for view in (tab.states.view, listing)] == [0, 0]


@pytest.mark.parametrize("count", range(2, 9))
def test_states_with_no_saved_place_go_clockwise_from_the_top_left(application, count):
    names = [f"S{at}" for at in range(count)]
    model = MarkovModel(states=StateTable.of(state=names, capacity_mw=range(count)))
    boxes = [Shapes(state_diagram(model)).boxes[name] for name in names]
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    first, second = boxes[0].center(), boxes[1].center()
    assert first.y() == second.y() == min(box.center().y() for box in boxes)
    assert first.x() < second.x()
    spots = np.array([complex(box.center().x(), box.center().y()) for box in boxes])
    assert (np.diff(np.unwrap(np.angle(spots - spots.mean()))) % (2 * np.pi) <= np.pi).all()
