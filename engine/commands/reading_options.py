"""The options, shared by every analysis command, that make up an import's recipe."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from engine.core.i18n import _
from engine.tables.options import ReadOptions


def add_reading_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading the file")).add_argument
    for flag, form, said in (
        ("--column", "NAME=HEADER", _("which header holds a column; A+B joins two")),
        ("--column-unit", "NAME=UNIT", _("the unit of a column in the file")),
        ("--set", "NAME=VALUE", _("one value for every row of a column")),
        ("--stack", "NAME=A+B", _("columns that each give rows of their own; A..D is a range")),
        ("--keep", "HEADER=VALUE", _("read only the rows with this value, or of this year")),
        ("--skip", "HEADER=VALUE", _("leave out the rows with this value")),
        ("--latest", "NUMBER=REVISION", _("keep the highest revision of each record")),
        ("--true-means", "NAME=WORD", _("what 1 or yes stands for in a column of flags")),
        ("--step", "NAME=WAY", _("how to take a guessed step; off leaves it out")),
    ):
        add(flag, action="append", default=[], type=_assignment, metavar=form, help=said)
    for flag, parse, form, said in (
        ("--state", _state, "WORD=F|S|I", _("what a word in the column of states means")),
        ("--word", _word, "NAME:WORD=MEANING", _("what a word in any column means")),
        ("--ignore", str.strip, "HEADER", _("an unread column that makes no difference")),
    ):
        add(flag, action="append", default=[], type=parse, metavar=form, help=said)
    add(
        "--skip-bad-rows",
        action="store_true",
        help=_("leave out rows with a bad cell, and list them"),
    )
    add("--hidden-rows", action="store_true", help=_("read hidden rows too"))
    add("--sheet", metavar="NAME", help=_("the sheet of a workbook"))
    add("--header-row", type=int, metavar="N", help=_("0 if there is no header"))
    add("--encoding", metavar="NAME", help=_("such as cp949 or cp1252"))
    add("--dates", choices=("dmy", "mdy", "ymd"), help=_("which part comes first"))
    add("--decimal", choices=("point", "comma"), help=_("the decimal mark"))
    add("--stand-in-dates", choices=("blank", "real"), help=_("what dates such as 1900-01-01 are"))


def reading_options(given: Namespace) -> ReadOptions:
    options = ReadOptions(
        columns=dict(given.column),
        sheet=given.sheet,
        encoding=given.encoding,
        dates=given.dates,
        decimal=given.decimal,
        header_row=given.header_row,
        units=dict(given.column_unit),
        true_means=dict(given.true_means),
        constants=dict(given.set),
        hidden_rows=given.hidden_rows,
        stand_ins=given.stand_in_dates,
        stacks={key: (headers,) for key, headers in given.stack},
        latest=given.latest[-1] if given.latest else None,
        ignored=tuple(given.ignore),
        skip_bad_rows=given.skip_bad_rows,
        steps=dict(given.step),
    )
    for keep, pairs in ((True, given.keep), (False, given.skip)):
        for header, value in pairs:
            options = options.with_filter(header, [value], keep)
    for key, word, meaning in (*given.word, *(("state", *pair) for pair in given.state)):
        options = options.with_word(key, word, meaning)
    return options


def _assignment(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals:
        raise ArgumentTypeError(_("write it as NAME=VALUE"))
    return name.strip(), header.strip()


def _state(text: str) -> tuple[str, str]:
    word, equals, state = (part.strip() for part in text.rpartition("="))
    if not equals or state.upper() not in ("F", "S", "I"):
        raise ArgumentTypeError(_("write it as {form}").format(form="WORD=F|S|I"))
    return word, state.upper()


def _word(text: str) -> tuple[str, str, str]:
    key, colon, rest = text.partition(":")
    word, equals, meaning = rest.rpartition("=")
    if not (colon and equals):
        raise ArgumentTypeError(_("write it as {form}").format(form="NAME:WORD=MEANING"))
    return key.strip(), word.strip(), meaning.strip()
