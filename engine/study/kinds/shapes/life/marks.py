"""Life records whose survivors are told only by a tag beside a name, or by the cells' format."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.study.kinds.shapes.life.vocabulary import FAILED, SUSPENDED, is_survivor
from engine.tables.books.styles import COMMENT, hue_of
from engine.tables.cells import choice_named
from engine.tables.options import OFF, Question, ReadOptions, either, option
from engine.tables.recipe.rows import quoted
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.words import folded

_TAG = re.compile(r"(.+?) ?(?:[(\[（]([^\d()\[\]（）]{1,40})[)\]）]|([*†‡]+))|([*†‡]+) ?(.+)")
_AFTER_A_NUMBER = re.compile(r"(.*\d[A-Za-z]?)[ ,:;/–-]+(\D{2,40})")
_FORMAT = re.compile(
    r"itali|\bbold|colou?r|shaded|highlight|underlin|\b(?:red|green|blue|yellow|gr[ae]y|orange)\b"
    r"|kursiv|\bfett|farb|\b(?:rot|grün|gelb|blau)\b|cursiva|negrita|rojo|verde|amarillo|azul"
    r"|기울임|이탤릭|굵|음영|밑줄|색|빨간|노란|파란"
)
_MOST_NAMES = 20_000  # longer lists are not marked by hand


def marked_states(
    records: Records, by_format: bool, signed: Bools | None = None
) -> RawColumn | None:
    """F or S for each row, if any is marked. A mark that is not known is asked about.

    A sheet kept by several hands marks its survivors in several ways. `signed` are the rows whose
    time already says that they survive.
    """
    if len(records.rows) > _MOST_NAMES:
        return None
    survives, is_plain = signed, np.ones(len(records.rows), bool) if signed is None else ~signed
    for marks, position in _marks(records, by_format):
        if survives is None:
            survives = _survivors(records, marks, position)
        else:
            survives = survives | _more_survivors(records, marks, position, is_plain & ~survives)
        if records.questions:
            break
        is_plain &= np.array(marks, object) == ""
    if survives is not None:
        return RawColumn(np.array(["F", "S"], object), survives.astype(np.int64))
    if by_format and (legend := next(filter(_is_legend, _notes(records)), "")):
        _ask_for_lost_formats(records, legend)
    return None


def _marks(records: Records, by_format: bool) -> Iterator[tuple[list[str], int | None]]:
    """Each row's mark, for each way of marking, with the column of a tag."""
    for position in _named_columns(records):
        if tags := _tags(records, position):
            by_format = True  # no other column will be asked about
            yield tags, position
    if by_format and (formats := _formats(records)):
        yield formats, None


def _named_columns(records: Records) -> list[int]:
    read = (
        records.layout.positions[key] for key in ("time", "item", "group") if key in records.raw
    )
    unread = (look.position for look in records.unread() if look.is_text)
    several = {*records.layout.stacked.get("time", ()), *records.layout.joined.get("time", ())}
    return [at for at in (*read, *unread) if at not in several]


def _split(text: str) -> tuple[str, str]:
    """The name and its tag: P3 (in service), 5600*, P3 - still running."""
    if found := _TAG.fullmatch(text):
        return found[1] or found[5], (found[2] or found[3] or found[4]).strip()
    found = _AFTER_A_NUMBER.fullmatch(text)
    return (found[1], found[2]) if found and is_survivor(found[2]) else (text, "")


def _tags(records: Records, position: int) -> list[str]:
    """Each row's tag, where the tags may tell states."""
    look = records.look(position)
    split = [_split(text) for text in look.raw.texts]
    tags = {tag for _name, tag in split}
    if len(tags) < 2 or any(is_survivor(name) for name, _tag in split):
        return []
    is_time = records.layout.positions.get("time") == position
    telling = {tag for tag in tags if tag and (_meaning(records, tag) or is_survivor(tag))}
    # In any language: one tag, on some of the names of single items.
    is_lone = len(tags) == 2 and "" in tags and (is_time or not look.repeats)
    if not telling and is_lone and all(re.search(r"\d", name) for name, tag in split if tag):
        telling = tags
    if not telling:
        return []
    if is_time:
        bare = [
            name if tag else text for (name, tag), text in zip(split, look.raw.texts, strict=True)
        ]
        records.raw["time"] = RawColumn(np.array(bare, object), look.raw.codes)
    kept = [tag if tag in telling else "" for _name, tag in split]
    return [kept[code] for code in look.raw.codes.tolist()]


def _formats(records: Records) -> list[str]:
    """Each row's formats that set it apart from others in their column."""
    rows = records.rows.tolist()
    marks: list[set[str]] = [set() for _row in rows]
    if "time" in records.layout.stacked:  # a row is then several items
        return []
    for position, styles in records.sheet.styles.items():
        filled = records.sheet.columns[position].filled[records.rows]
        if 2 * filled.sum() <= len(rows):
            continue
        counts = Counter(one for row in rows for one in styles.get(row, ()))
        for one, count in counts.items():
            if one.startswith(COMMENT) and not is_survivor(one.removeprefix(COMMENT)):
                continue
            has_it = np.array([one in styles.get(row, ()) for row in rows])
            is_banding = len(rows) > 3 and (has_it[1:] != has_it[:-1]).all() and "fill" in one
            if count < filled.sum() and not (is_banding and not _legend(records)):
                for at in np.flatnonzero(has_it).tolist():
                    marks[at].add(one)
    return [" ".join(sorted(own)) for own in marks] if any(marks) else []


