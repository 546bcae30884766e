"""Exporting: the brief with its preview, the full report or the workbook."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QLocale, QSize, QSizeF, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QPageSize
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QStackedWidget, QWidget

from engine.core.i18n import LANGUAGES, _, language, speaking
from engine.core.progress import Cancelled
from engine.report.brief.compose import compose_brief, with_details
from engine.report.brief.model import Brief
from engine.report.brief.terms import SHORTENED
from engine.report.compose import Report
from engine.report.full.compose import full_report
from engine.report.full.parts import Part, report_parts
from engine.report.workbook import write_workbook
from engine.study.model import Study
from gui.context import Context
from gui.details_dialog import DetailsDialog as DetailsDialog
from gui.pdf.brief import fit_brief
from gui.pdf.preview import PagePreview
from gui.pdf.writer import PAPERS, RESOLUTION, PdfReport
from gui.tabs import HOME
from gui.widgets.basics import Offer, button, column, fill, label, row, scrolling
from gui.widgets.controls import ChoiceBox, TickList
from gui.widgets.live import Live

MILLISECONDS_BEFORE_PREVIEW = 300  # after the last key


class ExportDialog(DetailsDialog):
    """`on_paper`: the brief or the full report, as PDF or Word. Otherwise the workbook."""

    def __init__(self, context: Context, title: str, on_paper: bool) -> None:
        super().__init__(context)
        self.setWindowTitle(title)
        self.accept_button.setText(_("Export…"))
        self._on_paper = on_paper
        self._brief: Brief | None = None
        self._parts: list[Part] = []
        self._add_choices()
        self.preview, self.remark = PagePreview(), label(muted=True)
        self._beside = QStackedWidget()
        self._beside.addWidget(self._section_list())
        pages = scrolling(self.preview)
        pages.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._beside.addWidget(column(pages, self.remark, grow=pages))
        self.form.setFixedWidth(380)
        self.sides.addWidget(self._beside, 1)
        self._live = Live(context, self, self._take_brief)
        self._listing = Live(context, self, self._take_parts)
        self._redrawing = QTimer(self, singleShot=True, interval=MILLISECONDS_BEFORE_PREVIEW)
        self._redrawing.timeout.connect(self._draw_preview)
        self.edited.connect(self._redrawing.start)
        self.paper.currentIndexChanged.connect(self.edited)
        for box in (self.content, self.language):
            box.currentIndexChanged.connect(self._turn)
        self.currency.currentTextChanged.connect(self._turn)
        self._turn()
        self.resize(QSize(1200 if on_paper else 800, 660).boundedTo(self.screen().availableSize()))

    @property
    def wants_brief(self) -> bool:
        return self._on_paper and self.content.value == "brief"

    @property
    def chosen_parts(self) -> tuple[str, ...] | None:
        """None, for the usual ones, until they are listed."""
        return self.sections.ticked() if self._parts else None

    def done(self, result: int) -> None:
        self._live.rest()
        self._listing.rest()
        self._redrawing.stop()
        super().done(result)

    def _add_choices(self) -> None:
        settings = self._context.settings
        self.content, self.format = ChoiceBox(), ChoiceBox()
        self.language, self.paper = ChoiceBox(), ChoiceBox()
        self.content.offer(
            {"brief": _("The brief, two pages"), "full": _("The full report")}, "brief"
        )
        formats = {suffix: _file_kinds()[suffix] for suffix in (".pdf", ".docx")}
        self.format.offer(formats, ".docx" if settings.value("format") == ".docx" else ".pdf")
        self.language.offer(LANGUAGES, language())
        usual = "Letter" if QLocale.system().name() in ("en_US", "en_CA") else "A4"
        chosen = settings.value("paper")
        self.paper.offer({name: name for name in PAPERS}, chosen if chosen in PAPERS else usual)
        rows = {
            _("Document"): self.content,
            _("File type"): self.format,
            _("Language"): self.language,
            _("Paper"): self.paper,
        }
        for at, (caption, box) in enumerate(rows.items()):
            self.rows.insertRow(at, caption, box)
            self.rows.setRowVisible(box, self._on_paper or box is self.language)
        self.rows.setRowVisible(self.approvers, self._on_paper)
        stops = [*rows.values(), *self.texts.values(), self.currency, self.notes, self.approval]
        for before, after in pairwise([self.buttons.buttons()[-1], *stops]):
            self.setTabOrder(before, after)

    def _section_list(self) -> QWidget:
        self.sections = TickList(most_rows=22)
        tab = self._context.document.tab
        choices: dict[str, Callable[[Part], bool]] = {
            _("The usual ones"): lambda part: part.by_default,
            _("All"): lambda part: True,
            _("This tab only"): lambda part: (part.tab or HOME) == tab,
        }
        buttons = (button(Offer(text, partial(self._tick, one))) for text, one in choices.items())
        return column(label(_("Sections"), bold=True), self.sections, row(*buttons, None), None)

    def _tick(self, is_wanted: Callable[[Part], bool]) -> None:
        ticked = {part.key for part in self._parts if is_wanted(part)}
        self.sections.offer({part.key: part.title for part in self._parts}, ticked)

    def _turn(self) -> None:
        self._beside.setCurrentIndex(int(self.wants_brief))
        if self.wants_brief:
            study = self._context.study.changed(info=self.info)
            self._live.request(compose_brief, study, self.language.value)
        elif not self._parts:
            self._listing.request(_parts_of, self._context.study)

    def _take_parts(self, parts: list[Part]) -> None:
        self._parts = parts
        self._tick(lambda part: part.by_default)

    def _take_brief(self, brief: Brief) -> None:
        self._brief = brief
        self._draw_preview()

    def _draw_preview(self) -> None:
        if self._brief is None:
            return
        brief = with_details(self._brief, self.info)
        paper = QSizeF(QPageSize(PAPERS[self.paper.value]).sizePixels(RESOLUTION))
        fitted = fit_brief(brief, paper)
        with speaking(brief.language):
            self.preview.show_pages(fitted.flow.pages)
        self.remark.setText(_(SHORTENED) if fitted.brief.is_shortened else "")


def _parts_of(study: Study) -> list[Part]:
    return report_parts(study.followed())


def export_report(context: Context, suffix: str) -> None:
    """With ".xlsx" the workbook. With ".pdf" the dialog offers Word too."""
    on_paper = suffix != ".xlsx"
    title = _("Export the brief or the report") if on_paper else _("Export workbook")
    dialog = ExportDialog(context, title, on_paper)
    if not dialog.ask():
        return
    study, spoken, paper = context.study, dialog.language.value, dialog.paper.value
    compose: Callable[[], Report | Brief] = partial(compose_brief, study, spoken)
    if not dialog.wants_brief:
        compose = partial(full_report, study, dialog.chosen_parts, spoken)
    if on_paper:
        suffix = dialog.format.value
        context.settings.setValue("paper", paper)
        context.settings.setValue("format", suffix)
    name = _file_name(context, dialog.wants_brief) + suffix
    if not (path := context.dialogs.file_to_save(title, name, {suffix: _file_kinds()[suffix]})):
        return
    with context.attempting():
        _write(context, context.wait_for(_("Calculating…"), compose), path, suffix, paper)
        context.said.emit(_("Wrote {name}.").format(name=path.name))
        context.dialogs.run(WrittenDialog(context, path))


class WrittenDialog(QDialog):
    def __init__(self, context: Context, path: Path) -> None:
        super().__init__(context.dialogs.parent)
        self.setWindowTitle("PlantRel")
        self._words = label(_("Wrote {name}.").format(name=path.name))
        buttons = QDialogButtonBox()
        self.open_button = button(Offer(_("Open it"), partial(self._open, path)))
        folder = button(Offer(_("Show the folder"), partial(self._open, path.parent)))
        for one in (self.open_button, folder):
            buttons.addButton(one, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.addButton(_("Close"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        fill(self, column(self._words, buttons, margin=16))
        self.open_button.setDefault(True)

    def _open(self, path: Path) -> None:
        if QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute())):
            self.accept()
        else:
            said = _("No program on this computer opens “{name}”.")
            self._words.setText(said.format(name=path))


def _file_kinds() -> dict[str, str]:
    return {".pdf": _("PDF document"), ".docx": _("Word document"), ".xlsx": _("Excel workbook")}


def _file_name(context: Context, is_brief: bool) -> str:
    saved_as = context.document.path
    if not (name := saved_as.stem if saved_as else context.study.info.title[:70]):
        return _("Reliability brief") if is_brief else _("Reliability report")
    return _("{name} brief").format(name=name) if is_brief else name


def _write(context: Context, content: Report | Brief, path: Path, suffix: str, paper: str) -> None:
    if suffix == ".xlsx" and isinstance(content, Report):
        context.wait_for(_("Writing the file…"), lambda: write_workbook(content, path))
    elif suffix == ".docx":
        from gui.word.writer import write_word  # python-docx is slow to load

        with context.waiting(_("Writing the file…")):
            write_word(content, path, paper)
    else:
        with context.waiting(_("Laying out the pages…")):
            pdf = PdfReport(content, paper)
        for problem in pdf.warnings:
            if context.dialogs.ask(str(problem), [_("Write it anyway")]) is None:
                raise Cancelled
        with context.waiting(_("Writing the file…")):
            pdf.write(path)
