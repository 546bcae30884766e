"""What a brief is made of. All text here is plain and already in the reader's language."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from engine.core.problems import NOWHERE, Place, Problem
from engine.report.blocks import Fact, Figure, Finding, Listing, Section
from engine.report.title_block import in_a_line
from engine.study.model import Study

SHORT_NOTE = 450  # letters

Step: TypeAlias = Literal[
    "import", "log_costs", "estimate", "part_costs", "load", "calendar", "mend"
]


@dataclass(frozen=True)
class Gap:
    """What a question lacks, and the steps by which the window takes it."""

    text: str
    steps: tuple[Step, ...] = ("import",)
    place: Place = NOWHERE  # the item that the steps work on, or the cell to mend
    is_begun: bool = False  # the study was meant to answer it, so the brief on paper says so too


@dataclass(frozen=True, eq=False)
class Answer:
    findings: Sequence[str]  # the answer itself first; the last are left out where room is short
    doubts: Sequence[Problem] = ()  # each message is a line beside it, and is never left out
    figure: Figure | None = None
    table: Listing | None = None
    key_figures: Sequence[Fact] = ()
    subject: str = ""  # the data that it is about
    tab: str = "data"  # where its evidence is
    place: Place = NOWHERE
    gap: Gap | None = None  # what would complete it


@dataclass(frozen=True)
class Question:
    key: str
    title: str  # marked with `N_`
    order: int  # decisions first
    reply: Callable[[Study], Answer | Gap]  # may raise InputError


@dataclass(frozen=True, eq=False)
class Answered:
    key: str
    question: str
    answer: Answer

    @property
    def heading(self) -> str:
        return " · ".join(filter(None, (self.question, self.answer.subject)))

    def as_section(self) -> Section:
        answer = self.answer
        doubts = (Finding(doubt.message, "caution") for doubt in answer.doubts)
        blocks = [block for block in (answer.table, answer.figure) if block is not None]
        return Section(self.heading, [*map(Finding, answer.findings), *doubts], blocks)


@dataclass(frozen=True)
class Unanswered:
    key: str
    question: str
    gap: Gap


@dataclass(frozen=True, eq=False)
class Brief:
    study: Study
    title: str
    title_block: Sequence[Fact]
    answered: Sequence[Answered]
    unanswered: Sequence[Unanswered]
    language: str
    note: str = ""  # the author's
    is_shortened: bool = False  # to fit its pages

    @property
    def byline(self) -> str:
        return in_a_line(self.title_block)

    @property
    def opens_with_note(self) -> bool:
        """A long one stands after the answers, so that the first of them stays in view."""
        return len(self.note) + 80 * self.note.count("\n") <= SHORT_NOTE

    @property
    def left_open(self) -> list[Unanswered]:
        """The questions that the study was meant to answer and cannot."""
        return [one for one in self.unanswered if one.gap.is_begun]

    @property
    def next_gap(self) -> Unanswered | None:
        """What to supply next: a fault first, then what the records at hand would answer."""
        partly = (
            Unanswered(one.key, one.question, one.answer.gap)
            for one in self.answered
            if one.answer.gap
        )
        at_hand = (one for one in self.unanswered if one.gap.place.item)
        rest = () if self.answered else self.unanswered
        return next(iter([*self.left_open, *at_hand, *partly, *rest]), None)

    def as_sections(self) -> list[Section]:
        gaps = (Section(one.question, [Finding(one.gap.text, "caution")]) for one in self.left_open)
        return [*(one.as_section() for one in self.answered), *gaps]
