"""A sheet's columns of names, choices and flags."""

import re
from dataclasses import replace

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.core.progress import tick
from engine.tables.cells import Cells, choice_named
from engine.tables.columns import CellType, Column
from engine.tables.headers import matches
from engine.tables.options import Question, either, option
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.words import DASHES, folded, name_key, truths, unguarded

_DITTO = ("〃", "″", '"', "상동", "ditto")
_MOST_FLAG_WORDS = 50
_MOST_NAMES = 100_000  # more distinct texts than this are identifiers, and are left as they are


def read_words(records: Records) -> dict[str, str]:
    """Returns, for each column that was read as a flag, the choice that true stands for."""
    senses = {}
    for column in records.columns(CellType.TEXT, CellType.CHOICE):
        tick()
        raw = records.raw[column.key]
        said = {folded(w): to for w, to in records.options.words.get(column.key, {}).items()}
        may_be_flag = column.flags and len(raw.texts) <= _MOST_FLAG_WORDS
        is_told = may_be_flag and any(truths([word]) for word in said if word)
        if may_be_flag and not is_told and (found := truths(raw.texts.tolist())):
            senses[column.key], texts = _flag_values(records, column, found)
        elif len(raw.texts) > _MOST_NAMES:
            texts = [unguarded(str(text)) for text in raw.texts]
        else:
            texts = _one_spelling(records, column, [_word(records, column, t) for t in raw.texts])
        if said:
            texts = _as_told(records, column, said, texts)
        records.cells[column.key] = Cells(np.array(texts, dtype=object)[raw.codes])
    return senses


def fill_merged(records: Records) -> None:
    """A merged cell is saved in its first row only. A new item inherits nothing from the last."""
    for column in records.columns(CellType.TEXT):
        raw = records.raw[column.key]
        if len(raw.texts) <= _MOST_NAMES:
            is_ditto = np.array([text in _DITTO for text in raw.texts], dtype=bool)
            if is_ditto.any():
                records.raw[column.key] = _filled_down(raw, is_ditto[raw.codes])
    merged = [column for column in records.columns(*CellType) if column.merged]
    if not merged or not _has_merges(records, merged):
        return
    continued = np.ones(len(records.rows), bool)  # the row names no new item so far
    for column in merged:
        raw = records.raw[column.key]
        gaps = ~raw.filled & (continued | column.required)
        if column.required or _looks_merged(raw):
            continued = gaps
        elif column is merged[0]:
            continue
        records.raw[column.key] = _filled_down(raw, gaps)
        gaps &= records.raw[column.key].filled
        if gaps.any() and (column.required or column is merged[0]):
            message = _(
                "Empty cells were read as merged with the cell above, in these rows: {rows}."
            )
            rows = listed(map(str, (records.rows[gaps] + 1).tolist()))
            records.warn("merged_cells", message.format(rows=rows), column.key)


def filled_if_merged(raw: RawColumn) -> RawColumn:
    return _filled_down(raw, ~raw.filled) if _looks_merged(raw) else raw


def _as_told(records: Records, column: Column, said: dict[str, str], texts: list[str]) -> list[str]:
    """With the meanings that the user gave to words."""
    meanings = {word: choice_named(column, to) or to for word, to in said.items()}
    written = records.raw[column.key].texts
    return [
        meanings.get(folded(word), meanings.get(folded(text), text) if text else text)
        for word, text in zip(written, texts, strict=True)
    ]


def _has_merges(records: Records, merged: list[Column]) -> bool:
    if any(column.required and _looks_merged(records.raw[column.key]) for column in merged):
        return True
    # In a table exported from here, an optional cell that is empty was left empty.
    columns = records.columns(*CellType)
    is_export = all(records.header(c.key) == c.heading() for c in columns if not c.own_unit)
    leading = records.raw[merged[0].key]
    if is_export and _looks_merged(leading) and leading.filled.any():
        message = _("Empty cells were left empty, and not read as merged with the cell above.")
        records.warn("unmerged_cells", message, merged[0].key)
    return not is_export and _looks_merged(leading)


def _looks_merged(raw: RawColumn) -> bool:
    """Where repeats are mostly written out, an empty cell was forgotten rather than merged."""
    repeats = np.count_nonzero((raw.codes[1:] == raw.codes[:-1]) & raw.filled[1:])
    return bool(np.count_nonzero(~raw.filled) > repeats)


