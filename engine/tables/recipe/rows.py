"""The steps that leave rows out."""

import re
from dataclasses import replace

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.core.progress import tick
from engine.tables.dates import date_readings, to_datetime
from engine.tables.options import OFF, Question, RowFilter, Step, option
from engine.tables.recipe.revisions import deletions, record_codes, superseded
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.table import Table
from engine.tables.words import name_key

_YEAR = re.compile(r"(?<![\d:+.])(?:19|20)\d\d(?!\d)")


def keep_latest(records: Records) -> None:
    """Before any filter: a record whose last revision is cancelled must not live on in another."""
    if not (headers := records.options.latest):
        return
    number, revision = (records.look(records.position(header)) for header in headers)
    record, within = record_codes(records, number, revision)
    is_x, is_numbered = deletions(revision.raw), number.raw.filled
    deleted = is_x | (np.isin(record, record[is_x & is_numbered]) & is_numbered)
    earlier = superseded(record, revision.raw) & is_numbered & ~deleted
    for rows, message in (
        (earlier, _("These rows have a later revision, and were left out: {rows}.")),
        (deleted, _("These rows are of records deleted by revision X, and were left out: {rows}.")),
    ):
        if rows.any():
            said = message.format(rows=records.listed_rows(rows, 20))
            place = records.place_of(revision.position)
            records.warnings.append(warning("revised_rows", said, place=place))
    name = records.layout.name
    words = _("Keep the highest “{revision}” of each “{number}”.")
    words = words.format(number=name(number.position), revision=name(revision.position))
    if within:
        dated = _("the year of “{header}”")
        scopes = (
            dated.format(header=name(at)) if records.look(at).is_dates else quoted(name(at))
            for at in within
        )
        words += " " + _("The numbers count within: {columns}.").format(columns=listed(scopes))
    _leave_out(records, earlier | deleted, Step(words, replace(records.options, latest=None)))


def filter_rows(records: Records) -> None:
    for one in records.options.filters:
        position = records.position(one.header)
        look = records.as_read(position)
        records.filtered.add(position)
        matched = matching(look.raw, one.values, look.is_dates)
        words = (
            _("Keep the rows whose “{header}” is {values}.")
            if one.keep
            else _("Skip the rows whose “{header}” is {values}.")
        ).format(header=records.layout.name(position), values=listed(map(quoted, one.values), 5))
        unwanted = (matched != one.keep)[look.raw.codes]
        if unwanted.all() and len(unwanted):
            _ask_for_rows(records, one, position)
        else:
            _leave_out(records, unwanted, Step(words, records.options.without_filter(one)))


def skip_struck_rows(records: Records) -> None:
    """People strike a row through where they mean to take it back, but also where it is done."""
    way, styles = records.options.steps.get("struck"), records.sheet.styles
    if way == OFF or not styles or records.kind.is_series:
        return
    columns = [at for at in records.layout.keys if at in styles]
    struck = np.zeros(len(records.sheet), np.int64)
    for at in columns:
        own = [row for row, style in styles[at].items() if "strikethrough" in style]
        struck[[row for row in own if row < len(struck)]] += 1
    filled = sum(records.sheet.columns[at].filled.astype(int) for at in records.layout.keys)
    if not (rows := (2 * struck > filled)[records.rows]).any():
        return
    options, listed_rows = records.options, records.listed_rows(rows)
    if way == "skip":
        words = _("Skip the rows that are struck through: {rows}.").format(rows=listed_rows)
        _leave_out(records, rows, Step(words, options.with_step("struck", OFF)))
        return
    remedy = _("Choose the rows with {choosing}, or take them all with {leaving}.").format(
        choosing=option("--step", "struck", "skip"), leaving=option("--step", "struck", OFF)
    )
    message = _("These rows are struck through: {rows}.").format(rows=listed_rows)
    answers = [
        (_("Skip these rows"), options.with_step("struck", "skip")),
        (_("All rows count"), options.with_step("struck", OFF)),
    ]
    problem = Problem("struck_rows", message, remedy, records.place_of(None))
    records.questions.append(Question(problem, answers, _("Which rows count?")))


def matching(raw: RawColumn, values: tuple[str, ...], are_dates: bool) -> Bools:
    """For each distinct text, whether it is one of these values."""
    wanted = set(map(name_key, values))
    key = year_of if are_dates and any(map(_YEAR.fullmatch, wanted)) else name_key
    return np.fromiter((key(text) in wanted for text in raw.texts), bool, len(raw.texts))


def year_of(text: str) -> str:
    if found := _YEAR.match(text):
        return found[0]
    tick()
    moment = next(iter(date_readings(text).values()), None)
    return name_key(text) if moment is None else str(to_datetime(moment).year)


def quoted(word: str) -> str:
    return f"“{word[:60]}”" if word else _("empty")


def skip_bad_rows(records: Records, table: Table, ragged: Bools) -> None:
    """Never in a series, where every later row would move up."""
    if not records.options.skip_bad_rows or table.is_series:
        return
    bad = ragged.copy()
    for fault in table.all_faults():
        bad |= fault.rows & fault.is_error
    if bad.all():  # the cause is then worth more than an empty table
        return
    if bad.any():
        message = _("These rows have a bad cell, and were left out: {rows}.")
        message = message.format(rows=records.listed_rows(bad, 50))
        records.warnings.append(warning("skipped_rows", message, place=records.place_of(None)))
    without = replace(records.options, skip_bad_rows=False)
    _leave_out(records, bad, Step(_("Skip the rows that have a bad cell."), without))


def ask_to_skip(records: Records, problem: Problem) -> None:
    """About a bad row that could not be mended in the table."""
    if records.options.skip_bad_rows or records.kind.is_series:
        records.questions.append(Question(problem))
        return
    either = f"{problem.remedy} " + _("Or leave such rows out with --skip-bad-rows.")
    answer = _("Skip the bad rows"), replace(records.options, skip_bad_rows=True)
    records.questions.append(Question(replace(problem, remedy=either), [answer], problem.remedy))


def _leave_out(records: Records, unwanted: Bools, step: Step) -> None:
    count = _("Rows left out: {count}.").format(count=whole(int(unwanted.sum())))
    records.steps.append(replace(step, words=f"{step.words} {count}"))
    if unwanted.any():
        records.take(np.flatnonzero(~unwanted))


def _ask_for_rows(records: Records, one: RowFilter, position: int) -> None:
    values = listed(quoted(word) for word, _count in records.look(position).commonest()[:50])
    problem = Problem(
        "no_rows",
        _("No row is left by the choice of {values}.").format(
            values=listed(map(quoted, one.values))
        ),
        _("Use one of: {choices}.").format(choices=values),
        records.place_of(position),
    )
    answer = _("All rows count"), records.options.without_filter(one)
    records.questions.append(Question(problem, [answer], _("Which rows count?"), position))
