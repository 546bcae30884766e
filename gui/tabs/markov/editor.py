"""The diagram editor: turns the canvas's gestures into undoable edits of the model."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QToolTip, QWidget
from shiboken6 import isValid

from engine.core.i18n import _, pgettext
from engine.report.diagram import state_diagram
from engine.study.kinds.markov import RATE_UNITS, MarkovModel, TransitionTable
from engine.study.markov import edits
from engine.study.markov.edits import Ends, Point
from engine.tables.cells import parse_cells
from gui.context import Context
from gui.results.chart import FigureView
from gui.tabs.markov.canvas import DiagramCanvas
from gui.tabs.markov.in_place import InPlace
from gui.widgets.basics import Bound, Subject, action, column, fill, label, row, tip, tool_button
from gui.widgets.controls import ChoiceBox
from gui.widgets.fields import BadEntry

# Controls, and what gives the model as typed into them, with the part to choose afterwards.
Panel: TypeAlias = tuple[list[QWidget], Callable[[], tuple[MarkovModel, str | Ends]]]


class DiagramEditor(Bound):
    def __init__(self, context: Context, subject: Subject) -> None:
        super().__init__(context)
        self._subject = subject
        self._shown = MarkovModel()
        self._panel: InPlace | None = None
        self._last_unit = "h"
        canvas = self.canvas = DiagramCanvas()
        fit = action(canvas, _("Fit to the window"), canvas.fit, icon_name="fit")
        fit.setToolTip(tip(_("Fit to the window. The wheel zooms, and a drag on the paper pans.")))
        canvas.addAction(fit)
        self._view = FigureView(context, canvas)
        self._picture_actions = canvas.actions()
        add = action(canvas, _("Add state"), self._add_state_nearby, "Ins", "add")
        self._edit = action(canvas, _("Edit"), self.edit_chosen, "F2 Return Enter")
        self._delete = action(canvas, _("Delete"), self.delete_chosen, "Del Backspace", "delete")
        canvas.addActions([add, self._edit, self._delete])
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        canvas.customContextMenuRequested.connect(self._offer_menu)
        canvas.state_wanted.connect(self.add_state)
        canvas.move_wanted.connect(self._move)
        canvas.link_wanted.connect(self.link)
        canvas.edit_wanted.connect(self.edit_chosen)
        canvas.choice_changed.connect(self._enable_commands)
        heading = label(_("State diagram"), bold=True)
        buttons = (tool_button(does, with_text=True) for does in (add, self._edit, self._delete))
        fill(self, column(row(heading, *buttons, grow=heading), self._view, grow=self._view))

    def refresh(self) -> None:
        model: MarkovModel | None = self._subject()
        if model is None or model is self._shown:
            return
        is_another, self._shown = model.id != self._shown.id, model
        diagram = state_diagram(model)
        hint = _("Double-click to add or edit. Drag from one state onto another for a transition.")
        self._view.show_figure(replace(diagram, note=hint))
        self.canvas.show_diagram(diagram, is_another)
        if is_another or self.canvas.chosen is None:
            self._close_panel()

    def add_state(self, at: Point) -> None:
        model, name = edits.with_new_state(self._shown, at)
        self._add(model, name, _("Add a state"))

    def link(self, ends: Ends) -> None:
        """A new transition has no rate until one is typed: none is ever made up."""
        model = self._shown
        if ends not in model.transitions.pairs():
            model = edits.with_transition(model, ends, "", self._last_unit)
        self._add(model, ends, _("Add a transition"))

    def edit_chosen(self, step: str = "", gesture: object = None) -> None:
        chosen = self.canvas.chosen
        if chosen is None or (area := self.canvas.area_of(chosen)) is None:
            return
        self._close_panel()
        if isinstance(chosen, str):
            parts, typed = self._state_parts(chosen)
        else:
            parts, typed = self._transition_parts(chosen)

        def accept() -> None:
            model, part = typed()
            self.context.document.put(model, step or _("Edit the diagram"), gesture)
            self.canvas.choose(part)

        self._panel = InPlace(self.canvas, self._complain)
        self._panel.open(area, parts, accept)

    def delete_chosen(self) -> None:
        chosen = self.canvas.chosen
        if isinstance(chosen, str):
            self._put(edits.without(self._shown, [chosen], []), _("Delete a state"))
        elif chosen:
            self._put(edits.without(self._shown, [], [chosen]), _("Delete a transition"))

    def menu(self) -> QMenu:
        """The commands for what is chosen."""
        menu, chosen = QMenu(self), self.canvas.chosen
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if chosen is None:
            menu.addAction(_("Add a state here"), partial(self.add_state, self.canvas.last_press))
            arrange = partial(self._put, self._shown.changed(layout=()), _("Arrange in a ring"))
            menu.addAction(_("Arrange in a ring"), arrange)
        else:
            menu.addActions([self._edit, self._delete])
        if isinstance(chosen, str):
            start = partial(self._put, edits.starting_in(self._shown, chosen), _("Start here"))
            menu.addAction(_("Start here"), start)
            for key, words in (
                ("needed", pgettext("of a state", "Needed")),
                ("planned", _("Planned outage")),
            ):
                is_on = self._shown.states.texts(key)[edits.state_row(self._shown, chosen)] == "yes"
                model = edits.with_state_cells(
                    self._shown, chosen, **{key: "no" if is_on else "yes"}
                )
                entry = menu.addAction(words, partial(self._put, model, _("Edit the diagram")))
                entry.setCheckable(True)
                entry.setChecked(is_on)
        menu.addSeparator()
        menu.addActions(self._picture_actions)
        return menu

    def _state_parts(self, name: str) -> Panel:
        at = edits.state_row(self._shown, name)
        title = _entry(name, 130, _("Name"))
        capacity = _entry(
            self._shown.states.text(at, "capacity_mw"), 64, pgettext("of a state", "Capacity")
        )

        def typed() -> tuple[MarkovModel, str]:
            new = title.text().strip() or name
            if new != name and new in self._shown.state_names():
                raise BadEntry(_("There is already a state “{value}”.").format(value=new))
            cells = {"state": new, "capacity_mw": capacity.text()}
            return edits.with_state_cells(self._shown, name, **cells), new

        return [title, capacity, label("MW")], typed

    def _transition_parts(self, ends: Ends) -> Panel:
        table = self._shown.transitions
        at = table.pairs().index(ends)
        value, unit = _entry(table.text(at, "value"), 84, _("Value")), ChoiceBox()
        unit.offer({one.value: _(one.label) for one in RATE_UNITS}, table.text(at, "unit") or "h")
        value.textEdited.connect(lambda text: _pick(unit, _split(text)[1]))

        def typed() -> tuple[MarkovModel, Ends]:
            self._last_unit, amount = unit.value, _split(value.text())[0]
            return edits.with_transition(self._shown, ends, amount, unit.value), ends

        return [value, unit], typed

    def _add(self, model: MarkovModel, part: str | Ends, step: str) -> None:
        """Adding a part and filling it in are one step to undo."""
        gesture = object()
        self.context.document.put(model, step, gesture)
        self.canvas.choose(part)
        self.edit_chosen(step, gesture)

    def _add_state_nearby(self) -> None:
        self.canvas.setFocus()
        places = edits.positions(self._shown).values()
        self.add_state(edits.free_places(places, 1)[0])

    def _move(self, name: str, to: Point) -> None:
        self._put(edits.moved(self._shown, {name: to}), _("Move a state"))

    def _put(self, model: MarkovModel, step: str) -> None:
        self.context.document.put(model, step)

    def _offer_menu(self, at: QPoint) -> None:
        self.menu().popup(self.canvas.mapToGlobal(at))

    def _enable_commands(self) -> None:
        for command in (self._edit, self._delete):
            command.setEnabled(self.canvas.chosen is not None)

    def _complain(self, words: str) -> None:
        self.context.said.emit(_("Not applied. {remedy}").format(remedy=words))
        if self._panel:
            QToolTip.showText(self._panel.mapToGlobal(self._panel.rect().bottomLeft()), tip(words))

    def _close_panel(self) -> None:
        if self._panel and isValid(self._panel):
            self._panel.dismiss()
        self._panel = None


def _entry(text: str, width: int, purpose: str) -> QLineEdit:
    made = QLineEdit(text, placeholderText=purpose)
    made.setAccessibleName(purpose)
    made.setFixedWidth(width)
    return made


def _split(text: str) -> tuple[str, str]:
    """A number typed with its unit, such as "2/yr", as the two; else the text and no unit."""
    if found := re.fullmatch(r"(.*[\d.])\s*(\D+)", text.strip()):
        unit = parse_cells(TransitionTable.column("unit"), [found[2]]).values[0]
        if unit in (choice.value for choice in RATE_UNITS):
            return found[1], unit
    return text, ""


def _pick(box: ChoiceBox, unit: str) -> None:
    if unit:
        box.setCurrentIndex(box.values.index(unit))
