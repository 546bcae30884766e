"""An item's settings. Each control is bound to a field by its path, such as "fit.confidence"."""

from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QSlider,
    QWidget,
)

from engine.core.i18n import _
from engine.study.model import Study
from engine.tables.amounts import currency_in, in_currency
from gui.context import Context
from gui.widgets import fields
from gui.widgets.basics import Bound, Offer, Subject, button, column, label, literal, row, tip
from gui.widgets.controls import ChoiceBox, Entry, TickList, error_label

Options: TypeAlias = Mapping[Any, str] | Callable[[Any], Mapping[Any, str]]  # value to its words
Words: TypeAlias = str | Callable[[Any], str]  # fixed, or from the item
Condition: TypeAlias = Callable[[Any], object] | None  # of the item: whether the row is shown


class Form(Bound):
    """Limits, and whether a blank is allowed, come from the field's own annotation.

    `store` puts the edited subject into the study, for edits that must change more than the field.
    """

    def __init__(
        self, context: Context, subject: Subject, store: Callable[[Study, Any], Study] = Study.put
    ) -> None:
        super().__init__(context)
        self.subject, self._store = subject, store
        self.controls: dict[str, Any] = {}  # by path
        self._rows: list[tuple[QWidget, Callable[[Any], object], Condition]] = []
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def refresh(self) -> None:
        item = self.subject()
        if item is None or self.parentWidget():  # with no parent yet, it would flash as a window
            self.setVisible(item is not None)
        for widget, update, shown in self._rows if item is not None else ():
            visible = shown is None or bool(shown(item))
            self._layout.setRowVisible(widget, visible)
            if visible:
                update(item)

    def add(
        self,
        widget: QWidget,
        update: Callable[[Any], object] = lambda item: None,
        title: str = "",
        tooltip: str = "",
        shown: Condition = None,
    ) -> None:
        """Any widget as a row. `update` is given the item after every change."""
        widget.setToolTip(tip(tooltip))
        if title:
            caption = label(title)
            caption.setWordWrap(False)
            caption.setToolTip(tip(tooltip))
            self._layout.addRow(caption, widget)
        else:
            self._layout.addRow(widget)
        self._rows.append((widget, update, shown))

    def set(self, path: str, value: Any, title: str, gesture: object = None) -> None:
        if (item := self.subject()) is not None:
            step = _("Change {name}").format(name=title)
            self.put(fields.with_value(item, path, value), step, gesture)

    def put(self, edited: Any, step: str, gesture: object = None) -> None:
        self.context.document.edit(self._store(self.context.study, edited), step, gesture)

    def heading(self, text: str, shown: Condition = None) -> None:
        made = label(text, bold=True)
        made.setContentsMargins(0, 8 if self._rows else 0, 0, 0)
        self.add(made, shown=shown)

    def note(self, text: Words, shown: Condition = None) -> None:
        made = label(muted=True)
        self.add(made, lambda item: made.setText(_of(text, item)), shown=shown)

    def objection(self, text: Callable[[Any], str]) -> None:
        """In red under the row above: what is wrong with its value, given the other fields."""
        made = error_label()
        self.add(made, lambda item: made.setText(text(item)), shown=text)

    def button(self, offer: Offer, shown: Condition = None) -> None:
        self.add(button(offer), tooltip=offer.detail, shown=shown)

    def number(
        self,
        path: str,
        title: str,
        tooltip: str = "",
        unit: Words = "",
        percent: bool = False,
        blank: Words = "",
        shown: Condition = None,
    ) -> None:
        """A number or a tuple of them. `percent` shows a share; `blank` says what empty means."""
        factor = 100 if percent else 1

        def read(text: str) -> Any:
            return fields.read_numbers(text, *fields.declaration(self.subject(), path), factor)

        entry = Entry(lambda value: fields.number_text(value, factor), read)
        self._add_entry(entry, path, title, tooltip, "%" if percent else unit, blank, shown)

    def money(
        self,
        path: str,
        title: str,
        tooltip: str = "",
        blank: Words = "",
        shown: Condition = None,
        currency_path: str = "",
    ) -> None:
        """An amount in the study's currency, or in the one that the same form asks for."""

        def read(text: str) -> Any:
            amount = in_currency(text, currency(None))
            return fields.read_numbers(amount, *fields.declaration(self.subject(), path), 1)

        def currency(_item: object) -> str:
            if currency_path:
                return str(attrgetter(currency_path)(self.subject()))
            return self.context.study.info.currency

        def with_currency(item: Any, text: str) -> Any:
            named = currency_in(text) if currency_path and not currency(item) else ""
            return fields.with_value(item, currency_path, named) if named else item

        entry = Entry(fields.money_text, read)
        entry.setMinimumWidth(entry.fontMetrics().horizontalAdvance("000,000,000,000"))
        self._add_entry(entry, path, title, tooltip, currency, blank, shown, with_currency)

    def date(
        self, path: str, title: str, tooltip: str = "", blank: Words = "", shown: Condition = None
    ) -> None:
        def read(text: str) -> Any:
            return fields.read_day(text, *fields.declaration(self.subject(), path))

        self._add_entry(Entry(fields.day_text, read), path, title, tooltip, "", blank, shown)

    def text(
        self, path: str, title: str, tooltip: str = "", blank: Words = "", shown: Condition = None
    ) -> None:
        self._add_entry(Entry(str, str), path, title, tooltip, "", blank, shown)

    def check(self, path: str, title: str, tooltip: str = "", shown: Condition = None) -> None:
        box = self.controls[path] = QCheckBox(literal(title))
        box.clicked.connect(lambda: self.set(path, box.isChecked(), title))
        self.add(box, lambda item: box.setChecked(fields.value_at(item, path)), "", tooltip, shown)

    def choice(
        self, path: str, title: str, options: Options, tooltip: str = "", shown: Condition = None
    ) -> None:
        box = self.controls[path] = ChoiceBox()
        box.activated.connect(lambda: self.set(path, box.value, title))

        def update(item: Any) -> None:
            box.offer(_of(options, item), fields.value_at(item, path))

        self.add(box, update, title, tooltip, shown)

    def ticks(
        self, path: str, title: str, options: Options, tooltip: str = "", shown: Condition = None
    ) -> None:
        """A tuple field, as a list of boxes to tick."""
        boxes = self.controls[path] = TickList()
        boxes.itemChanged.connect(lambda: self.set(path, boxes.ticked(), title))

        def update(item: Any) -> None:
            boxes.offer(_of(options, item), fields.value_at(item, path))

        self.add(column(label(title), boxes), update, "", tooltip, shown)

    def slider(self, path: str, title: str, maximum: float, step: float = 1) -> None:
        """From 0. One drag is one step to undo."""
        slider = self.controls[f"{path} slider"] = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(0, round(maximum / step))
        slider.setPageStep(max(1, round(maximum / step / 10)))
        drags: list[object] = []
        slider.sliderPressed.connect(lambda: drags.append(object()))
        slider.sliderReleased.connect(drags.clear)
        slider.valueChanged.connect(
            lambda at: self.set(path, round(at * step, 9), title, drags[-1] if drags else None)
        )

        def update(item: Any) -> None:
            slider.blockSignals(True)
            slider.setValue(round(min(maximum, fields.value_at(item, path) or 0) / step))
            slider.blockSignals(False)

        self.add(slider, update, tooltip=title)

    def _add_entry(
        self,
        entry: Entry,
        path: str,
        title: str,
        tooltip: str,
        unit: Words,
        blank: Words,
        shown: Condition,
        also: Callable[[Any, str], Any] = lambda item, text: item,
    ) -> None:
        """`also` gives the item whatever the typed text tells beside its value."""
        self.controls[path] = entry
        suffix = label(muted=True)
        suffix.setWordWrap(False)

        def commit() -> None:
            if not entry.isModified():
                return
            try:
                value = entry.read(entry.text().strip())
            except fields.BadEntry as error:
                entry.complain(str(error))
                return
            entry.setModified(False)
            if (item := self.subject()) is not None:
                edited = fields.with_value(also(item, entry.text()), path, value)
                self.put(edited, _("Change {name}").format(name=title))
            self.refresh()

        def update(item: Any) -> None:
            entry.show_value(getattr(item, "id", ""), fields.value_at(item, path))
            entry.setPlaceholderText(_of(blank, item))
            suffix.setText(_of(unit, item))
            suffix.setVisible(bool(suffix.text()))

        entry.editingFinished.connect(commit)
        line = row(entry, suffix, grow=entry)
        self.add(column(line, entry.complaint), update, title, tooltip, shown)


def _of(source: Any, item: Any) -> Any:
    return source(item) if callable(source) else source
