"""Every modal question. Tests put a scripted one in its place."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from engine.core.i18n import _
from engine.core.problems import Problem
from engine.core.resources import RESOURCES


class Dialogs:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings
        self.parent: QWidget | None = None

    def file_to_open(self, title: str, name_filter: str) -> Path | None:
        name, _filter = QFileDialog.getOpenFileName(
            self.parent, title, str(self._folder()), name_filter
        )
        return self._remember(name)

    def file_to_save(self, title: str, name: str, kinds: dict[str, str]) -> Path | None:
        """`kinds` maps each suffix, such as ".pdf", to its description."""
        filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
        legal = "".join(" " if letter in '\\/:*?"<>|\n' else letter for letter in name)
        suggestion = self._folder() / " ".join(legal.split())[:100]
        chosen, used = QFileDialog.getSaveFileName(
            self.parent, title, str(suggestion), ";;".join(filters)
        )
        path = self._remember(chosen)
        if path is None or path.suffix.lower() in kinds:
            return path
        path = path.with_name(path.name + filters.get(used, next(iter(kinds))))
        question = _("“{name}” exists already. Replace it?").format(name=path.name)
        return None if path.exists() and self.ask(question, [_("Replace")]) is None else path

    def ask(self, question: str, answers: Sequence[str]) -> int | None:
        """The index of the answer; None for Cancel. The first answer is the default."""
        box = self._box(QMessageBox.Icon.Question, question)
        buttons = [box.addButton(text, QMessageBox.ButtonRole.AcceptRole) for text in answers]
        box.setEscapeButton(box.addButton(_("Cancel"), QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(buttons[0])
        self.run(box)
        return next((at for at, one in enumerate(buttons) if one is box.clickedButton()), None)

    def tell(self, problem: Problem) -> None:
        icon = QMessageBox.Icon.Warning if problem.is_error else QMessageBox.Icon.Information
        parts = (problem.place.text, problem.message, problem.remedy)
        self.run(self._box(icon, "\n\n".join(filter(None, parts))))

    def run(self, dialog: QDialog) -> bool:
        """Whether it was accepted."""
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        return accepted

    def _box(self, icon: QMessageBox.Icon, text: str) -> QMessageBox:
        box = QMessageBox(icon, "PlantRel", text, parent=self.parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        return box

    def _folder(self) -> Path:
        return Path(str(self._settings.value("folder", str(Path.home()))))

    def _remember(self, name: str) -> Path | None:
        if not name:
            return None
        if RESOURCES not in Path(name).resolve().parents:  # the user's files do not belong there
            self._settings.setValue("folder", str(Path(name).parent))
        return Path(name)
