"""The steps of a recipe, in their order."""

from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.tables.body import ragged_row, ragged_rows
from engine.tables.cells import choice_named
from engine.tables.forms import packed
from engine.tables.options import Step
from engine.tables.read_dates import read_dates
from engine.tables.read_money import read_money
from engine.tables.read_numbers import read_numbers
from engine.tables.read_words import fill_merged, read_words
from engine.tables.recipe.combining import add_columns, join_columns, set_constants, stack_columns
from engine.tables.recipe.meanings import ask_about_words
from engine.tables.recipe.rows import (
    ask_to_skip,
    filter_rows,
    keep_latest,
    quoted,
    skip_bad_rows,
    skip_struck_rows,
)
from engine.tables.recipe.suspects import COUNTS
from engine.tables.records import Records
from engine.tables.words import unguarded

_OF_THE_FILE = ("unknown_encoding", "wrong_encoding", "ambiguous_sheet", "missing_column")


def follow_recipe(records: Records, reshape: bool) -> tuple[str, dict[str, str]]:
    """Fills `records.cells`. Returns the table's own unit, and what true means in each flag."""
    kind = records.kind
    has_count = reshape and any(column.key == "count" for column in kind.columns)
    shapes = (*kind.shapes, *[COUNTS] * has_count)
    fill_merged(records)
    for shape in shapes:
        shape.fill(records)
    keep_latest(records)
    filter_rows(records)
    if reshape:
        skip_struck_rows(records)
    join_columns(records)
    stack_columns(records)
    set_constants(records)
    for shape in shapes:
        shape.prepare(records)
    records.units, own_unit = read_numbers(records)
    add_columns(records)
    if reshape:
        own_unit = read_money(records, own_unit)
    read_dates(records)
    true_means = read_words(records)
    _tell_words(records)
    if kind.kept_column:
        _keep_unread(records)
    is_whole = all(
        one.problem.code not in ("missing_column", "ambiguous_column") for one in records.questions
    )
    for shape in shapes if is_whole else ():
        shape.derive(records)
    if reshape and is_whole and not kind.kept_column:
        ask_about_words(records)
        for shape in shapes:
            shape.check(records)
    if is_whole and not records.questions:
        ragged = ragged_rows(records.sheet, records.layout, records.rows)
        skip_bad_rows(records, kind(records.cells), ragged)
    if not (records.options.skip_bad_rows and records.questions):
        _ask_about_ragged(records)
    return own_unit, true_means


def _tell_words(records: Records) -> None:
    for key, said in records.options.words.items():
        column = records.kind.column(key)
        labels = {choice.value: _(choice.label) for choice in column.choices}
        for word, meaning in said.items():
            words = _("In “{name}”, read {word} as {meaning}.")
            if word == meaning:
                words = _("In “{name}”, leave {word} as it is.")
            shown = quoted(labels.get(choice_named(column, meaning) or "", meaning))
            words = words.format(name=_(column.label), word=quoted(word), meaning=shown)
            records.steps.append(Step(words, records.options.with_word(key, word, None)))


def _keep_unread(records: Records) -> None:
    form = records.kind.form_in(records.sheet.top) if records.layout.is_form else None
    unwanted = records.layout.ignored | (form.skipped if form else frozenset())
    looks = [records.look(at) for at in records.layout.unread if at not in unwanted]
    if looks := [look for look in looks if look.header or look.words]:
        plain = str if records.sheet.separator is None else unguarded
        texts = [map(plain, look.raw.texts[look.raw.codes]) for look in looks]
        records.cells[records.kind.kept_column] = packed([look.header for look in looks], texts)


def _ask_about_ragged(records: Records) -> None:
    if (row := ragged_row(records.sheet, records.layout, records.rows)) is None:
        return
    place = ", ".join(filter(None, [records.name, _("row {number}").format(number=row + 1)]))
    remedy = _("Put quotation marks around a cell that holds the separator, such as 1,250.")
    message = _("The row's cells do not line up with the headers.")
    # It is the true cause of much else, so only the questions about the whole file come before.
    later = [one for one in records.questions if one.problem.code not in _OF_THE_FILE]
    records.questions[:] = [one for one in records.questions if one not in later]
    ask_to_skip(records, Problem("ragged_row", message, remedy, Place(text=place)))
    records.questions += later
