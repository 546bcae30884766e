"""The open study and its history. Undo is a step back to an earlier immutable value."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from engine.study.model import Feed, Item, Study
from gui.worker import Job, Worker

MOST_UNDO_STEPS = 200


@dataclass(eq=False)
class _State:
    study: Study
    label: str = ""  # of the edit that led here
    tab: str = ""
    gesture: object = None


class Document(QObject):
    changed = Signal()
    travelled = Signal(str)  # undo or redo; the tab on which that edit was made

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._worker = worker
        self._states = [_State(Study())]
        self._at = 0
        self._saved: _State | None = self._states[0]
        self.path: Path | None = None
        self.tab = ""  # the one in view
        self.loads = 0  # tells one study from the next, whose items may have the same ids

    @property
    def study(self) -> Study:
        return self._states[self._at].study

    @property
    def previous(self) -> Study:
        """As it was before the last edit."""
        return self._states[max(self._at - 1, 0)].study

    @property
    def is_modified(self) -> bool:
        return self._states[self._at] is not self._saved

    @property
    def undo_label(self) -> str | None:
        return self._states[self._at].label if self._at else None

    @property
    def redo_label(self) -> str | None:
        return self._states[self._at + 1].label if self._at + 1 < len(self._states) else None

    def load(self, study: Study, path: Path | None = None, modified: bool = False) -> None:
        self._states, self._at, self.path = [_State(study)], 0, path
        self.loads += 1
        self._saved = None if modified else self._states[0]
        self._announce()

    def mark_saved(self, path: Path) -> None:
        self._saved, self.path = self._states[self._at], path
        self.changed.emit()

    def edit(self, study: Study, label: str, gesture: object = None) -> None:
        """One undoable step. Edits in a row with the same `gesture` (a drag) are one step."""
        if study == self.study:
            return
        continued = gesture is not None and self._states[self._at].gesture is gesture
        kept = self._states[: self._at if continued else self._at + 1][-MOST_UNDO_STEPS:]
        self._states = [*kept, _State(study, label, self.tab, gesture)]
        self._at = len(kept)
        self._announce()

    def put(self, item: Item, label: str, gesture: object = None) -> None:
        self.edit(self.study.put(item), label, gesture)

    def undo(self) -> None:
        if self.undo_label is not None:
            self._travel(self._at - 1, self._states[self._at].tab)

    def redo(self) -> None:
        if self.redo_label is not None:
            self._travel(self._at + 1, self._states[self._at + 1].tab)

    def _travel(self, to: int, tab: str) -> None:
        self._at = to
        self._announce()
        self.travelled.emit(tab)

    def _announce(self) -> None:
        self._worker.drop(self)
        if self.study.all(Feed):
            study = self.study

            def follow() -> Study | None:
                followed = study.followed()
                return None if followed == study else followed

            self._worker.submit(Job(self, follow, self._amend, cancellable=False), urgent=True)
        self.changed.emit()

    def _amend(self, job: Job) -> None:
        """Linked values join the edit that moved them, so that one undo takes back both."""
        if job.error:
            raise job.error
        if job.value:
            self._states[self._at].study = job.value
            self.changed.emit()
