"""From the findings and warnings of several data sets to one answer with a line for each doubt."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import tick
from engine.report.blocks import Figure, Finding, Section
from engine.report.brief.model import Answer, Gap
from engine.study.life import FEW_FAILURES
from engine.study.model import Item, Study

ItemT = TypeVar("ItemT", bound=Item)

MOST_SUBJECTS = 5
MOST_NAMED = 5
MOST_OF_A_KIND = 3


def gap_of(problem: Problem) -> Gap:
    return Gap(str(problem), ("mend",), problem.place, is_begun=True)


def own_items(study: Study, kind: type[ItemT]) -> list[ItemT]:
    """Without those that are derived from another data set, which speaks for them."""

    def is_derived(item: Item) -> bool:
        fed = (sources for field in item.tables() for sources in study.sources(item, field))
        return any(sources.whole_table for sources in fed)

    return [item for item in study.all(kind) if not is_derived(item)]


def checked(section: Section) -> Section:
    """Raises the refusal of a section that has no finding."""
    if not section.findings and section.problems:
        raise InputError(*sorted(section.problems, key=lambda problem: not problem.is_error))
    return section


def first_figure(section: Section) -> Figure | None:
    return next((block for block in section.blocks if isinstance(block, Figure)), None)


def answer_from(
    findings: Sequence[Finding],
    problems: Iterable[Problem] = (),
    figure: Figure | None = None,
    tab: str = "data",
) -> Answer:
    """The first finding is the answer, whatever its tone. Later cautions are doubts."""
    first, *rest = findings
    cautions = [warning("caution", one.text) for one in rest if one.tone == "caution"]
    said = [first.text, *(one.text for one in rest if one.tone != "caution")]
    return Answer(
        said, [*cautions, *in_lines(("", problem) for problem in problems)], figure, tab=tab
    )


def in_lines(doubts: Iterable[tuple[str, Problem]]) -> list[Problem]:
    """One line for each kind of doubt, with the names of what it is about, if those are given."""
    kinds: dict[tuple[str, str], list[tuple[str, Problem]]] = {}
    for name, doubt in doubts:
        kind = doubt.code, doubt.message if doubt.code == "caution" else ""
        kinds.setdefault(kind, []).append((name, doubt))
    return [_line(same) for same in kinds.values()]


def _line(same: list[tuple[str, Problem]]) -> Problem:
    names_by_message: dict[str, list[str]] = {}
    for name, doubt in same:
        row = doubt.place.text if doubt.place.row is not None else ""
        names_by_message.setdefault(doubt.message, []).append(name or row)
    first, said = same[0][1], [_named(*pair) for pair in names_by_message.items()]
    if first.code == "few_failures" and said[1:] and all(name for name, _doubt in same):
        few = _("A fit rests on fewer than {count} failures.").format(count=FEW_FAILURES)
        said = [_named(few, [name for name, _doubt in same])]
    elif (more := len(said) - MOST_OF_A_KIND) > 0:
        said[MOST_OF_A_KIND:] = [_("({count} more of this kind.)").format(count=whole(more))]
    return replace(first, message=" ".join(said))


def _named(message: str, names: list[str]) -> str:
    subjects = listed(dict.fromkeys(filter(None, names)), MOST_NAMED)
    return f"{subjects}: {message}" if subjects else message


def gathered(
    items: Sequence[ItemT], answer_of: Callable[[ItemT], Answer | None], otherwise: Gap
) -> Answer | Gap:
    """The first data set gives the picture. One that is refused hides none of the others."""
    answers: list[tuple[ItemT, Answer]] = []
    refusals: list[tuple[Item, Problem]] = []
    for item in items:
        tick()
        try:
            if answer := answer_of(item):
                answers.append((item, answer))
        except InputError as error:
            place = error.problem.place if error.problem.place.item else item.place()
            refusals.append((item, replace(error.problem, place=place)))
    if not answers:
        return gap_of(refusals[0][1]) if refusals else otherwise
    item, first = answers[0]
    whole_answer = _joined(answers) if answers[1:] else replace(first, subject=item.name)
    left_out = in_lines(
        (item.title, replace(problem, code="left_out", message=_left_out(problem)))
        for item, problem in refusals
    )
    return replace(whole_answer, doubts=[*whole_answer.doubts, *left_out], place=item.place())


def _left_out(problem: Problem) -> str:
    return _("Left out. {reason}").format(reason=problem.message)


def _joined(answers: Sequence[tuple[Item, Answer]]) -> Answer:
    shown, rest = answers[:MOST_SUBJECTS], answers[MOST_SUBJECTS:]
    findings = [f"{item.title}: {' '.join(answer.findings[:2])}" for item, answer in shown]
    if rest:
        more = _("The full report also has {names}.")
        findings.append(more.format(names=listed([item.title for item, _answer in rest], 3)))
    doubts = in_lines((item.title, doubt) for item, answer in shown for doubt in answer.doubts)
    item, first = shown[0]
    figure = first.figure and replace(first.figure, title=f"{first.figure.title}: {item.title}")
    return Answer(findings, doubts, figure, tab=first.tab)
