"""python -m tests.tools.stored_texts [EXAMPLE]... remakes tests/stored. Read the diff it leaves."""

import re
import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from engine.core.i18n import speaking
from engine.examples.base import examples
from engine.report.blocks import Facts, Listing
from engine.report.charts import Bars, Chart, Rule
from engine.report.full.compose import full_report
from engine.report.full.paper import for_paper
from engine.study.file import save_study
from main import main

FOLDER = Path(__file__).parents[1] / "stored"
FORMS = ("brief", "report", "terminal")
_CHANGING = re.compile(r"^(  (?:Date|Program|Fingerprint of the inputs)) .*$", re.MULTILINE)


def stored_file(example, form):
    return FOLDER / example.key / f"{form}.txt"


def texts_of(example):
    """By form, in English, without what changes from one day or release to the next."""
    with speaking("en"):
        study = example.build()
        report = full_report(study)
        answers = report.brief.answered if report.brief else ()
        brief = [line for one in answers for line in _answer(one)]
        evidence = [line for one in for_paper(report).sections for line in _section(one)]
    texts = ("\n".join(brief), "\n".join(evidence), _terminal(study))
    return {form: text.strip() + "\n" for form, text in zip(FORMS, texts, strict=True)}


def _terminal(study):
    with TemporaryDirectory() as folder, redirect_stdout(StringIO()) as printed:
        save_study(study, path := Path(folder, "study.plantrel"))
        assert main(["report", str(path), "--language", "en"]) == 0
    title, block, rest = printed.getvalue().partition("\n\n")
    return title + block + _CHANGING.sub(r"\1", rest, count=3)


def _answer(one):
    yield from _section(one.as_section())
    yield from (f"{fact.label}: {fact.value}" for fact in one.answer.key_figures)


def _section(section):
    yield f"\n# {section.title}"
    yield from ("! " * (one.tone == "caution") + one.text for one in section.findings)
    for block in section.blocks:
        yield f"\n## {block.title}"
        if isinstance(block, Facts):
            yield from (": ".join(filter(None, (one.label, one.value))) for one in block.facts)
            continue
        if isinstance(block, Listing):
            yield " | ".join(field.label for field in block.fields)
            yield from (" | ".join(f.text(row) for f in block.fields) for row in range(len(block)))
        elif isinstance(block, Chart):
            yield from _chart(block)
        yield from filter(None, [block.note])
    yield from section.method


def _chart(chart):
    """Each series by its name, with enough of its figures to tell it from another."""
    for name, axis in (("x", chart.x), ("y", chart.y)):
        yield " | ".join([f"{name}: {axis.title}", *axis.categories])
    for one in chart.series:
        kind = type(one).__name__
        if isinstance(one, Rule):
            yield f"{kind} {one.text}: {_mean(one.y if one.x is None else one.x)}"
        else:
            sides = ("right", "top") if isinstance(one, Bars) else ("x", "y")
            means = (_mean(getattr(one, side)) for side in sides if hasattr(one, side))
            yield f"{kind} {one.label}: mean {', '.join(means)}"
    yield from filter(None, [chart.caption])


def _mean(values):
    values = np.atleast_1d(np.asarray(values, float))
    values = values[np.isfinite(values)]
    mean = values.mean() if len(values) else 0
    return f"{mean:.3e}" if abs(mean) > 1e-9 * np.abs(values).max(initial=0) else "0"


def remake(keys):
    for example in examples():
        if not keys or example.key in keys:
            for form, text in texts_of(example).items():
                stored_file(example, form).parent.mkdir(parents=True, exist_ok=True)
                stored_file(example, form).write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    remake(sys.argv[1:])
