"""A column of words that are made only when they are read."""

from collections.abc import Callable, Sequence
from typing import Any

from engine.core.i18n import language, speaking


class Worded(Sequence[str]):
    """A grid shows thirty rows of thousands, and wording them all would slow every edit."""

    def __init__(self, rows: int, text: Callable[[int], str]) -> None:
        self._rows, self._text, self._language = range(rows), text, language()

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, at: int | slice) -> Any:
        rows = self._rows[at]
        with speaking(self._language):
            return self._text(rows) if isinstance(rows, int) else list(map(self._text, rows))
