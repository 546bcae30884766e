"""The names in a log: of units, subsystems and causes."""

import re
from functools import lru_cache

import numpy as np

from engine.core.arrays import Ints
from engine.tables.cells import Cells
from engine.tables.words import folded

_DIGITS = re.compile(r"\d+")


def saved_key(word: str) -> str:
    """A name within a saved id. Ids hold Ⅱ and ① as written, so this cannot be `folded`."""
    return " ".join(word.casefold().split())


@lru_cache(maxsize=4)  # the checks and the analysis ask for the units many times
def names_in(cells: Cells) -> tuple[tuple[str, ...], Ints]:
    """The distinct names, each as first written, and each row's index among them.

    They are sorted as people sort them, Unit 2 before Unit 10, with the blank one last.
    """
    texts, codes = cells.categories
    keys = [*map(folded, texts)]
    written = dict(zip(reversed(keys), reversed(texts), strict=True))
    in_order = sorted(written, key=lambda key: (not key, _DIGITS.sub(_padded, key), key))
    index = {key: place for place, key in enumerate(in_order)}
    return (*map(written.__getitem__, in_order),), np.array([*map(index.get, keys)], np.int64)[
        codes
    ]


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(12)
