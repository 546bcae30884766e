"""PlantRel: opens the window, or runs a command."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.core.problems import Problem
    from engine.report.brief.model import Brief
    from engine.report.compose import Report

# Imports stand inside the functions: a command loads no Qt, and the window loads no command.


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (len(arguments) == 1 and _names_a_file(arguments[0])):
        from gui.app import run_window

        return run_window(Path(arguments[0]) if arguments else None)

    return _run_without_console(arguments) if sys.stdout is None else _run(arguments)


def _run_without_console(arguments: Sequence[str]) -> int:
    """The windowed program on Windows has nowhere to print."""
    from gui.command_output import show_output

    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(printed):
        try:
            return _run(arguments)
        finally:  # --help and wrong usage leave by SystemExit
            show_output(printed.getvalue())


def _run(arguments: Sequence[str]) -> int:
    from engine.commands.runner import Desktop, run

    _prepare_streams()
    try:
        code = run(arguments, Desktop(_write_pdf, _self_test, _write_word))
        print(end="", flush=True)
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # The reader, such as `head`, has left. Windows calls that an invalid argument.
        left = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)
        if error.errno not in left or error.filename:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        return 141
    return code


def _names_a_file(argument: str) -> bool:
    return not argument.startswith("-") and bool(Path(argument).suffix)


def _prepare_streams() -> None:
    """Windows gives a pipe the local code page, which lacks β and may lack Hangul."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _write_pdf(report: "Report | Brief", path: Path, paper: str) -> Sequence["Problem"]:
    from gui.app import write_pdf_without_window

    return write_pdf_without_window(report, path, paper)


def _write_word(report: "Report | Brief", path: Path, paper: str) -> None:
    from gui.app import write_word_without_window

    write_word_without_window(report, path, paper)


def _self_test(folder: Path | None) -> bool:
    from gui.self_test import run_self_test

    return run_self_test(folder)


if __name__ == "__main__":
    sys.exit(main())
