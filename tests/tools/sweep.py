"""python -m tests.tools.sweep [LANGUAGE]: prints every word that the examples' results show."""

import sys

from engine.core.i18n import language, speaking
from engine.examples.base import examples
from engine.report.blocks import Facts, Listing
from engine.report.charts import Chart, Rule
from engine.report.compose import analyses


def sections_of(example):
    study = example.build().followed()
    return [one for a in analyses() if a.applies(study) for one in a.describe(study)]


def texts_of(section, most_rows=None):
    """Pairs of the kind of text and the text."""
    yield "section", section.title
    yield from (("finding", finding.text) for finding in section.findings)
    yield from (("problem", str(problem)) for problem in section.problems)
    for block in section.blocks:
        yield "title", block.title
        if isinstance(block, Facts):
            yield from (("fact", f"{fact.label}: {fact.value}") for fact in block.facts)
            continue
        if isinstance(block, Listing):
            yield "heading", " | ".join(field.label for field in block.fields)
            for row in range(len(block))[:most_rows]:
                yield "row", " | ".join(field.text(row) for field in block.fields)
        elif isinstance(block, Chart):
            yield "axes", f"{block.x.title} | {block.y.title}"
            names = (one.text if isinstance(one, Rule) else one.label for one in block.series)
            yield "legend", " | ".join(dict.fromkeys(filter(None, (*names, block.caption))))
        yield "note", block.note
    yield from (("method", paragraph) for paragraph in section.method)


if __name__ == "__main__":
    with speaking(sys.argv[1] if sys.argv[1:] else language()):
        for example in examples():
            for section in sections_of(example):
                for kind, text in texts_of(section):
                    if text:
                        print(f"{kind}\t{text}")
