"""Which table goes on which sheet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.core.i18n import _
from engine.report.blocks import Field, Listing, Section

SHORT = 100  # rows; a longer table needs a sheet of its own, to be filtered and sorted


@dataclass
class Stack:
    """The tables of one title as one table. Each keeps the title of its section."""

    title: str
    parts: list[tuple[str, Listing]] = field(default_factory=list)

    def __len__(self) -> int:
        return sum(len(listing) for _section, listing in self.parts)

    @property
    def heading(self) -> str:
        only = "" if self.parts[1:] else self.parts[0][0]
        return f"{self.title} · {only}" if only else self.title

    @property
    def note(self) -> str:
        return " ".join(dict.fromkeys(listing.note for _section, listing in self.parts)).strip()

    def columns(self) -> dict[tuple[str, int], Field]:
        """Of all its parts, each with the first field that has it."""
        found: dict[tuple[str, int], Field] = {}
        for _section, listing in self.parts:
            for key, own in by_heading(listing).items():
                found.setdefault(key, own)
        return found


def by_heading(listing: Listing) -> dict[tuple[str, int], Field]:
    """A heading may come twice, so each has its count."""
    headings = [one.raw_label or one.label for one in listing.fields]
    keys = ((heading, headings[:at].count(heading)) for at, heading in enumerate(headings))
    return dict(zip(keys, listing.fields, strict=True))


def planned_sheets(sections: Sequence[Section]) -> dict[str, list[Stack]]:
    """By name, the results before the inputs. Short results of one kind share a sheet."""
    results, inputs = _sheets(sections, of_inputs=False), _sheets(sections, of_inputs=True)
    return results | {_("Input - {title}").format(title=name): own for name, own in inputs.items()}


def _sheets(sections: Sequence[Section], of_inputs: bool) -> dict[str, list[Stack]]:
    stacks: dict[tuple[str, str], Stack] = {}
    for section in sections:
        for block in section.inputs if of_inputs else section.blocks:
            if isinstance(block, Listing) and block.fields:
                kind = block.kind or ("" if of_inputs else section.topic) or block.title
                stack = stacks.setdefault((kind, block.title), Stack(block.title))
                stack.parts.append((section.title, block))
    sheets = defaultdict(list)
    long = {stack.title for stack in stacks.values() if len(stack) > SHORT}
    for (kind, title), stack in stacks.items():
        sheets[title if {kind, title} & long else kind].append(stack)
    return sheets
