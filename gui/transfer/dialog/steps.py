"""The recipe's steps in words. Each can be removed, and more can be added."""

from dataclasses import replace
from functools import partial
from html import escape

from PySide6.QtCore import QUrl, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMenu, QPushButton, QTextBrowser, QWidget

from engine.core.i18n import N_, _
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading
from engine.tables.table import Table
from gui.context import Context
from gui.theme import colours
from gui.transfer.dialog.banner import ValueBox
from gui.widgets.basics import action, column, fill, label, row
from gui.widgets.controls import ChoiceBox, TickList

_NEW_STEPS = {
    "constant": (N_("Set one value for every row…"), N_("For a column that the file lacks.")),
    "join": (
        N_("Join columns…"),
        N_("Names, or a date and a time, are put side by side. Numbers are added up."),
    ),
    "stack": (N_("Stack columns…"), N_("Each ticked column gives rows of its own.")),
}


class StepList(QWidget):
    chosen = Signal(object)  # new ReadOptions

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(_("Steps"))
        self.text.anchorClicked.connect(self._remove)
        menu = QMenu(self)
        self.adding = {
            name: action(menu, _(title), partial(self._add, name))
            for name, (title, _detail) in _NEW_STEPS.items()
        }
        self.adding["skip"] = action(menu, _("Skip the bad rows"), self.skip_bad_rows)
        menu.addActions(list(self.adding.values()))
        add = QPushButton(_("Add a step"), autoDefault=False)
        add.setMenu(menu)
        fill(self, column(row(label(_("Steps"), bold=True), None, add), self.text, grow=self.text))

    def show_reading(self, reading: Reading[Table], options: ReadOptions) -> None:
        self._reading, self._options = reading, options
        self.adding["skip"].setEnabled(not reading.imported.table.is_series)
        lines = [
            f"{at + 1}. {escape(step.words)}"
            + (f' <a href="step:{at}">{escape(_("Remove"))}</a>' if step.without else "")
            for at, step in enumerate(reading.imported.steps)
        ]
        none = escape(_("None: each row of the file is a row of the table."))
        lines = lines or [f'<span style="color:{colours().muted}">{none}</span>']
        self.text.setHtml("".join(f'<p style="margin:2px 0">{line}</p>' for line in lines))

    def skip_bad_rows(self) -> None:
        self.chosen.emit(replace(self._options, skip_bad_rows=True))

    def _remove(self, link: QUrl) -> None:
        self.chosen.emit(self._reading.imported.steps[int(link.path())].without)

    def _add(self, name: str) -> None:
        dialog = NewStep(self, name, self._reading)
        if self._context.dialogs.run(dialog):
            self.chosen.emit(dialog.added_to(self._options))


class NewStep(QDialog):
    def __init__(self, parent: QWidget, name: str, reading: Reading[Table]) -> None:
        super().__init__(parent)
        title, detail = _NEW_STEPS[name]
        self.setWindowTitle(_(title).removesuffix("…"))
        self._name, self._layout = name, reading.layout
        self._columns = {one.key: one for one in reading.readable}
        self.target, self.value, self.sources = ChoiceBox(), ValueBox(), TickList(most_rows=12)
        unread = (key for key in self._columns if key not in self._layout.positions)
        first = next(iter(self._columns))
        labels = {key: _(one.label) for key, one in self._columns.items()}
        self.target.offer(labels, next(unread, first) if name == "constant" else first)
        self.target.setAccessibleName(_("Column"))
        headers = range(len(self._layout.headers))
        self.sources.offer({at: self._layout.name(at) for at in headers}, ())
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.button(standard.Cancel).setText(_("Cancel"))
        self._ok = buttons.button(standard.Ok)
        self._ok.setText(_("Add"))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        captions = _("Column of the table"), _("Columns of the file")
        asked = (
            (label(_("Value")), self.value)
            if name == "constant"
            else (label(captions[1]), self.sources)
        )
        parts = label(_(detail), muted=True), label(captions[0]), self.target, *asked, buttons
        fill(self, column(*parts, margin=12))
        self.setMinimumWidth(380)
        self.target.activated.connect(self._offer_values)
        self.value.editTextChanged.connect(self._check)
        self.sources.itemChanged.connect(self._check)
        self._offer_values()

    def added_to(self, options: ReadOptions) -> ReadOptions:
        key = self.target.value
        if self._name == "constant":
            return options.with_constant(key, self.value.typed)
        headers = tuple(map(self._layout.reference, self.sources.ticked()))
        return (options.with_column if self._name == "join" else options.with_stack)(key, headers)

    def _offer_values(self) -> None:
        self.value.offer_for(self._columns[self.target.value])
        self._check()

    def _check(self) -> None:
        is_constant = self._name == "constant"
        self._ok.setEnabled(
            bool(self.value.typed) if is_constant else len(self.sources.ticked()) > 1
        )