def _meaning(records: Records, mark: str, trusts_words: bool = True) -> str:
    """As the user said, or else by a plain word: (C) and (right) are parts of names."""
    said = {folded(word): to for word, to in records.options.words.get("state", {}).items()}
    column = records.kind.column("state")
    if folded(mark) in said:
        return choice_named(column, said[folded(mark)]) or ""
    known = choice_named(column, mark) if trusts_words and len(mark.encode()) > 2 else None
    return known if known == FAILED.value or (known and is_survivor(mark)) else ""


def _survivors(records: Records, marks: list[str], position: int | None) -> Bools:
    # Beside "(standby)", "(running)" is a duty.
    texts = () if position is None else records.look(position).raw.texts
    trusts_words = {_split(text)[1] for text in texts} <= {"", *marks}
    meanings = {mark: _meaning(records, mark, trusts_words) for mark in dict.fromkeys(marks)}
    # Where the failures are the marked ones, the rest need not be failures too.
    if "" in meanings and not meanings[""] and FAILED.value not in meanings.values():
        meanings[""] = FAILED.value
    unknown = sorted((mark for mark, to in meanings.items() if not to), key=lambda mark: not mark)
    survives = np.array([meanings[mark] == SUSPENDED.value for mark in marks])
    if unknown:
        is_alone = {*meanings} == {"", unknown[0]} and bool(unknown[0])
        rows = np.array(marks, object) == unknown[0]
        _ask_or_let_be(records, *_asking(records, unknown[0], rows, is_alone), position)
    elif survives.any():
        words = _("Read the rows marked {marks} as suspended ({rows}), and the rest as failed.")
        shown = listed(_named(mark) for mark, to in meanings.items() if to == SUSPENDED.value)
        records.guess(words.format(marks=shown, rows=records.listed_rows(survives)), "survivors")
    return survives


def _more_survivors(records: Records, marks: list[str], position: int | None, rest: Bools) -> Bools:
    """Among the `rest`, which would be read as failed only because nothing else marks them."""
    own, survives = np.where(rest, np.array(marks, object), ""), np.zeros(len(rest), bool)
    for mark in filter(None, dict.fromkeys(own.tolist())):
        rows, meaning = own == mark, _meaning(records, mark, position is not None)
        if meaning == SUSPENDED.value:
            survives |= rows
            words = _("Read the rows marked {mark} as suspended too ({rows}).")
            said = words.format(mark=_named(mark), rows=records.listed_rows(rows))
            records.guess(said, "survivors")
        elif not meaning:
            _ask(records, *_asking(records, mark, rows, is_alone=False), position)
            break
    return survives


def _named(mark: str) -> str:
    """A colour's code says little to a reader."""
    hues = [_(hue_of(code)) for code in re.findall("#([0-9A-F]{6})", mark)]
    return quoted(mark) + f" ({', '.join(hues)})" * bool(hues)


def _asking(
    records: Records, mark: str, rows: Bools, is_alone: bool
) -> tuple[Problem, list[tuple[str, ReadOptions]]]:
    message = _("No column gives the states, but these rows are marked {mark}: {rows}.")
    if not mark:
        message = _("The failures are marked, and these rows are not: {rows}.")
    message = message.format(mark=_named(mark), rows=records.listed_rows(rows))
    if legend := _legend(records):
        message += " " + _("A note says: “{note}”.").format(note=legend[:100])
    ways, answers = [], []
    for choice in (SUSPENDED, FAILED):
        said, label = {mark: choice.value}, _(choice.label)
        if is_alone and choice is FAILED:
            said[""], label = SUSPENDED.value, _("Failed, and the rest suspended")
        words = {
            **records.options.words,
            "state": {**records.options.words.get("state", {}), **said},
        }
        answers.append((label, replace(records.options, words=words)))
        ways.append(" ".join(option("--state", *pair) for pair in said.items()) + f" ({label})")
    remedy = _("Say what it means, with {options}.").format(options=either(ways))
    return Problem("marked_rows", message, remedy), answers


def _ask_for_lost_formats(records: Records, legend: str) -> None:
    message = _("A note says “{note}”, but the file shows no such format.").format(
        note=legend[:100]
    )
    remedy = _("Import the workbook itself, or add a column of states.")
    _ask_or_let_be(records, Problem("marked_rows", message, remedy), [], None)


def _ask_or_let_be(
    records: Records, problem: Problem, answers: list[tuple[str, ReadOptions]], position: int | None
) -> None:
    asks = "" if answers else problem.remedy
    otherwise = _("If all have failed, use {option}.").format(
        option=option("--step", "survivors", OFF)
    )
    problem = replace(problem, remedy=f"{problem.remedy} {otherwise}")
    answers = [*answers, (_("All have failed"), records.options.with_step("survivors", OFF))]
    _ask(records, problem, answers, position, asks)


def _ask(
    records: Records,
    problem: Problem,
    answers: list[tuple[str, ReadOptions]],
    position: int | None,
    asks: str = "",
) -> None:
    problem = replace(problem, place=records.place_of(position))
    records.questions.append(Question(problem, answers, asks or _("What does it mean?"), position))


def _notes(records: Records) -> Iterator[str]:
    """The texts above, below and beside the records."""
    sheet, layout = records.sheet, records.layout
    last = int(records.rows.max(initial=0))
    for row in (*range(layout.first_row), *range(last + 1, min(len(sheet), last + 30))):
        yield " ".join(filter(None, sheet.row(row)))
    for look in records.unread():
        if 2 * look.raw.filled.sum() <= len(records.rows):
            yield from look.words


def _is_legend(note: str) -> bool:
    return bool(_FORMAT.search(folded(note))) and is_survivor(note)


def _legend(records: Records) -> str:
    notes = (one for one in _notes(records) if _FORMAT.search(folded(one)) or one[:1] in ("*", "†"))
    return next(notes, "")
