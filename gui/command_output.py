"""What a command printed, for the program that has no console to print it on."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QPlainTextEdit, QVBoxLayout

from engine.core.i18n import _
from gui.app import start_application

_SHOWN_MILLISECONDS = 120_000  # a scheduled task has nobody to close it


def show_output(printed: str) -> None:
    start_application()
    dialog = QDialog()
    dialog.setWindowTitle("PlantRel")
    advice = QLabel(_("To see this in the console or use it in a script, run plantrel-console."))
    text = QPlainTextEdit(printed.strip(), readOnly=True)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    for widget in (advice, text, buttons):
        layout.addWidget(widget)
    dialog.resize(900, 520)
    QTimer.singleShot(_SHOWN_MILLISECONDS, dialog, dialog.reject)
    dialog.exec()
