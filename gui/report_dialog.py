"""The report's title block and notes, and the choice of what to export."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale, Qt
from PySide6.QtGui import QImage, QImageWriter, QPixmap
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
)

from engine.core.i18n import LANGUAGES, _, language
from engine.core.problems import Place, Problem
from engine.core.progress import Cancelled
from engine.report.compose import Report, analyses, compose_report
from engine.report.workbook import write_workbook
from gui.context import Context
from gui.pdf.writer import PdfReport
from gui.widgets.basics import Offer, button, commit_typing, label, row
from gui.widgets.controls import ChoiceBox, CurrencyBox, TickList

LOGO_PIXELS = 600


class DetailsDialog(QDialog):
    """The study's title block and notes."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.dialogs.parent)
        self._context = context
        self.setWindowTitle(_("Study details"))
        self.setMinimumWidth(560)
        info = context.study.info
        self.rows = QFormLayout(self)
        self.texts = {}
        for name, title in (
            ("title", _("Title")),
            ("plant", _("Plant")),
            ("unit", _("Unit")),
            ("author", _("Author")),
        ):
            self.texts[name] = QLineEdit(getattr(info, name))
            self.rows.addRow(title, self.texts[name])
        self.texts["title"].setPlaceholderText(_("Reliability report"))
        self.currency = CurrencyBox(info.currency)
        self.rows.addRow(_("Currency"), self.currency)
        self.notes = QPlainTextEdit(info.notes, tabChangesFocus=True)
        self.notes.setPlaceholderText(_("Your own remarks, printed after the summary."))
        self.notes.setMaximumHeight(110)
        self.rows.addRow(_("Notes"), self.notes)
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
        self.rows.addRow(self.buttons)
        self.accept_button.setDefault(True)

    def ask(self) -> bool:
        """Run the dialog, and put the details into the study if it is accepted."""
        commit_typing()
        if not self._context.dialogs.run(self):
            return False
        texts = {name: entry.text().strip() for name, entry in self.texts.items()}
        texts |= {
            "currency": self.currency.currentText().strip(),
            "notes": self.notes.toPlainText(),
        }
        info = self._context.study.info.changed(**texts, logo=self._logo)
        self._context.document.edit(self._context.study.changed(info=info), _("Study details"))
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
        content = QBuffer()
        QImageWriter(content, b"png").write(image)
        self._set_logo(bytes(content.data().data()))

    def _set_logo(self, logo: bytes) -> None:
        self._logo, image = logo, QImage.fromData(logo)
        self._remove.setEnabled(bool(logo))
        if image.isNull():
            self._preview.setText(_("None"))
        else:
            self._preview.setPixmap(QPixmap.fromImage(_within(image, 150, 36)))


def _within(image: QImage, width: int, height: int) -> QImage:
    smooth = Qt.TransformationMode.SmoothTransformation
    return image.scaled(width, height, Qt.AspectRatioMode.KeepAspectRatio, smooth)


class ExportDialog(DetailsDialog):
    def __init__(self, context: Context, title: str, on_paper: bool) -> None:
        super().__init__(context)
        self.setWindowTitle(title)
        self.accept_button.setText(_("Export…"))
        held = [analysis for analysis in analyses() if analysis.applies(context.study)]
        titles = {analysis.key: _(analysis.title) for analysis in held}
        here = [analysis.key for analysis in held if analysis.tab == context.document.tab]
        self.sections = TickList(most_rows=9)
        self.sections.offer(titles, titles)
        everything = button(Offer(_("All"), lambda: self.sections.offer(titles, titles)))
        this_tab = button(Offer(_("This tab only"), lambda: self.sections.offer(titles, here)))
        this_tab.setEnabled(bool(here))
        self.language, self.paper = ChoiceBox(), ChoiceBox()
        self.language.offer(LANGUAGES, language())
        usual = "Letter" if QLocale.system().name() in ("en_US", "en_CA") else "A4"
        self.paper.offer({"A4": "A4", "Letter": "Letter"}, context.settings.value("paper", usual))
        for caption, widget in (
            (_("Sections"), self.sections),
            ("", row(everything, this_tab, None)),
            (_("Language"), self.language),
            (_("Paper"), self.paper),
        ):
            self.rows.insertRow(self.rows.rowCount() - 1, caption, widget)
        self.rows.setRowVisible(self.paper, on_paper)


def export_report(context: Context, suffix: str) -> None:
    """As ".pdf" or ".xlsx"."""
    on_paper = suffix == ".pdf"
    title = _("Export PDF") if on_paper else _("Export workbook")
    dialog = ExportDialog(context, title, on_paper)
    if not dialog.ask():
        return
    keys, spoken, paper = dialog.sections.ticked(), dialog.language.value, dialog.paper.value
    context.settings.setValue("paper", paper)
    study, saved_as = context.study, context.document.path
    name = saved_as.stem if saved_as else study.info.title or _("Reliability report")
    kinds = {suffix: _("PDF document") if on_paper else _("Excel workbook")}
    if not (path := context.dialogs.file_to_save(title, name + suffix, kinds)):
        return
    with context.attempting():
        report = context.wait_for(_("Calculating…"), lambda: compose_report(study, keys, spoken))
        if on_paper:
            _write_pdf(context, report, path, paper)
        else:
            context.wait_for(_("Writing the file…"), lambda: write_workbook(report, path))
        context.said.emit(_("Wrote {name}.").format(name=path.name))


def _write_pdf(context: Context, report: Report, path: Path, paper: str) -> None:
    with context.waiting(_("Laying out the pages…")):
        pdf = PdfReport(report, paper)
    for problem in pdf.warnings:
        if context.dialogs.ask(str(problem), [_("Write it anyway")]) is None:
            raise Cancelled
    with context.waiting(_("Writing the file…")):
        pdf.write(path)
