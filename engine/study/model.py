"""The study and the items in it. Every edit makes a new value."""

import re
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from typing import Any, ClassVar, Self, TypeVar, cast

import msgspec
from msgspec.structs import replace

from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem
from engine.study.links.rules import Rules
from engine.study.recipes.saved import Recipe
from engine.tables.columns import Column
from engine.tables.forms import Titles
from engine.tables.table import Table

T = TypeVar("T", bound=Table)

RANDOM_ID = re.compile("[0-9a-f]{12}")  # as `new_id` makes them
A_LIFE = "a life"  # in a column's `links_to`: any kind of item that offers one


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Base of everything that a study holds. A field added later needs a default."""

    def changed(self, **fields: Any) -> Self:
        return replace(self, **fields)


def new_id() -> str:
    return uuid.uuid4().hex[:12]


def looks_like_id(link: str) -> bool:
    """A link that leads nowhere is the id of a deleted item, or else a name as it was typed."""
    return RANDOM_ID.search(link) is not None


@dataclass(frozen=True)
class Sources:
    """Where a table's values come from, where they were not typed."""

    cells: Mapping[tuple[int, str], str]  # (row, column key) to a sentence
    whole_table: str = ""  # set when every row is derived, and so cannot be edited


class Item(Record, frozen=True, kw_only=True, tag_field="kind"):
    """A named thing in a study. Links point at its id, so that a rename breaks nothing."""

    noun: ClassVar[str] = ""  # what one is called, marked with `N_`
    offers: ClassVar[tuple[str, ...]] = ()  # what a link may take from it, such as `A_LIFE`
    feed_rules: ClassVar[Mapping[str, Rules]] = {}  # by field, for the tables that may be fed

    id: str = msgspec.field(default_factory=new_id)
    name: str = ""
    recipes: tuple[Recipe, ...] = ()  # by which its tables were last imported

    @classmethod
    def kind(cls) -> str:
        return str(cls.__struct_config__.tag)

    @property
    def title(self) -> str:
        return self.name or _(self.noun)

    def tables(self) -> dict[str, Table]:
        values = ((name, getattr(self, name)) for name in self.__struct_fields__)
        return {name: value for name, value in values if isinstance(value, Table)}

    def own_unit(self) -> str:
        """The unit of the columns that are declared with `own_unit`."""
        return ""

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        """The item with one of its tables replaced by an import."""
        return self.changed(**{field: table})

    def with_titled(self, field: str, table: Table, own_unit: str, titles: Titles) -> Self:
        """As `with_imported`, with the rows above the file's header. Most items have no use."""
        return self.with_imported(field, table, own_unit)

    def choices(self, study: "Study", column: Column) -> Mapping[str, str]:
        """A column's drop-down: from the text that is stored to the text that is shown."""
        if column.links_to:
            titles = study.titles(column.links_to)
            tables = (table for table in self.tables().values() if column in table.columns)
            links = (link for table in tables for link in table.cells(column.key).categories[0])
            lost = (link for link in links if link not in titles and looks_like_id(link))
            return titles | dict.fromkeys(lost, _("(deleted)"))
        return {choice.value: _(choice.label) for choice in column.choices}

    def invites_links(self) -> bool:
        """Whether other items' drop-downs offer it."""
        return True

    def located(self, table: T) -> T:
        """One of the item's tables, without blank rows, whose problems know their place."""
        tables = self.tables()
        field = next(name for name, own in tables.items() if own is table)
        own = _(table.title)
        # "FMECA sheet" needs no "FMECA" before it.
        parts = [own] if own.startswith(self.title) else [self.title, own]
        text = self.title if len(tables) == 1 else ", ".join(parts)
        return table.at_home(Place(item=self.id, table=field, text=text))

    def valid(self, table: T) -> T:
        """As `located`, but refuses a table with an error in any cell."""
        located = self.located(table)
        if errors := [problem for problem in located.problems() if problem.is_error]:
            raise InputError(*errors)
        return located

    def problems(self, study: "Study") -> list[Problem]:
        """What the grid marks. Extend it with checks against settings or other items."""
        return [p for table in self.tables().values() for p in self.located(table).problems()]

    def place(self) -> Place:
        return Place(item=self.id, text=self.title)


