"""The columns of a derived table, made when they are first read."""

from collections.abc import Callable, Iterator, Mapping

from engine.tables.cells import Cells


class DeferredCells(Mapping[str, Cells]):
    """`key` stands for the contents, so that two can be compared without making either."""

    def __init__(self, key: object, make: Callable[[], Mapping[str, Cells]]) -> None:
        self.key, self._make = key, make
        self._made: Mapping[str, Cells] | None = None

    def __getitem__(self, column: str) -> Cells:
        return self._cells()[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cells())

    def __len__(self) -> int:
        return len(self._cells())

    def _cells(self) -> Mapping[str, Cells]:
        if self._made is None:
            self._made = self._make()
        return self._made
