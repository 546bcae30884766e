"""The check after installing: every example through the real window, to its reports."""

import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QRawFont
from PySide6.QtWidgets import QApplication

from engine.core.i18n import LANGUAGES, _, speaking
from engine.core.problems import Place, refusal
from engine.core.resources import manual_folder
from engine.examples.base import Example, examples
from engine.report.brief.compose import compose_brief
from engine.report.full.compose import full_report
from engine.report.workbook import write_workbook
from engine.study.file import open_study, save_study
from engine.study.model import Study
from gui.app import start_application
from gui.context import Context
from gui.pdf.writer import PdfReport
from gui.preferences import apply_preferences
from gui.safety import profile_folder
from gui.tabs import TAB_TITLES
from gui.theme import font
from gui.window import MainWindow
from gui.word.writer import write_word


def settle(context: Context, seconds: float = 120) -> None:
    """Let the window work until every result has arrived and is drawn."""
    deadline, quiet = time.monotonic() + seconds, 0
    while quiet < 3:
        if time.monotonic() > deadline:
            raise TimeoutError
        QApplication.processEvents()
        quiet = 0 if context.worker.busy else quiet + 1
        time.sleep(0.002 * context.worker.busy)


@contextmanager
def scratch_window() -> Iterator[MainWindow]:
    """The real window with a profile of its own, which leaves the user's untouched."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        settings = QSettings(str(Path(profile, "settings.ini")), QSettings.Format.IniFormat)
        apply_preferences(settings)
        window = MainWindow(Context(settings))
        window.resize(1366, 768)
        window.show()
        try:
            yield window
        finally:
            window.context.document.load(Study())
            window.close()
            settings.sync()


def run_self_test(folder: Path | None = None) -> bool:
    start_application()
    raised: list[BaseException] = []
    usual_hook, sys.excepthook = sys.excepthook, lambda kind, error, trace: raised.append(error)
    try:
        with scratch_window() as window:
            scratch = _made(profile_folder(window.context.settings))
            failures = _run(window, scratch, _made(folder or scratch), raised)
    finally:
        sys.excepthook = usual_hook
    print(_("The self-test failed.") if failures else _("The self-test passed."))
    return not failures


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        said = _("The folder cannot be made ({reason}).").format(reason=error.strerror)
        raise refusal(
            "cannot_write", said, _("Choose another one."), Place(text=str(folder))
        ) from error
    return folder


def _run(window: MainWindow, scratch: Path, folder: Path, raised: list[BaseException]) -> int:
    failures = _report(_("Manual and translations"), list(_missing_files()))
    failures += _report(_("Fonts"), list(_missing_fonts()))
    for example in examples():
        try:
            faults = list(_faults_of(example, window, scratch, folder))
        except Exception as error:
            faults = traceback.format_exception_only(error)
        faults += [line for error in raised for line in traceback.format_exception_only(error)]
        raised.clear()
        failures += _report(_(example.title), faults)
    return failures


def _report(subject: str, faults: list[str]) -> int:
    print(f"{'FAILED' if faults else 'ok':7}{subject}", flush=True)
    for fault in faults:
        print(f"       {fault.strip()}")
    return len(faults)


def _missing_files() -> Iterator[str]:
    for key in TAB_TITLES:
        if not (manual_folder() / f"{key}.md").is_file():
            yield f"docs/{key}.md"
    for code in LANGUAGES.keys() - {"en"}:
        with speaking(code):
            if _("Reliability report") == "Reliability report":
                yield f"translations/{code}"


def _missing_fonts() -> Iterator[str]:
    """With no font Qt still names families, and draws a box for every letter."""
    if QRawFont.fromFont(font(12)).fontTable("cmap").isEmpty():
        yield _("No font was found. Install one, such as Noto Sans CJK.")


def _holds_words(pdf: bytes) -> bool:
    """Whether it embeds a font, and maps that font's glyphs back to letters."""
    return b"/FontFile" in pdf and b"/ToUnicode" in pdf


def _faults_of(example: Example, window: MainWindow, scratch: Path, folder: Path) -> Iterator[str]:
    study = example.build().followed()
    window.context.document.load(study)
    for key in TAB_TITLES:
        window.show_tab(key)
        settle(window.context)
        window.progress.hide()
        if not window.grab().save(str(folder / f"{example.key}-{key}.png")):
            yield _("The picture of a tab could not be written.")
    for check in example.checks(study):
        if not check.holds:
            yield f"{check.name}: {check.found} ≠ {check.expected}"
    save_study(study, scratch / "study.plantrel")
    if open_study(scratch / "study.plantrel") != study:
        yield _("The saved study differs when it is opened.")
    report = full_report(study)
    yield from (str(p) for section in report.sections for p in section.problems if p.is_error)
    PdfReport(report).write(folder / f"{example.key}.pdf")
    if not _holds_words((folder / f"{example.key}.pdf").read_bytes()):
        yield _("The PDF holds no word.")
    write_word(compose_brief(study), folder / f"{example.key}-brief.docx")
    write_workbook(report, folder / f"{example.key}.xlsx")