def _filled_down(raw: RawColumn, gaps: np.ndarray) -> RawColumn:
    return raw.take(np.maximum.accumulate(np.where(gaps, 0, np.arange(len(gaps)))))


def _word(records: Records, column: Column, text: str) -> str:
    if text in DASHES and not column.required and column.default is None:
        return ""
    if records.sheet.separator is not None:
        text = unguarded(text)
    return choice_named(column, text) or str(text)


def _one_spelling(records: Records, column: Column, texts: list[str]) -> list[str]:
    """ "unit 1" among many "Unit 1" is no second unit. The commonest spelling stands for all."""
    counts = np.bincount(records.raw[column.key].codes, minlength=len(texts))
    keys = [name_key(text) if len(text) > 1 else text for text in texts]
    usual: dict[str, str] = {}
    for at in np.argsort(-counts, kind="stable").tolist():
        usual.setdefault(keys[at], texts[at])
    spelled = [usual[key] for key in keys]
    if changes := [
        f"“{old}” → “{new}”" for old, new in zip(texts, spelled, strict=True) if old != new
    ]:
        message = _(
            "Names that differ only in capitals, spaces or hyphens were read as one: {names}."
        )
        records.warn("similar_names", message.format(names=listed(changes, 3)), column.key)
    return spelled


def _flag_values(
    records: Records, column: Column, found: list[bool | None]
) -> tuple[str, list[str]]:
    key, texts = column.key, records.raw[column.key].texts
    opposite = {flag.if_true: flag.if_false for flag in column.flags}
    sense = choice_named(column, records.options.true_means.get(key, ""))
    sense = sense or _stated_sense(records.header(key), column, opposite)
    match = matches(records.header(key), records.kind).get(key)
    if sense not in opposite:
        sense = match.flag.if_true if match and match.flag else None
    if sense is None:
        _ask_sense(records, column, opposite)
        return "", list(map(str, texts))
    meaning = {True: sense, False: opposite[sense]}
    # A blank among ones and zeros is not known, and must not take the column's default.
    return sense, [
        str(text or "?") if truth is None else meaning[truth]
        for text, truth in zip(texts, found, strict=True)
    ]


def _stated_sense(header: str, column: Column, opposite: dict[str, str]) -> str | None:
    """From a header such as "Status (1 = failed)"."""
    for digit, word in re.findall(r"\b([01]) ?[=:] ?([^\W\d]+)", header):
        if (choice := choice_named(column, word)) and choice in opposite:
            return choice if digit == "1" else opposite[choice]
    # "Still running?" and "Ausgefallen (1/0)" name the state that true stands for.
    bare = re.sub(r"[(\[].*|여부|^(?:is|has)[ _]", "", folded(header)).strip()
    return choice_named(column, bare) if len(bare.encode()) > 2 else None


def _ask_sense(records: Records, column: Column, opposite: dict[str, str]) -> None:
    ways = (
        f"{option('--true-means', column.key, true)} ({_label(column, true)})" for true in opposite
    )
    problem = Problem(
        "ambiguous_flag",
        _(
            "The column holds a flag ({values}), and its header does not say what true means."
        ).format(values=listed(sorted(filter(None, records.raw[column.key].texts)), 4)),
        _("Say what 1 or yes stands for, with {options}.").format(options=either(ways)),
        records.place(column.key),
    )
    answer = _("1 or yes means {true}; 0 or no means {false}")
    answers = [
        (
            answer.format(true=_label(column, true), false=_label(column, false)),
            records.options.with_true_meaning(column.key, true),
        )
        for true, false in opposite.items()
    ]
    if column.key in records.layout.guessed:
        remedy = _("If it is something else, use --column {key}= to leave it out.")
        problem = replace(problem, remedy=f"{problem.remedy} {remedy.format(key=column.key)}")
        answers.append(
            (_("Neither: do not read it"), records.options.with_column(column.key, None))
        )
    position = records.layout.positions.get(column.key)
    records.questions.append(Question(problem, answers, position=position))


def _label(column: Column, value: str) -> str:
    return next(_(choice.label) for choice in column.choices if choice.value == value)
