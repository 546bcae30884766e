"""Putting a study's analyses together as one report."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Self, TypeVar

from engine.core.discovery import declared_in
from engine.core.i18n import _, language, speaking
from engine.core.progress import map_in_stages
from engine.report.blocks import Fact, Section
from engine.report.title_block import title_block
from engine.study.links.feed import Links
from engine.study.model import Item, Study
from engine.study.naming import with_names_translated

if TYPE_CHECKING:
    from engine.report.brief.model import Brief

ItemT = TypeVar("ItemT", bound=Item)

USUALLY_PRINTED = 5  # of the many things that are made from one data set


@dataclass(frozen=True)
class Chapter:
    """What an analysis says of one data set or subsystem, worked out only if it is chosen."""

    id: str
    name: str
    describe: Callable[[], Sequence[Section]]
    by_default: bool = True
    kind: str = ""  # what it is, if the analysis' title does not say


@dataclass(frozen=True)
class Analysis:
    key: str
    title: str  # marked with `N_`
    order: int  # in the report
    tab: str  # key of the tab that shows it
    applies: Callable[[Study], bool]  # quick: does the study hold anything for it?
    describe: Callable[[Study], Sequence[Section]]
    sources: tuple[str, ...] = ()
    chapters: Callable[[Study], Sequence[Chapter]] | None = None  # quick; None if it is all one

    @classmethod
    def of_each(
        cls,
        key: str,
        title: str,
        order: int,
        tab: str,
        items: Callable[[Study], Sequence[ItemT]],
        describe: Callable[[Study, ItemT], Section],
        sources: tuple[str, ...] = (),
    ) -> Self:
        """One that gives a section for each of some items."""
        return cls(
            key,
            title,
            order,
            tab,
            lambda study: bool(items(study)),
            lambda study: map_in_stages(partial(describe, study), items(study)),
            sources,
            lambda study: chapters_of(study, items(study), describe),
        )


@dataclass(frozen=True, eq=False)
class Report:
    study: Study
    title: str
    title_block: Sequence[Fact]
    sections: Sequence[Section]
    language: str
    brief: "Brief | None" = None  # stands first, with the title block and the notes


def chapters_of(
    study: Study,
    items: Sequence[ItemT],
    describe: Callable[[Study, ItemT], Section],
    has_another_page: Callable[[ItemT], bool] = lambda item: False,
) -> list[Chapter]:
    """The user's own items are printed unless unticked, and the first few that a link made.

    `has_another_page` tells which of the latter their source describes already.
    """
    made = {one for links in study.all(Links) for one in links.following}
    new = [item.id for item in items if item.id in made and not has_another_page(item)]
    unusual = made - set(new[:USUALLY_PRINTED])

    def sections(item: ItemT) -> list[Section]:
        return [describe(study, item)]

    return [
        Chapter(item.id, item.title, partial(sections, item), item.id not in unusual)
        for item in items
    ]


def analyses() -> list[Analysis]:
    return sorted(declared_in("engine.report.sections", Analysis), key=lambda one: one.order)


def compose_report(
    study: Study, keys: Collection[str] | None = None, in_language: str | None = None
) -> Report:
    """Every section of the chosen analyses, or of all that apply. See also `full_report`."""
    with speaking(in_language or language()):
        study = study.followed()
        named = with_names_translated(study)
        chosen = [a for a in analyses() if (keys is None or a.key in keys) and a.applies(named)]
        described = map_in_stages(lambda analysis: analysis.describe(named), chosen)
        return report_of(study, [section for sections in described for section in sections])


def report_of(study: Study, sections: Sequence[Section]) -> Report:
    title = study.info.title or _("Reliability report")
    return Report(study, title, title_block(study), sections, language())
