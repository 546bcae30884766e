"""Copies of unsaved studies. Each window locks its own, so an unlocked one is a crash's."""

import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile

from engine.core.files import write_file
from engine.study.file import SUFFIX, encode_study
from engine.study.model import Study


class Home(msgspec.Struct, frozen=True):
    """Where a study belongs, and that file's digest when it was last opened or saved."""

    path: str = ""
    digest: str = ""


class Copy:
    """An ordinary study file, with a note of its home beside it."""

    def __init__(self, folder: Path, name: str = "") -> None:
        self.path = folder / f"{name or uuid.uuid4().hex}{SUFFIX}"
        self._note = self.path.with_suffix(".json")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale only once its process is gone

    def claim(self) -> bool:
        """Qt cannot tell that another computer's lock, or an empty one, is stale. But a window
        that is still open holds its lock's file, which then cannot be removed."""
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        return self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, study: Study, home: Home) -> None:
        """Raises InputError or OSError."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        write_file(self._note, msgspec.json.encode(home))
        write_file(self.path, encode_study(study))

    def home(self) -> Home:
        try:
            return msgspec.json.decode(self._note.read_bytes(), type=Home)
        except (OSError, ValueError):
            return Home()

    def written_at(self) -> datetime:
        with suppress(OSError):
            return datetime.fromtimestamp(self.path.stat().st_mtime)
        return datetime.min

    def delete(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()
        self.release()


def copies_in(folder: Path) -> list[Copy]:
    """The newest first. One that cannot be claimed belongs to a window that is still open."""
    copies = [Copy(folder, path.stem) for path in folder.glob(f"*{SUFFIX}")]
    return sorted(copies, key=Copy.written_at, reverse=True)
