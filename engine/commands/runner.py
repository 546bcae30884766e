"""Parses the command line and runs a command. What needs Qt is handed in by `main.py`."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import msgspec

from engine import __version__
from engine.commands.base import Command, Files, UsageError
from engine.commands.reading_options import add_reading_options, reading_options
from engine.core.discovery import declared_in
from engine.core.formatting import listed
from engine.core.i18n import LANGUAGES, _, language, speaking
from engine.core.problems import InputError, Problem, refusal
from engine.report.blocks import Facts, Section
from engine.report.brief.compose import compose_brief
from engine.report.brief.model import Brief
from engine.report.compose import Report, analyses
from engine.report.full.compose import full_report, summary_sections
from engine.report.full.parts import BRIEF, chosen_parts, report_parts
from engine.report.terminal import summary_text
from engine.study.file import open_study, save_study
from engine.study.model import Study
from engine.study.recipes.refreshing import with_recipes
from engine.tables.causes import by_cause


@dataclass(frozen=True)
class Desktop:
    """What needs Qt."""

    write_pdf: Callable[[Report | Brief, Path, str], Sequence[Problem]]
    self_test: Callable[[Path | None], bool]
    write_word: Callable[[Report | Brief, Path, str], None] | None = None


def run(arguments: Sequence[str], desktop: Desktop) -> int:
    """Returns the exit code: 0 for success, 1 for bad input. Wrong usage exits with 2."""
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        with speaking(getattr(options, "language", None) or language()):
            _check_outputs(options)
            return int(options.action(options, desktop))
    except UsageError as error:
        parser.error(str(error))
    except InputError as error:
        print(f"plantrel: {by_cause(error.problems)[0]}", file=sys.stderr)
        return 1


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="plantrel",
        description=_("With no command, or with the name of a study, opens the window."),
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"PlantRel {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in declared_in("engine.commands", Command):
        own = commands.add_parser(
            command.name, help=_(command.summary), description=_(command.summary)
        )
        command.add_arguments(own)
        add_reading_options(own)
        own.add_argument("--json", action="store_true", help=_("print one JSON object"))
        own.add_argument("--save", type=Path, metavar="FILE", help=_("write the study"))
        _add_report_options(own)
        own.set_defaults(action=_analyse, command=command)
    report = commands.add_parser("report", help=_("write the report of a saved study"))
    report.add_argument("study", type=Path, metavar="STUDY")
    report.add_argument(
        "--section",
        action="append",
        metavar="NAME",
        help=_("report only this analysis; may be repeated"),
    )
    report.add_argument(
        "--data-set",
        action="append",
        metavar="NAME",
        help=_("of its kind, report only this data set or subsystem; may be repeated"),
    )
    report.add_argument("--brief", action="store_true", help=_("only the brief, of two pages"))
    _add_report_options(report)
    report.set_defaults(action=_report)
    check = commands.add_parser("self-test", help=_("check this installation"))
    check.add_argument("--out", type=Path, metavar="FOLDER", help=_("keep the PDFs and pictures"))
    check.set_defaults(action=lambda options, desktop: not desktop.self_test(options.out))
    return parser


def _add_report_options(parser: ArgumentParser) -> None:
    parser.add_argument("--pdf", type=Path, metavar="FILE", help=_("write the report"))
    parser.add_argument("--docx", type=Path, metavar="FILE", help=_("write it for Word"))
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help=_("write the workbook"))
    parser.add_argument("--paper", choices=("A4", "Letter"), default="A4", help=_("paper size"))
    parser.add_argument("--language", choices=LANGUAGES, help=_("language of the results"))


def _check_outputs(options: Namespace) -> None:
    """An output may replace neither a file that is read nor another output."""
    paths = {key: path for key, path in vars(options).items() if isinstance(path, Path)}
    places = [os.path.normcase(os.path.realpath(path)) for path in paths.values()]
    for (key, path), place in zip(paths.items(), places, strict=True):
        if key in ("save", "pdf", "docx", "xlsx") and places.count(place) > 1:
            message = _("{option}: “{name}” is already named in this command; choose another file")
            raise UsageError(message.format(option=f"--{key}", name=path))


def _analyse(options: Namespace, desktop: Desktop) -> int:
    command: Command = options.command
    files = Files(reading_options(options))
    study = command.build(options, files)
    files.check_options()
    answer = command.answer(study)
    if options.save:
        save_study(with_recipes(study, files.readings), options.save)
    warnings = files.warnings
    compose = cache(partial(full_report, study))
    on_paper = partial(compose_brief, study) if command.writes_brief else compose
    warnings += _write_files(on_paper, compose, options, desktop)
    if not options.json:
        _print_summary(summary_sections(study, command.summarised), warnings)
    else:
        said = [{"code": w.code, "message": str(w)} for w in (*warnings, *answer.warnings)]
        encoded = msgspec.json.encode({**answer.values, "warnings": said}, enc_hook=_from_numpy)
        print(json.dumps(json.loads(encoded), indent=2))  # in ASCII, which no shell garbles
    if answer.unused_input:
        raise InputError(*answer.unused_input)
    return 0


def _report(options: Namespace, desktop: Desktop) -> int:
    if options.brief:
        return _brief(options, desktop)
    known = [BRIEF, *(analysis.key for analysis in analyses())]
    if set(options.section or ()) - set(known):
        raise UsageError(_("--section: use one of {names}").format(names=", ".join(known)))
    study = open_study(options.study).followed()
    report = full_report(study, _chosen(study, options.section or (), options.data_set or ()))
    warnings = _write_files(lambda: report, lambda: report, options, desktop)
    answers = report.brief.as_sections() if report.brief else []
    _print_summary([_title_of(report), *answers, *report.sections], warnings)
    for section in report.sections:
        if errors := [problem for problem in section.problems if problem.is_error]:
            raise InputError(*errors)
    return 0


def _chosen(study: Study, sections: Sequence[str], data_sets: Sequence[str]) -> list[str]:
    parts = report_parts(study)
    named = (part for part in parts if part.name and (not sections or part.section in sections))
    names = {part.name.casefold(): part.name for part in named}
    for name in data_sets:
        if name.casefold() not in names:
            message = _("--data-set: there is no “{name}”. Use one of: {names}")
            raise UsageError(message.format(name=name, names=listed(names.values(), 30) or "–"))
    return chosen_parts(parts, sections, data_sets)


def _brief(options: Namespace, desktop: Desktop) -> int:
    if options.section or options.data_set:
        raise UsageError(_("--brief has no sections; leave out --section and --data-set"))
    brief = compose_brief(open_study(options.study))
    warnings = _write_files(lambda: brief, partial(full_report, brief.study), options, desktop)
    _print_summary([_title_of(brief), *brief.as_sections()], warnings)
    if brief.left_open:
        first = brief.left_open[0]
        raise refusal("not_answered", first.question, first.gap.text)
    return 0


def _write_files(
    on_paper: Callable[[], Report | Brief],
    in_full: Callable[[], Report],
    options: Namespace,
    desktop: Desktop,
) -> Sequence[Problem]:
    """Nothing is composed unless a file asks for it."""
    if options.xlsx:
        from engine.report.workbook import write_workbook

        write_workbook(in_full(), options.xlsx)
    if not (options.pdf or options.docx):
        return ()
    content = on_paper()
    if options.docx:
        if desktop.write_word is None:
            raise UsageError(_("--docx is not available here"))
        desktop.write_word(content, options.docx, options.paper)
    return desktop.write_pdf(content, options.pdf, options.paper) if options.pdf else ()


def _title_of(report: Report | Brief) -> Section:
    return Section(report.title, blocks=[Facts("", report.title_block)])


def _print_summary(sections: Sequence[Section], warnings: Sequence[Problem]) -> None:
    print(summary_text(sections))
    for problem in warnings:
        print("\n" + _("Warning: {message}").format(message=problem))


def _from_numpy(value: Any) -> object:
    return value.tolist()
