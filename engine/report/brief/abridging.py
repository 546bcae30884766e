"""Ever shorter forms of a brief, of which paper takes the first that fits. Doubts always stay."""

from dataclasses import dataclass, replace

from engine.core.i18n import _
from engine.report.brief.model import Answer, Brief

MOST_PAGES = 2
ALL = 10**6


@dataclass(frozen=True)
class Density:
    pixels: int  # of the type
    findings: int = ALL  # of each answer; the first answer keeps two more
    picture: float = 1.0  # of the full height
    pictures: int = ALL  # how many answers keep theirs, from the first
    tables: bool = True
    note: int = ALL  # letters
    line: int = ALL  # letters of a finding or a doubt
    full_first: bool = False  # the first answer's picture keeps its full height


DENSITIES = (
    Density(12),
    Density(11),
    Density(11, ALL, 0.8),
    Density(11, 3, 0.8),
    Density(10, 3, 0.9),
    Density(10, 2, 0.85),
    Density(10, 1, 0.8),
    *(Density(10, 1, 0.8, count, tables=False) for count in (ALL, 5, 4, 3, 2)),
    *(Density(10, 1, 0.8, count, tables=False, note=600, line=500) for count in (ALL, 3, 1)),
    Density(9, 1, 0.7, 1, tables=False, note=400, line=300),
    Density(8, 1, 0.7, 1, tables=False, note=200, line=110),
)


def abridged(brief: Brief, density: Density) -> Brief:
    answered = [
        replace(one, answer=_abridged(one.answer, density, at))
        for at, one in enumerate(brief.answered)
    ]
    unanswered = [
        replace(one, gap=replace(one.gap, text=_cut(one.gap.text, density.line)))
        for one in brief.unanswered
    ]
    note = brief.note if density.note == ALL else " ".join(brief.note.split())
    if len(note) > density.note:
        note = f"{_cut(note, density.note)} {_('(The full report has the whole note.)')}"
    shorter = replace(brief, answered=answered, unanswered=unanswered, note=note)
    return replace(shorter, is_shortened=_content(shorter) != _content(brief))


def _content(brief: Brief) -> list[object]:
    answers = (one.answer for one in brief.answered)
    return [brief.note.split(), *(([*one.findings], one.table, one.figure) for one in answers)]


def _abridged(answer: Answer, density: Density, at: int) -> Answer:
    is_first = not at
    findings = answer.findings[: density.findings + 2 * is_first]
    return replace(
        answer,
        findings=[_cut(text, density.line * (1 + is_first)) for text in findings],
        doubts=[replace(one, message=_cut(one.message, density.line)) for one in answer.doubts],
        figure=answer.figure if at < density.pictures else None,
        table=answer.table if density.tables else None,
        subject=_cut(answer.subject, 60),
    )


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
