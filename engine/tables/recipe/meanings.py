"""What the words of a column mean: those that must be asked about, and names that may be one."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

import numpy as np

from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.tables.columns import CellType, Choice, Column
from engine.tables.options import Question, either, option
from engine.tables.recipe.looks import Look
from engine.tables.recipe.rows import quoted
from engine.tables.records import Records
from engine.tables.words import folded, squashed

_MOST_NAMES_COMPARED = 150
_ALIKE = 0.85
_RARER = 3  # a slip is at least this many times rarer than the name that was meant


def ask_about_words(records: Records) -> None:
    """One question for each column of choices, about its commonest word that means nothing."""
    for column in records.columns(CellType.CHOICE):
        key = column.key
        if column.open_ended or not column.choices or records.is_asked(key):
            continue
        cells, known = records.cells[key], {choice.value for choice in column.choices}
        if not column.flags or cells.is_blank.all():
            known.add("")
        labels, codes = cells.categories
        rows = np.flatnonzero(np.array([label not in known for label in labels], bool)[codes])
        said = set(map(folded, records.options.words.get(key, ())))
        words = [
            (word, count)
            for word, count in Look(0, "", records.raw[key].take(rows)).commonest()
            if folded(word) not in said
            and not (records.options.skip_bad_rows and word and count == 1)
        ]
        if words:
            ask_meaning(records, key, column, words, column.choices)


def ask_meaning(
    records: Records,
    key: str,
    column: Column,
    words: Sequence[tuple[str, int]],
    choices: Sequence[Choice],
) -> None:
    """Which of `column`'s choices the first of these words, read under `key`, stands for."""
    (word, count), options, raw = words[0], records.options, records.raw[key]
    if word:
        message = _("“{value}” is not a known word.").format(value=word[:60])
    else:
        message = _("The cell is empty, though others in the column are filled.")
    if count > 1:
        message += " " + _("Rows with it: {count}.").format(count=whole(count))
    if others := [quoted(other) for other, _count in words[1:50]]:
        message += " " + _("Also not known: {words}.").format(words=listed(others, 5))
    flag, prefix = ("--state", "") if column.key == "state" else ("--word", f"{column.key}:")
    # No one meaning is put forward, since it would be copied.
    usual = [one for one in choices if any(one.value == f.if_true for f in column.flags)] or choices
    ways = (f"{option(flag, prefix + word, one.value)} ({_(one.label)})" for one in usual)
    remedy = _("Say what it means, with {options}.").format(options=either(ways))
    answers = [(_(one.label), options.with_word(column.key, word, one.value)) for one in choices]
    position = records.layout.positions.get(key)
    if position is not None and key not in records.derived:
        skipping = options.with_filter(records.layout.reference(position), [word], keep=False)
        answers.append((_("Skip these rows"), skipping))
    if word and key == column.key:
        answers.append((_("Mend it later"), options.with_word(key, word, word)))
    place = records.place(key, raw.first_row(raw.texts == word))
    problem = Problem("unknown_choice" if word else "blank_choice", message, remedy, place)
    records.questions.append(Question(problem, answers, _("What does it mean?"), position))


def near_names(records: Records) -> Iterator[Question]:
    """Offers to merge a rare name with a common one that it nearly is. None holds up an import."""
    for column in records.columns(CellType.TEXT):
        if column.links_to or len(records.raw[column.key].texts) > _MOST_NAMES_COMPARED:
            continue
        names, codes = records.cells[column.key].categories
        counts = dict(zip(names, np.bincount(codes).tolist(), strict=True))
        said = set(map(folded, records.options.words.get(column.key, ())))
        common = [
            name for name in sorted(names, key=lambda n: -counts[n]) if counts[name] >= _RARER
        ]
        for rare in (name for name in names if folded(name) not in said):
            usual = (name for name in common if counts[name] >= _RARER * counts[rare])
            if meant := next((name for name in usual if _is_near(rare, name)), None):
                yield _offer(records, column.key, rare, meant)


def _offer(records: Records, key: str, rare: str, meant: str) -> Question:
    message = _("“{rare}” was read as a name of its own, though it is nearly “{usual}”.")
    options = records.options
    answers = [
        (_("Read it as “{name}”").format(name=meant), options.with_word(key, rare, meant)),
        (_("Keep them apart"), options.with_word(key, rare, rare)),
    ]
    remedy = _("If they are one, use {option}.").format(
        option=option("--word", f"{key}:{rare}", meant)
    )
    said = warning("near_names", message.format(rare=rare, usual=meant), remedy, records.place(key))
    return Question(said, answers, _("Are they one?"), records.layout.positions.get(key))


def _is_near(one: str, other: str) -> bool:
    """Numbers and short words tell things apart: Pump A and Pump B, HP and LP turbine."""
    if not one or max(len(one), len(other)) > 40 or _marks(one) != _marks(other):
        return False
    letters = [re.sub(r"\d", "", squashed(name)) for name in (one, other)]
    return SequenceMatcher(None, letters[0], letters[1]).ratio() >= _ALIKE


def _marks(name: str) -> list[str]:
    words = re.findall(r"\d+|[^\W\d_]+", name)
    marks = (w for w in words if w.isdigit() or (w.isascii() and len(w) < 3 + w.isupper()))
    return [folded(mark).lstrip("0") for mark in marks]
