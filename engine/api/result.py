"""What a function gives: the command's figures as attributes, its findings and its reports."""

import json
from collections.abc import Collection, Mapping, Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import msgspec

from engine.api.frames import frame_of
from engine.core.i18n import LANGUAGES, _
from engine.core.problems import Problem
from engine.report.brief.compose import compose_brief
from engine.report.brief.model import Brief
from engine.report.compose import Report
from engine.report.full.compose import full_report, summary_sections
from engine.report.terminal import summary_text
from engine.study.file import save_study
from engine.study.model import Study

if TYPE_CHECKING:
    from pandas import DataFrame  # not in the executable

File = str | PathLike[str]


class Figures:
    """A JSON object of the command, read by attribute. Undefined values are None."""

    _values: Mapping[str, Any]

    def __init__(self, values: Mapping[str, Any]) -> None:
        vars(self)["_values"] = values

    def __getattr__(self, name: str) -> Any:
        """A word of Python's own takes a trailing underscore, as in `for_`."""
        values = vars(self).get("_values", {})
        if name.removesuffix("_") not in values:
            raise AttributeError(_unknown(name, values))
        return _read_only(values[name.removesuffix("_")])

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(_("A result cannot be changed."))

    def __dir__(self) -> list[str]:
        return [*self._values, *(name for name in dir(type(self)) if name[0] != "_")]

    def __repr__(self) -> str:
        return repr(self._values)

    def to_dict(self) -> dict[str, Any]:
        return dict(json.loads(json.dumps(self._values)))


class Result(Figures):
    study: Study
    warnings: tuple[Problem, ...]
    _sections: Collection[str] | None
    _main_table: str

    def __init__(
        self,
        study: Study,
        values: Mapping[str, object] | None = None,
        warnings: Sequence[Problem] = (),
        sections: Collection[str] | None = None,
        main_table: str = "",
    ) -> None:
        plain = msgspec.json.encode(values or {}, enc_hook=lambda value: value.tolist())
        super().__init__(json.loads(plain))
        vars(self).update(
            study=study, warnings=tuple(warnings), _sections=sections, _main_table=main_table
        )

    @property
    def findings(self) -> list[str]:
        sections = summary_sections(self.study, self._sections)
        return [finding.text for section in sections for finding in section.findings]

    def to_frame(self, table: str | None = None) -> "DataFrame":
        """The main table, or the one named. A fit has none, and gives one row of its figures."""
        tables = {key: rows for key, rows in self._values.items() if _is_table(rows)}
        if not (name := table or self._main_table):
            return frame_of([{k: v for k, v in self._values.items() if k not in tables}])
        if name not in tables:
            raise ValueError(_unknown(name, tables))
        return frame_of(tables[name])

    def to_pdf(
        self, path: File, paper: str = "A4", language: str | None = None, brief: bool = False
    ) -> None:
        """The full report, or only its brief of two pages."""
        content = self._on_paper(paper, language, brief)
        # By name, since drawing needs Qt and nothing else in the engine may load it.
        import_module("gui.app").write_pdf_without_window(content, Path(path), paper)

    def to_docx(
        self, path: File, paper: str = "A4", language: str | None = None, brief: bool = False
    ) -> None:
        """As `to_pdf`, for Word."""
        content = self._on_paper(paper, language, brief)
        import_module("gui.app").write_word_without_window(content, Path(path), paper)

    def to_xlsx(self, path: File, language: str | None = None) -> None:
        from engine.report.workbook import write_workbook

        write_workbook(self._report(language), Path(path))

    def save(self, path: File) -> None:
        """The study, to open in the window."""
        save_study(self.study, Path(path))

    def __repr__(self) -> str:
        sections = summary_sections(self.study, self._sections)
        said = {problem for section in sections for problem in section.problems}
        text = summary_text(sections)
        rest = (
            one
            for one in self.warnings
            if one not in said and one.message not in " ".join(text.split())
        )
        return "\n\n".join([text, *(_("Warning: {message}").format(message=one) for one in rest)])

    def _on_paper(self, paper: str, language: str | None, brief: bool) -> Report | Brief:
        if paper not in ("A4", "Letter"):
            raise ValueError(_unknown(paper, ("A4", "Letter")))
        return compose_brief(self.study, _known(language)) if brief else self._report(language)

    def _report(self, language: str | None) -> Report:
        return full_report(self.study, in_language=_known(language))


def _known(language: str | None) -> str | None:
    if language is not None and language not in LANGUAGES:
        raise ValueError(_unknown(language, LANGUAGES))
    return language


def _read_only(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_read_only, value))
    return Figures(value) if isinstance(value, dict) else value


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def _unknown(name: str, known: Collection[str]) -> str:
    return _("“{name}” is not one of: {names}.").format(name=name, names=", ".join(known))
