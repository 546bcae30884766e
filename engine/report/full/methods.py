"""The last section of a report: each method once, with the sections that use it and its source."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, groupby

from engine.core.i18n import _, ngettext
from engine.report.blocks import Fact, Facts, Section


def methods_section(sections: Sequence[Section]) -> Section:
    """A method stands under the first topic that uses it. Sections are numbered from 1."""
    users: dict[str, list[int]] = defaultdict(list)
    topics: dict[str, list[str]] = defaultdict(list)
    sources: dict[str, dict[str, None]] = defaultdict(dict)
    for number, section in enumerate(sections, 1):
        topic = section.topic or section.title
        for paragraph in dict.fromkeys(section.method):
            if paragraph not in users:
                topics[topic].append(paragraph)
            users[paragraph].append(number)
        sources[topic] |= dict.fromkeys(section.sources)

    def facts(topic: str) -> list[Fact]:
        alike = groupby(topics[topic], lambda paragraph: _numbers(users[paragraph]))
        return [
            Fact("" if at else label, text)
            for label, texts in chain(alike, [(_("Based on"), sources[topic])])
            for at, text in enumerate(texts)
        ]

    return Section(_("Methods and sources"), blocks=[Facts(one, facts(one)) for one in topics])


def _numbers(numbers: Sequence[int]) -> str:
    """Such as "Sections 2, 4–8"."""
    runs = (
        [number for _at, number in run]
        for _gap, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    )
    shown = ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return ngettext("Section {numbers}", "Sections {numbers}", len(numbers)).format(numbers=shown)
