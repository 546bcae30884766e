"""Messages name options as on the command line. Here they become arguments as typed in Python."""

import json
import re
from argparse import Action, ArgumentParser
from dataclasses import replace
from keyword import iskeyword

from engine.core.problems import Problem

_FLAG = re.compile(r"--[a-z][a-z-]*")
_VALUE = re.compile(r' (?:"((?:\\"|[^"])*)"|([\w=.:+-]*[\w=+]))')
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def names_in_python(text: str) -> str:
    return _FLAG.sub(lambda flag: flag[0][2:].replace("-", "_"), text)


def problem_in_python(problem: Problem, parser: ArgumentParser) -> Problem:
    return replace(problem, remedy=in_python(problem.remedy, parser))


def in_python(text: str, parser: ArgumentParser) -> str:
    """`--state Leaking=F` as `state={"Leaking": "F"}`. Options in a row become one list of them."""
    actions = {flag: action for action in parser._actions for flag in action.option_strings}
    written, at = "", 0
    while first := _FLAG.search(text, at):
        written, at = written + text[at : first.start()], first.start()
        values: dict[str, list[str]] = {}
        while (flag := _FLAG.match(text, at + bool(values))) and flag[0] in actions:
            value, end = _value_after(flag, actions[flag[0]])
            if value is None or (values and text[at] != " "):
                break
            values.setdefault(flag[0], []).append(value)
            at = end
        if values:
            written += ", ".join(_argument(actions[flag], own) for flag, own in values.items())
        else:
            written, at = written + names_in_python(first[0]), first.end()
    return written + text[at:]


def _value_after(flag: re.Match[str], action: Action) -> tuple[str | None, int]:
    """The value and its end. None where the sentence merely goes on, as in “--to must be”."""
    if action.nargs == 0:
        return "", flag.end()
    found = _VALUE.match(flag.string, flag.end())
    if not found:
        return None, flag.end()
    if (word := found[2]) is None:
        return found[1].replace('\\"', '"'), found.end()
    if action.choices:
        is_value = word in action.choices
    elif _takes_pairs(action):
        is_value = "=" in word
    else:
        is_value = action.type in (None, str.strip) or not word.islower()
    return word if is_value else None, found.end()


def _takes_pairs(action: Action) -> bool:
    return "=" in str(action.metavar)


def _argument(action: Action, values: list[str]) -> str:
    name = names_in_python(action.option_strings[0])
    name += "_" * iskeyword(name)
    if action.nargs == 0:
        return f"{name}=True"
    if _takes_pairs(action):
        pairs: dict[str, list[str]] = {}
        for key, _equals, value in (one.partition("=") for one in values):
            pairs.setdefault(key, []).append(value)
        return f"{name}={_literal({key: _one_or_all(own) for key, own in pairs.items()})}"
    if action.type not in (None, str.strip):
        if _NUMBER.fullmatch(values[0]):
            return f"{name}={values[0]}"
        if values[0].isalpha() and values[0].isupper():  # a place for a value, such as DAYS
            return f"{name}=<{'number' if values[0] == 'X' else values[0].lower()}>"
    return f"{name}={_literal(_one_or_all(values))}"


def _one_or_all(values: list[str]) -> str | list[str]:
    return values[0] if len(values) == 1 else values


def _literal(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
