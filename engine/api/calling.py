"""Runs a command from keyword arguments, through the same checks as its command line."""

from argparse import Action, ArgumentParser
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from difflib import get_close_matches
from numbers import Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from engine.api.frames import source_of
from engine.api.result import Result
from engine.api.wording import names_in_python, problem_in_python
from engine.commands.base import Command, Files, UsageError
from engine.commands.reading_options import add_reading_options, reading_options
from engine.core.discovery import declared_in
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.tables.causes import by_cause
from engine.tables.source import Source


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def call(name: str, data: Any, options: Mapping[str, Any], main_table: str = "") -> Result:
    command = next(one for one in declared_in("engine.commands", Command) if one.name == name)
    parser, sources = _Parser(add_help=False), dict[Path, Source]()
    command.add_arguments(parser)
    add_reading_options(parser)
    words = [word for pair in options.items() for word in _words(parser, *pair, sources)]
    if data is not None:
        words += ["--", _file(data, "data", sources)]
    try:
        given = parser.parse_args(words)
        reading = reading_options(given)
        if sources and reading.decimal is None:
            reading = replace(reading, decimal="point")
        files = Files(reading, sources)
        study = command.build(given, files)
        files.check_options()
        answer = command.answer(study)
        if answer.unused_input:
            raise InputError(*answer.unused_input)
    except UsageError as error:
        raise ValueError(names_in_python(str(error))) from None
    except InputError as error:
        problems = by_cause(error.problems)
        raise InputError(*(problem_in_python(one, parser) for one in problems)) from None
    warnings = tuple(problem_in_python(one, parser) for one in (*files.warnings, *answer.warnings))
    return Result(study, answer.values, warnings, command.summarised, main_table)


def _words(parser: ArgumentParser, key: str, value: Any, sources: dict[Path, Source]) -> list[str]:
    action = _action(parser, key)
    flag, is_switch = action.option_strings[0], action.nargs == 0
    if value is None:
        return []
    if is_switch != isinstance(value, bool | np.bool_):
        raise _wrong_type(key, value)
    if is_switch:
        return [flag] if value else []
    if action.type is Path:
        return [f"{flag}={_file(value, key, sources)}"]
    texts = list(_texts(action, key, value))
    if isinstance(action.nargs, int):
        return [flag, *texts]
    if isinstance(action.default, list):  # it may be repeated
        return [f"{flag}={text}" for text in texts]
    if _is_many(value) and "," not in str(action.metavar):
        raise _wrong_type(key, value)
    return [f"{flag}={','.join(texts)}"]


def _action(parser: ArgumentParser, key: str) -> Action:
    """A word of Python's own takes a trailing underscore, as in `from_`."""
    flags = {a.option_strings[0]: a for a in parser._actions if a.option_strings}
    actions = {names_in_python(flag): action for flag, action in flags.items()}
    if action := actions.get(key.removesuffix("_")):
        return action
    names = ", ".join(get_close_matches(key, actions) or actions)
    raise TypeError(
        _("There is no option “{name}”. Use one of: {names}.").format(name=key, names=names)
    )


def _texts(action: Action, key: str, value: Any) -> Iterator[str]:
    if isinstance(value, Mapping):
        for name, one in value.items():
            yield from (f"{name}={text}" for text in _texts(action, key, one))
    elif _is_many(value):
        yield from (text for one in value for text in _texts(action, key, one))
    elif isinstance(value, date):
        yield (value.date() if isinstance(value, datetime) else value).isoformat()
    elif isinstance(value, str | Real) and not isinstance(value, bool):
        yield str(value)
    else:
        raise _wrong_type(key, value)


def _is_many(value: Any) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes)


def _file(value: Any, key: str, sources: dict[Path, Source]) -> str:
    """A path as it is. A table in memory goes by the name of its argument."""
    if isinstance(value, str | PathLike):
        return str(fspath(value))
    if (source := source_of(value, key)) is None:
        raise _wrong_type(key, value)
    sources[Path(key)] = source
    return key


def _wrong_type(key: str, value: Any) -> TypeError:
    message = _("“{name}” cannot be a value of the type {kind}.")
    return TypeError(message.format(name=key, kind=type(value).__name__))
