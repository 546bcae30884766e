"""The import dialog: everything is guessed, shown and open to correction."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from engine.core.formatting import whole
from engine.core.i18n import _, ngettext
from engine.core.problems import InputError, Problem
from engine.core.progress import Cancelled
from engine.study.importing import Destination
from engine.tables.causes import by_cause
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading
from engine.tables.recipe.values import values_in
from engine.tables.source import Source
from engine.tables.table import Table
from gui.context import Context
from gui.transfer.dialog.attempts import Attempt, attempt, first_attempt
from gui.transfer.dialog.banner import Banner, plain_button
from gui.transfer.dialog.banner import question_text as question_text
from gui.transfer.dialog.result import Result
from gui.transfer.dialog.settings import FileSettings
from gui.transfer.dialog.steps import StepList
from gui.transfer.dialog.values import ValueList
from gui.transfer.preview import Preview
from gui.transfer.remembered import Mappings
from gui.widgets.basics import Offer, column, fill, label, row, split
from gui.widgets.controls import ChoiceBox
from gui.widgets.sheet import ENTER_KEYS
from gui.widgets.summary import Summary

T = TypeVar("T")


class ImportDialog(QDialog):
    """Making it reads the file, and raises what that raises. With a `recipe`, it refreshes."""

    def __init__(
        self,
        context: Context,
        source: Source,
        offered: Sequence[Destination],
        append: bool = False,
        recipe: ReadOptions | None = None,
    ) -> None:
        self._context, self._source, self._offered = context, source, offered
        self._mappings, self._is_refresh = Mappings(context.settings), recipe is not None
        self._now = self._wait_for(partial(first_attempt, source, offered, self._mappings, recipe))
        self._was_asked = bool(self._now.rivals)
        self._refusal: Problem | None = None
        self._appends = True if append else None  # None: as suits the table
        self._earlier: list[Attempt] = []
        super().__init__(context.dialogs.parent)
        self.setWindowTitle(
            _("Import {name}").format(name=source.name) if source.name else _("Paste")
        )
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.settings, self.banner, self.preview = FileSettings(), Banner(), Preview()
        self.outcome, self.values, self.steps = Result(), ValueList(), StepList(context)
        self.boxes, self.messages = self.settings.boxes, Summary(context, most_lines=4)
        for part in (self.settings, self.preview, self.values, self.steps):
            part.chosen.connect(self.read_with)
        self.settings.destination_chosen.connect(lambda at: self._read_as(self._offered[at]))
        self.values.column_chosen.connect(self.show_values)
        self.preview.clicked.connect(lambda index: self.show_values(index.column()))
        body = split(
            (
                split(
                    (_titled(_("File"), self.preview), 700),
                    (_titled(_("Result"), self.outcome), 540),
                ),
                310,
            ),
            (split((self.values, 700), (self.steps, 540)), 170),
            vertical=True,
        )
        parts = (self.settings, self.banner, body, self.messages, self._foot())
        fill(self, column(*parts, grow=body, margin=10))
        self.resize(QSize(1280, 720).boundedTo(self.screen().availableSize() - QSize(20, 60)))
        self._show()
        (self.import_button if self.import_button.isEnabled() else self.preview).setFocus()

    @property
    def destination(self) -> Destination:
        return self._now.destination

    @property
    def options(self) -> ReadOptions:
        return self._now.options

    @property
    def reading(self) -> Reading[Table]:
        return self._now.reading

    @property
    def appends(self) -> bool:
        return bool(self.placing.value)

    @property
    def is_settled(self) -> bool:
        return self.import_button.isEnabled() and not self._now.notes

    @property
    def is_plain(self) -> bool:
        """Whether there is nothing to ask and nothing to say."""
        return self.is_settled and not (self._warnings() or self.reading.imported.steps)

    def remember(self) -> None:
        self._mappings.keep(self.reading, self.options, self._was_asked)

    def note(self, problem: Problem) -> None:
        self._now = replace(self._now, notes=(*self._now.notes, problem))
        self._show()

    def read_with(self, options: ReadOptions, destination: Destination | None = None) -> None:
        work = partial(attempt, self._source, destination or self.destination, options)
        was_answered = self.banner.isAncestorOf(self.focusWidget() or self)
        try:
            self._now, before = self._wait_for(work), self._now
            self._earlier, self._refusal = [*self._earlier[-4:], before], None
        except InputError as error:
            self._refusal = error.problem
        except Cancelled:
            pass
        self._show()
        if was_answered:  # the keys go on to the next question, or to the end
            is_done = self.import_button.isEnabled()
            next(iter(self.banner.answers[: not is_done]), self.import_button).setFocus()

    def show_values(self, position: int) -> None:
        if position < len(self.reading.layout.headers):
            with self._context.attempting():
                values = self._wait_for(partial(values_in, self.reading, self.options, position))
                self.values.show_values(self.reading.layout, position, values)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (event.key() in ENTER_KEYS and self.banner.take_typing()):
            super().keyPressEvent(event)

    def _wait_for(self, work: Callable[[], T]) -> T:
        return self._context.wait_for(_("Reading the file…"), work)

    def _read_as(self, destination: Destination) -> None:
        self._was_asked = True
        self.read_with(self.options.of_the_file(), destination)

    def _go_back(self) -> None:
        self._now, self._refusal = self._earlier.pop(), None
        self._show()

    def _foot(self) -> QWidget:
        self.status = label()
        self.placing = ChoiceBox()
        self.placing.activated.connect(lambda: setattr(self, "_appends", self.appends))
        self.back_button = plain_button(Offer(_("Undo"), self._go_back))
        self.forget_button = plain_button(
            Offer(_("Guess again"), lambda: self.read_with(ReadOptions()))
        )
        buttons = QDialogButtonBox()
        words = _("Refresh") if self._is_refresh else _("Import")
        self.import_button = buttons.addButton(words, QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        parts = self.status, self.back_button, self.forget_button, self.placing, buttons
        return row(*parts, grow=self.status)

    def _show(self) -> None:
        now, reading, destination = self._now, self.reading, self.destination
        table, own_unit = reading.imported.table, destination.item.own_unit()
        titles = {at: one.title for at, one in enumerate(self._offered)}
        self.boxes["destination"].offer(titles, self._offered.index(destination))
        self.settings.show_reading(reading, now.options)
        self.preview.show_reading(reading, now.options, now.problems, own_unit)
        self.outcome.show_table(table, _(reading.imported.own_unit) or own_unit, now.problems)
        self.steps.show_reading(reading, now.options)
        self._ask()
        has_errors = any(problem.is_error for problem in now.problems)
        can_skip = has_errors and not (table.is_series or now.options.skip_bad_rows)
        said = (*now.notes, *by_cause(now.problems), *self._warnings())
        self.messages.say(
            problems=[self._without_file(problem) for problem in said],
            offers=[Offer(_("Skip the bad rows"), self.steps.skip_bad_rows)] * can_skip,
        )
        is_open = bool(reading.questions or now.rivals)
        status = ngettext(
            "{count} row will be imported.", "{count} rows will be imported.", len(table)
        )
        remarks = [] if is_open else [status.format(count=whole(len(table)))]
        if has_errors:
            remarks.append(_("The marked cells can be mended afterwards."))
        if now.is_remembered:
            remarks.append(_("The columns are read as you chose for these headers before."))
        self.status.setText(" ".join(remarks))
        self.back_button.setVisible(bool(self._earlier))
        self.forget_button.setVisible(now.options != ReadOptions())
        ways = {False: _("Replace the table's rows"), True: _("Add below the table's rows")}
        is_linked = destination.has_links(self._context.study)
        self.placing.offer(ways, is_linked if self._appends is None else self._appends)
        self.placing.setVisible(len(destination.existing) > 0 and not self._is_refresh)
        self.import_button.setEnabled(len(table) > 0 and not is_open)
        self.show_values(self._telling_column())

    def _ask(self) -> None:
        reading = self.reading
        question = next(iter((*reading.questions, *reading.offers)), None)
        if self._refusal:
            self.banner.ask(str(self._without_file(self._refusal)))
        elif self._now.rivals:
            kinds = [Offer(one.title, partial(self._read_as, one)) for one in self._now.rivals]
            self.banner.ask(_("What does this file hold? “Import as” has every kind."), kinds)
        elif question is None:
            self.banner.ask("")
        else:
            text = question_text(replace(question, problem=self._without_file(question.problem)))
            answers = [
                Offer(words, partial(self.read_with, way)) for words, way in question.answers
            ]
            self.banner.ask(text, answers, is_pressing=bool(reading.questions))
            for of in (one for one in reading.readable if one.key == question.constant):
                self.banner.ask_value(of, partial(self._set, of.key), Path(self._source.name).stem)

    def _set(self, key: str, value: str) -> None:
        self.read_with(self.options.with_constant(key, value))

    def _telling_column(self) -> int:
        """The one in question, or the one that was shown, or else the first of words."""
        reading, shown = self.reading, self.values.columns.currentIndex()
        question = next(iter((*reading.questions, *reading.offers)), None)
        if question and question.position is not None:
            return question.position
        if 0 <= shown < len(reading.layout.headers):
            return shown
        words = sorted(
            (one for one in reading.readable if not one.is_numeric), key=lambda c: not c.choices
        )
        positions = reading.layout.positions
        return next((positions[one.key] for one in words if one.key in positions), 0)

    def _warnings(self) -> list[Problem]:
        """Ages that join a table's own are in its unit."""
        table = self.reading.imported.table
        joining = [c.key for c in table.columns if c.own_unit and len(self.destination.existing)]
        return [
            one
            for one in self.reading.imported.warnings
            if not self.reading.questions
            and not (one.code == "assumed_unit" and one.place.column in joining)
        ]

    def _without_file(self, problem: Problem) -> Problem:
        text = problem.place.text.removeprefix(self.reading.origin.name).removeprefix(", ")
        return replace(problem, place=replace(problem.place, text=text))


def _titled(title: str, view: QWidget) -> QWidget:
    return column(label(title, bold=True), view, grow=view)