class DataSet(Item, frozen=True, kw_only=True):
    """An item of the Data tab. Its records are in the field `table`."""

    order: ClassVar[int] = 0  # among the kinds of data set
    purpose: ClassVar[str] = ""  # one sentence for menus, marked with `N_`

    def with_records_of(self, other: "DataSet") -> Self:
        """A derived data set brought up to date, with the user's settings kept."""
        return self.with_imported("table", other.tables()["table"])


class Feed(Item, frozen=True, kw_only=True):
    """An item that keeps values in other items up to date."""

    def follow(self, study: "Study") -> "Study":
        """The study with those values refreshed; an equal study where nothing has changed."""
        raise NotImplementedError

    def sources(self, study: "Study", item: Item, field: str) -> Sources | None:
        """Which values of an item's table this feed supplies."""
        raise NotImplementedError

    def releasing(self, item: Item) -> "Feed":
        """The feed once it leaves a wholly derived table to the user."""
        raise NotImplementedError

    def stripped(self, study: "Study") -> "Study":
        """The study without the rows that `restored` can derive again."""
        return study

    def restored(self, study: "Study") -> "Study":
        return study


ItemT = TypeVar("ItemT", bound=Item)


@cache
def _blank(kind: type[Item]) -> Item:
    """Always the same object, since views tell a change by identity."""
    return kind(id=kind.kind())


class Info(Record, frozen=True):
    """The report's title block."""

    title: str = ""
    plant: str = ""
    unit: str = ""
    author: str = ""
    notes: str = ""
    logo: bytes = b""  # a PNG image
    currency: str = ""  # of every cost in the study
    approvers: tuple[str, ...] = ()  # the roles that get a box to sign in


class Study(Record, frozen=True, dict=True):
    info: Info = Info()
    items: tuple[Item, ...] = ()

    @cached_property
    def _by_kind(self) -> dict[type, tuple[Any, ...]]:
        """Filled as asked: a large log makes hundreds of items, and each looks for others."""
        return {}

    def all(self, kind: type[ItemT]) -> list[ItemT]:
        if kind not in self._by_kind:
            self._by_kind[kind] = tuple(item for item in self.items if isinstance(item, kind))
        return list(self._by_kind[kind])

    def find(self, kind: type[ItemT], item_id: str) -> ItemT | None:
        return next((item for item in self.all(kind) if item.id == item_id), None)

    def only(self, kind: type[ItemT]) -> ItemT:
        """The item of a kind that a study has once, or a blank one that `put` will add."""
        return next(iter(self.all(kind)), None) or cast(ItemT, _blank(kind))

    def put(self, *items: Item) -> Self:
        """Replace the items that have these ids, and add the rest."""
        by_id = {item.id: item for item in (*self.items, *items)}
        return self.changed(items=tuple(by_id.values()))

    def without(self, *item_ids: str) -> Self:
        return self.changed(items=tuple(item for item in self.items if item.id not in item_ids))

    def titles(self, kinds: tuple[str, ...]) -> dict[str, str]:
        """Of the items that are of these kinds, or offer one of these things, by id."""
        wanted = set(kinds)
        return {one.id: one.title for one in self.items if wanted & {one.kind(), *one.offers}}

    def free_name(self, wanted: str, kind: type[Item] = Item) -> str:
        taken = {item.name for item in self.all(kind)}
        names = (wanted if n == 1 else f"{wanted} {n}" for n in range(1, len(taken) + 2))
        return next(name for name in names if name not in taken)

    def followed(self) -> "Study":
        """The study with every fed value up to date."""
        return reduce(lambda study, feed: feed.follow(study), self.all(Feed), self)

    def stripped(self) -> "Study":
        """As its file holds it: without the rows that can be derived again."""
        return reduce(lambda study, feed: feed.stripped(study), self.all(Feed), self)

    def restored(self) -> "Study":
        return reduce(lambda study, feed: feed.restored(study), self.all(Feed), self)

    def detached(self, item: Item) -> "Study":
        """The study with a wholly derived item turned into one that the user can edit."""
        return self.put(*(feed.releasing(item) for feed in self.all(Feed)))

    def sources(self, item: Item, field: str) -> list[Sources]:
        found = (feed.sources(self, item, field) for feed in self.all(Feed))
        return [sources for sources in found if sources]
