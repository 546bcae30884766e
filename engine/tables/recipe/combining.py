"""The steps that make one column of several, or of none."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Problem, refusal
from engine.tables.cells import Cells, parse_cells
from engine.tables.checks import column_faults
from engine.tables.columns import CellType
from engine.tables.options import Question, Step
from engine.tables.read_numbers import read_numbers
from engine.tables.read_words import filled_if_merged
from engine.tables.recipe.sheets import end_to_end
from engine.tables.records import Records
from engine.tables.sheet import RawColumn, joined


def join_columns(records: Records) -> None:
    """Texts and dates are joined here. Numbers are added up once they are read."""
    for key, positions in records.layout.joined.items():
        column, words = records.kind.column(key), _("Add up {headers} as “{name}”.")
        if column.type is not CellType.NUMBER:
            parts = [records.look(at).raw for at in positions]
            records.raw[key] = joined([*map(filled_if_merged, parts)] if column.merged else parts)
            words = _("Join {headers} as “{name}”.")
        _say(records, key, words, positions)


def add_columns(records: Records) -> None:
    for key, positions in records.layout.joined.items():
        for at in positions[1:] if records.kind.column(key).type is CellType.NUMBER else ():
            layout = replace(records.layout, positions={key: at})
            part = replace(records, layout=layout, raw={key: records.look(at).raw}, cells={})
            read_numbers(part)
            so_far, more = records.cells[key], part.cells[key]
            bad = np.flatnonzero(more.is_unread)
            total = Cells(so_far.values + more.values, so_far.unread)
            records.cells[key] = total.replaced(bad, more.take(bad))


def stack_columns(records: Records) -> None:
    """Each stacked column gives rows of its own. Numbered parts of a row stay together."""
    stacked, kind, size = records.layout.stacked, records.kind, len(records.rows)
    if not stacked:
        return
    first = next(iter(stacked.values()))
    if any(len(own) != len(first) for own in stacked.values()):
        message = _("The stacks do not have the same number of columns.")
        remedy = _("Give each stack as many, in the same order.")
        raise refusal("uneven_stacks", message, remedy, records.place_of(None))
    order = np.arange(size * len(first))
    is_numbered = kind.stack_label and kind.column(kind.stack_label).is_numeric
    if is_numbered:
        order = order.reshape(len(first), size).T.ravel()
    stacks = {key: end_to_end([records.look(at).raw for at in own]) for key, own in stacked.items()}
    if not kind.is_series:
        order = order[np.any([raw.filled[order] for raw in stacks.values()], axis=0)]
    records.take(order % max(size, 1))
    for key, raw in stacks.items():
        records.raw[key] = raw.take(order)
        _say(records, key, _("Stack {headers} as “{name}”."), stacked[key])
    if kind.stack_label and not records.options.decides(kind.stack_label):
        part = order // max(size, 1)
        if is_numbered:
            records.cells[kind.stack_label] = Cells(part + 1.0)
        elif kind.stack_label not in records.raw:
            names = np.array([records.layout.name(at) for at in first], dtype=object)
            records.cells[kind.stack_label] = Cells(names[part])


def set_constants(records: Records) -> None:
    for key, value in records.options.constants.items():
        column = records.kind.column(key)
        cell, without = parse_cells(column, [value]), records.options.without_choices_for(key)
        records.cells[key] = cell.take(np.zeros(len(records.rows), np.int64))
        words = _("Set “{name}” to “{value}” in every row.")
        records.steps.append(Step(words.format(name=_(column.label), value=value), without))
        if fault := next((one for one in column_faults(column, cell) if one.rows[0]), None):
            message = fault.message.replace("{value}", value)
            problem = Problem(fault.code, message, fault.remedy, records.place(key))
            records.questions.append(Question(problem, constant=key))


def _say(records: Records, key: str, words: str, positions: Sequence[int]) -> None:
    names = [f"“{records.layout.name(at)}”" for at in positions]
    headers = listed(names) if len(names) < 5 else f"{names[0]} … {names[-1]}"
    words = words.format(headers=headers, name=_(records.kind.column(key).label))
    options, is_guessed = records.options, not records.options.decides(key)
    without = options.with_column(key, None) if is_guessed else options.without_choices_for(key)
    records.steps.append(Step(words, without, is_guessed))
    records.derived[key] = key


def tells_apart(owner: RawColumn, name: RawColumn) -> bool:
    """Whether some name stands under more than one owner, as a unit's under two stations."""
    pairs = (name.codes.astype(np.int64) * len(owner.texts) + owner.codes)[owner.filled]
    names = np.unique(pairs) // len(owner.texts)
    return bool((np.diff(names) == 0).any())
