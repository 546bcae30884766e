"""The study's title block, its author's note and its boxes for approval."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from engine.core.currency import currency_named
from engine.core.formatting import money
from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.study.model import Info
from gui.context import Context
from gui.figures.picture import as_png
from gui.widgets.basics import Offer, button, column, commit_typing, label, row, tip
from gui.widgets.controls import CurrencyBox

LOGO_PIXELS = 600
MOST_APPROVERS = 6


class DetailsDialog(QDialog):
    edited = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context.dialogs.parent)
        self._context = context
        self.setWindowTitle(_("Study details"))
        self.setMinimumWidth(560)
        info = context.study.info
        self.form = QWidget()
        self.rows = QFormLayout(self.form)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.texts = {}
        for name, title in (
            ("title", _("Title")),
            ("plant", _("Plant")),
            ("unit", _("Unit")),
            ("author", _("Author")),
        ):
            self.texts[name] = QLineEdit(getattr(info, name))
            self.texts[name].textChanged.connect(self.edited)
            self.rows.addRow(title, self.texts[name])
        self.currency = CurrencyBox(info.currency)
        self.rows.addRow(_("Currency"), self.currency)
        self.rescaled = label(bold=True)
        self.rows.addRow("", self.rescaled)
        self.currency.currentTextChanged.connect(self._tell_of_scale)
        self._tell_of_scale()
        self.notes = QPlainTextEdit(info.notes, tabChangesFocus=True)
        self.notes.setPlaceholderText(_("Your own remarks, printed in the brief."))
        self.notes.setMaximumHeight(90)
        self.notes.textChanged.connect(self.edited)
        self.rows.addRow(_("Notes"), self.notes)
        self._add_approval(info.approvers)
        self._preview = label(muted=True)
        choose = button(Offer(_("Choose…"), self.choose_logo))
        self._remove = button(Offer(_("Remove"), lambda: self._set_logo(b"")))
        self.rows.addRow(_("Logo"), row(self._preview, choose, self._remove, grow=self._preview))
        self._set_logo(info.logo)
        self.buttons = QDialogButtonBox()
        self.accept_button = self.buttons.addButton(_("OK"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.sides = QHBoxLayout(self)
        self.sides.addWidget(column(self.form, None, self.buttons))
        self.accept_button.setDefault(True)

    @property
    def info(self) -> Info:
        """As typed so far."""
        texts = {name: entry.text().strip() for name, entry in self.texts.items()}
        typed = re.split("[,;，、]", self.approvers.text()) if self.approval.isChecked() else ()
        return self._context.study.info.changed(
            **texts,
            currency=self.currency.currentText().strip(),
            notes=self.notes.toPlainText(),
            logo=self._logo,
            approvers=tuple(filter(None, map(str.strip, typed)))[:MOST_APPROVERS],
        )

    def ask(self) -> bool:
        """Run the dialog, and put the details into the study if it is accepted."""
        commit_typing()
        if not self._context.dialogs.run(self):
            return False
        self._context.document.edit(self._context.study.changed(info=self.info), _("Study details"))
        return True

    def choose_logo(self) -> None:
        images = _("Images") + " (*.png *.jpg *.jpeg *.bmp *.svg)"
        if not (path := self._context.dialogs.file_to_open(_("Logo"), images)):
            return
        image = QImage(str(path))
        if image.isNull():
            said = _("This file is not an image that PlantRel can read.")
            remedy = _("Choose a PNG or JPEG file.")
            self._context.dialogs.tell(Problem("bad_image", said, remedy, Place(text=path.name)))
            return
        if max(image.width(), image.height()) > LOGO_PIXELS:
            image = _within(image, LOGO_PIXELS, LOGO_PIXELS)
        self._set_logo(as_png(image))

    def _tell_of_scale(self) -> None:
        study, typed = self._context.study, self.currency.currentText().strip()
        differs = currency_named(typed).power != currency_named(study.info.currency).power
        said = _("Costs are not converted: what was {before} is now {after}.")
        before, after = (money(1000, one) for one in (study.info.currency, typed))
        self.rescaled.setText(said.format(before=before, after=after))
        self.rows.setRowVisible(self.rescaled, differs and bool(study.items))

    def _add_approval(self, roles: tuple[str, ...]) -> None:
        self.approval = QCheckBox(_("Approval boxes"))
        self.approval.setChecked(bool(roles))
        self.approvers = QLineEdit(", ".join(roles) or _("Prepared, Checked, Approved"))
        self.approvers.setToolTip(tip(_("Who signs: up to six, with commas between them.")))
        self.approvers.setEnabled(bool(roles))
        self.approval.toggled.connect(self.approvers.setEnabled)
        self.approval.toggled.connect(self.edited)
        self.approvers.textChanged.connect(self.edited)
        self.rows.addRow(self.approval, self.approvers)

    def _set_logo(self, logo: bytes) -> None:
        self._logo, image = logo, QImage.fromData(logo)
        self._remove.setEnabled(bool(logo))
        self.edited.emit()
        if image.isNull():
            self._preview.setText(_("None"))
        else:
            self._preview.setPixmap(QPixmap.fromImage(_within(image, 150, 36)))


def _within(image: QImage, width: int, height: int) -> QImage:
    smooth = Qt.TransformationMode.SmoothTransformation
    return image.scaled(width, height, Qt.AspectRatioMode.KeepAspectRatio, smooth)
