"""Starting Qt, with a window or without one."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, qInstallMessageHandler
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication

from engine.core.discovery import modules_of
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.core.resources import RESOURCES
from gui.theme import FONT_FAMILIES

if TYPE_CHECKING:
    from engine.report.brief.model import Brief
    from engine.report.compose import Report
    from gui.context import Context


def start_application(needs_screen: bool = True) -> QApplication:
    running = QApplication.instance()
    if isinstance(running, QApplication):
        return running
    # Not on Windows or macOS: they always have a screen, and offscreen they have no fonts.
    if sys.platform == "linux" and not (needs_screen and _has_screen()):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    qInstallMessageHandler(_print_unless_noise)
    application = QApplication(sys.argv[:1])
    prepare(application)
    return application


def prepare(application: QApplication) -> None:
    application.setApplicationName("PlantRel")
    application.setStyle("Fusion")
    if not QFontDatabase.hasFamily(FONT_FAMILIES[0]):
        for bundled in (RESOURCES / "fonts").glob("*.ttc"):  # only the Linux executable has one
            QFontDatabase.addApplicationFont(str(bundled))
    application.setFont(QFont(FONT_FAMILIES, application.font().pointSize()))
    sys.setswitchinterval(0.001)  # so that the worker's Python cannot hold up the window
    # A collection on the worker thread could destroy a QObject there, which crashes.
    gc.disable()
    collector = QTimer(application, interval=1000)
    collector.timeout.connect(_collect_what_is_due)
    collector.start()


def run_window(path: Path | None = None) -> int:
    from gui.context import Context
    from gui.preferences import apply_preferences, user_settings
    from gui.safety.error_log import ErrorLog
    from gui.window import MainWindow

    if not _has_screen():
        said = _("There is no display to open the window on. For the commands, see --help.")
        print(f"plantrel: {said}", file=sys.stderr)
        return 1
    application = start_application()
    settings = user_settings()
    apply_preferences(settings)
    context = Context(settings)
    window = MainWindow(context)
    ErrorLog(context, window.files.autosave.save_now).install()
    window.show()

    def begin() -> None:
        recovered = window.files.offer_recovery()
        if path and not (recovered and context.document.path == path.absolute()):
            window.open_file(path)

    QTimer.singleShot(0, window, begin)
    QTimer.singleShot(200, window, lambda: _warm_up(context))
    return application.exec()


def write_pdf_without_window(report: "Report | Brief", path: Path, paper: str) -> Sequence[Problem]:
    start_application(needs_screen=False)
    from gui.pdf.writer import PdfReport

    pdf = PdfReport(report, paper)
    pdf.write(path)
    return pdf.warnings


def write_word_without_window(report: "Report | Brief", path: Path, paper: str) -> None:
    start_application(needs_screen=False)
    from gui.word.writer import write_word

    write_word(report, path, paper)


def _has_screen() -> bool:
    named = map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return sys.platform != "linux" or any(named)


def _print_unless_noise(_kind: object, _source: object, message: str) -> None:
    """Off screen, Qt complains of every window that it cannot size or raise."""
    if sys.stderr and not message.startswith("This plugin does not support"):
        print(message, file=sys.stderr)


def _collect_what_is_due() -> None:
    counts, limits = gc.get_count(), gc.get_threshold()
    if due := [age for age in range(3) if counts[age] > limits[age]]:
        gc.collect(due[-1])


def _warm_up(context: "Context") -> None:
    """Load the analyses while the user looks at the first window."""
    from gui.worker import Job

    def load() -> None:
        for name in ("scipy.special", "scipy.linalg"):
            import_module(name)
        modules_of("engine.report.sections")
        modules_of("engine.report.brief")

    def loaded(job: Job) -> None:
        import_module("gui.results.section")
        gc.freeze()

    context.worker.submit(Job(object(), load, loaded, cancellable=False))
