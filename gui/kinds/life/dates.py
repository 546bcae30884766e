"""The as-of date and the reasons for removal of dated life records, and the ages they give."""

from functools import partial
from typing import Literal

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QLabel, QRadioButton, QSizePolicy, QWidget

from engine.core.formatting import number, whole
from engine.core.i18n import _
from engine.report.blocks import Field
from engine.study.kinds.life import FAILED, SUSPENDED, LifeData
from engine.study.kinds.life_dates import Reason
from gui.grid.model import Overlay
from gui.pending import after_typing
from gui.widgets.basics import label, tip
from gui.widgets.form import Form

MOST_REASONS_LISTED = 40
STATES: tuple[Literal["F", "S"], ...] = ("F", "S")


def date_settings(form: Form) -> None:
    def default(data: LifeData) -> str:
        dates = data.dates
        return dates.as_of.isoformat() if dates and dates.as_of else ""

    form.date(
        "as_of",
        _("As-of date"),
        _("Items with no removal were in service on this date. Blank: the records' last date."),
        default,
        lambda data: data.table.given("installed").any(),
    )
    marks = form.controls["reasons"] = ReasonMarks(form)
    said = _("Say once for each reason whether the item had failed. If not, it is a suspension.")
    form.add(marks, lambda data: marks.show_reasons(_reasons(data)), "", said, _reasons)


def _reasons(data: LifeData) -> list[Reason]:
    return dates.reasons if (dates := data.dates) else []


class _CountedName(QLabel):
    """Takes the room that there is. The name gives way, and its count stays."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self._name = self._count = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setMinimumWidth(110)

    def show_name(self, name: str, count: float) -> None:
        self._name, self._count = " ".join(name.split()), f" ({whole(count)})"
        self.setToolTip(tip(name))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        room = self.width() - metrics.horizontalAdvance(self._count)
        self.setText(
            metrics.elidedText(self._name, Qt.TextElideMode.ElideRight, room) + self._count
        )


class ReasonMarks(QWidget):
    """A row for each reason, with two buttons of which neither is on until the user says."""

    def __init__(self, form: Form) -> None:
        super().__init__()
        self._form, self._names = form, list[str]()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 4, 0, 4)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(0, 1)
        self._grid.addWidget(label(_("Reasons for removal"), bold=True), 0, 0)
        self._titles = {"F": _("Failure"), "S": _("No failure")}
        for at, title in enumerate(self._titles.values(), 1):
            heading = label(title, muted=True)
            heading.setWordWrap(False)
            self._grid.addWidget(heading, 0, at)
        self._rows: list[tuple[_CountedName, QButtonGroup]] = []

    def button(self, reason: str, state: Literal["F", "S"]) -> QWidget:
        return self._rows[self._names.index(reason)][1].button(STATES.index(state))

    def show_reasons(self, reasons: list[Reason]) -> None:
        if len(reasons) > MOST_REASONS_LISTED:  # those that are still to be marked must be in view
            reasons = sorted(reasons, key=lambda reason: bool(reason.state))
        while len(self._rows) < min(len(reasons), MOST_REASONS_LISTED):
            self._rows.append(self._new_row(len(self._rows)))
        self._names = [reason.name for reason in reasons]
        for row, (name, group) in enumerate(self._rows):
            for widget in (name, *group.buttons()):
                widget.setVisible(row < len(reasons))
        for (name, group), reason in zip(self._rows, reasons, strict=False):
            words = reason.name or _("(blank)")
            name.show_name(words, reason.items)
            group.setExclusive(False)
            for state, button in zip(STATES, group.buttons(), strict=True):
                button.setChecked(state == reason.state)
                button.setAccessibleName(f"{words}: {self._titles[state]}")
            group.setExclusive(True)

    def _new_row(self, row: int) -> tuple[_CountedName, QButtonGroup]:
        name, group = _CountedName(), QButtonGroup(self)
        self._grid.addWidget(name, row + 1, 0)
        for at, state in enumerate(STATES):
            button = QRadioButton()
            button.clicked.connect(after_typing(partial(self._mark, row, state)))
            group.addButton(button, at)
            self._grid.addWidget(button, row + 1, at + 1, Qt.AlignmentFlag.AlignCenter)
        return name, group

    def _mark(self, row: int, state: Literal["F", "S"]) -> None:
        marked = self._form.subject().with_reasons({self._names[row]: state})
        self._form.put(marked, _("Mark a reason"))


def ages_from_dates(data: LifeData) -> Overlay | None:
    """What the blank times and states stand for."""
    if (dates := data.dates) is None:
        return None
    words = {"F": _(FAILED.label), "S": _(SUSPENDED.label), "": "?"}
    used = data.table.used_rows().tolist()
    states = [words[state] if row else "" for state, row in zip(dates.states, used, strict=True)]
    ages = Field("", dates.ages, lambda age: "" if np.isnan(age) else number(age, 6))
    return Overlay(data.table, placeholders={"time": ages, "state": Field("", states)})


def column_order(data: LifeData) -> list[str]:
    first = ("item", "installed", "removed", "reason") if data.dates_first else ()
    return [*first, *(column.key for column in data.table.columns if column.key not in first)]
