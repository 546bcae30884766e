"""Building items from a data set, and keeping them up to date as it changes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Self

from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem
from engine.core.progress import tick
from engine.study.links.records import FedRow, FedTable
from engine.study.links.rows import fed_cells, locate, merged
from engine.study.links.rules import Rules
from engine.study.links.supply import Rows, Supply, Value, supplier_of
from engine.study.model import DataSet, Feed, Item, Sources, Study
from engine.tables.cells import WITHHELD
from engine.tables.table import Table


class Links(Feed, frozen=True, kw_only=True):
    """The links from one data set. A kind of source subclasses it, and declares a `Supplier`."""

    made: tuple[str, ...] = ()  # ids of items; one that the user deletes is not made again
    detached: tuple[str, ...] = ()  # ids of data sets that the user took over
    fed: tuple[FedTable, ...] = ()
    study_date: date | None = None  # this and the next are the `Supply.settings` last given
    running_share: float = 1.0
    language: str = "en"  # of the names that it makes, which must not change with the reader's

    @property
    def source_id(self) -> str:
        raise NotImplementedError

    @property
    def following(self) -> set[str]:
        return set(self.made) - set(self.detached)

    def follow(self, study: Study) -> Study:
        return follow(study, self)

    def sources(self, study: Study, item: Item, field: str) -> Sources | None:
        return sources(study, self, item, field)

    def releasing(self, item: Item) -> Self:
        if item.id not in self.following:
            return self
        return self.changed(detached=(*self.detached, item.id))

    def stripped(self, study: Study) -> Study:
        if study.find(DataSet, self.source_id) is None:
            return study
        tables = ((data, table) for data, table in self._records(study) if table.is_deferred)
        return study.put(*(data.changed(table=type(table)()) for data, table in tables))

    def restored(self, study: Study) -> Study:
        is_whole = all(len(table) for _data, table in self._records(study))
        return study if is_whole else self.follow(study)

    def _records(self, study: Study) -> list[tuple[DataSet, Table]]:
        following = self.following
        return [
            (data, data.tables()["table"]) for data in study.all(DataSet) if data.id in following
        ]


def links_from(study: Study, source_id: str) -> Links | None:
    return next((links for links in study.all(Links) if links.source_id == source_id), None)


def build(study: Study, source: DataSet, new: Links) -> Study:
    """Makes the linked items. Done again, it brings back those that were deleted."""
    links = links_from(study, source.id) or new
    _supply(study, source, links)  # a source with errors is refused
    present = {item.id for item in study.items}
    links = links.changed(
        made=tuple(one for one in links.made if one in present),
        detached=tuple(one for one in links.detached if one in present),
        fed=tuple(
            fed.changed(rows=tuple(row for row in fed.rows if not row.deleted))
            for fed in links.fed
            if fed.item in present
        ),
    )
    return follow(study.put(source, links), links)


def follow(study: Study, links: Links) -> Study:
    source = study.find(DataSet, links.source_id)
    if source is None:  # what it fed stays, as ordinary values
        return study.without(links.id)
    items, foreign = {item.id: item for item in study.items}, _foreign(study, links)
    try:
        supply = _supply(study, source, links)
    except InputError:
        links = _withhold(items, links, foreign)
    else:
        links = _feed_tables(items, _make_items(study, items, links, supply), supply, foreign)
    followed = study.changed(items=tuple((items | {links.id: links}).values()))
    return study if followed == study else followed


def sources(study: Study, links: Links, item: Item, field: str) -> Sources | None:
    source = study.find(DataSet, links.source_id)
    fed = next((fed for fed in links.fed if (fed.item, fed.field) == (item.id, field)), None)
    if source is None or not (fed or (isinstance(item, DataSet) and item.id in links.following)):
        return None
    supplier = supplier_of(source)
    origin = _(supplier.origin).format(name=source.title)
    try:
        values = _supply(study, source, links).tables.get((item.id, field), {})
    except InputError as error:
        origin, values = _(supplier.withheld).format(problem=error), {}
    if fed is None:
        return Sources({}, whole_table=origin)
    cells, rules = {}, rules_for(study, links, item, field)
    for key, row, column in fed_cells(getattr(item, field), fed.rows, rules):
        value = values.get(key, {}).get(column, Value(""))
        cells[row, column] = " ".join(filter(None, (origin, value.source, _(supplier.override))))
    return Sources(cells)


def inherited_doubts(study: Study, data: Item) -> tuple[Problem, ...]:
    """What its source knows against a derived data set, and the records themselves do not show."""
    for links in study.all(Links):
        if data.id in links.following and (source := study.find(DataSet, links.source_id)):
            with suppress(InputError):
                return _supply(study, source, links).doubts.get(data.id, ())
    return ()


def rules_for(study: Study, links: Links, item: Item, field: str) -> Rules:
    return replace(item.feed_rules[field], foreign=_foreign(study, links))


def _foreign(study: Study, links: Links) -> frozenset[str]:
    return frozenset(
        one for other in study.all(Links) if other.id != links.id for one in other.made
    )


def _supply(study: Study, source: DataSet, links: Links) -> Supply:
    return supplier_of(source).supply(study, source, links.language)


def _make_items(study: Study, items: dict[str, Item], links: Links, supply: Supply) -> Links:
    """Adds what is new, refreshes the rest, and removes what the source no longer has."""
    wanted = {**supply.data_sets, **supply.blanks}
    for fresh in wanted.values():
        own = items.get(fresh.id)
        if own is None and fresh.id not in links.made:
            name = fresh.name and study.free_name(fresh.name, type(fresh))
            items[fresh.id] = fresh.changed(name=name)
        elif own and fresh.id not in links.detached:
            changed = own.changed(**dict(_followed_settings(own, fresh, links, supply)))
            if isinstance(changed, DataSet) and isinstance(fresh, DataSet):
                changed = changed.with_records_of(fresh)
            items[fresh.id] = own if changed == own else changed
    for gone in links.following - set(wanted):
        if (own := items.get(gone)) and (isinstance(own, DataSet) or _is_untouched(own, links)):
            del items[gone]
    return links.changed(made=tuple(wanted), **supply.settings)


def _followed_settings(
    own: Item, fresh: Item, links: Links, supply: Supply
) -> Iterator[tuple[str, object]]:
    for name, value in supply.settings.items():
        if getattr(fresh, name, None) == value and getattr(own, name) == getattr(links, name):
            yield name, value


def _is_untouched(item: Item, links: Links) -> bool:
    """Whether every table of the item is fed, and holds nothing of the user's."""
    fed = {one.field: one.rows for one in links.fed if one.item == item.id}
    return all(
        field in fed and not len(merged(table, fed[field], (), item.feed_rules[field])[0])
        for field, table in item.tables().items()
    )


def _feed_tables(
    items: dict[str, Item], links: Links, supply: Supply, foreign: frozenset[str]
) -> Links:
    last = {(fed.item, fed.field): fed.rows for fed in links.fed}
    tables: dict[tuple[str, str], FedTable] = {}
    for (item_id, field), rows in supply.tables.items():
        if item := items.get(item_id):
            tick()
            names = _row_names(item, rows, tables)
            wanted = _wanted(rows, names, item.feed_rules[field], items)
            fed = FedTable(item_id, field, last.get((item_id, field), ()))
            tables[item_id, field] = _feed(items, fed, wanted, foreign)
    return links.changed(fed=tuple(tables.values()))


def _row_names(
    item: Item, rows: Rows, tables: Mapping[tuple[str, str], FedTable]
) -> dict[tuple[str, str], str]:
    """What the user now calls the fed rows that these rows name."""
    fields = {v.names_row[0] for cells in rows.values() for v in cells.values() if v.names_row}
    names = {}
    for field in fields:
        table, rules = getattr(item, field), item.feed_rules[field]
        for key, at in locate(table, tables[item.id, field].rows, rules).items():
            names[field, key] = table.text(at, rules.names[0])
    return names


def _wanted(
    rows: Rows, names: Mapping[tuple[str, str], str], rules: Rules, items: Mapping[str, Item]
) -> list[FedRow]:
    def text(column: str, value: Value) -> str:
        if value.names_row:
            return names[value.names_row]
        return "" if column in rules.optional_links and value.text not in items else value.text

    return [
        FedRow(key, tuple((column, text(column, value)) for column, value in cells.items()))
        for key, cells in rows.items()
        if all(names.get(value.names_row) for value in cells.values() if value.names_row)
    ]


def _feed(
    items: dict[str, Item], fed: FedTable, wanted: Sequence[FedRow], foreign: frozenset[str]
) -> FedTable:
    item = items[fed.item]
    own = getattr(item, fed.field)
    table, rows = _merged(type(item), own, fed, tuple(wanted), foreign)
    if table != own:
        items[fed.item] = item.changed(**{fed.field: table})
    return fed.changed(rows=rows)


@remembered(size=2048)
def _merged(
    kind: type[Item],
    table: Table,
    fed: FedTable,
    wanted: tuple[FedRow, ...],
    foreign: frozenset[str],
) -> tuple[Table, tuple[FedRow, ...]]:
    return merged(table, fed.rows, wanted, replace(kind.feed_rules[fed.field], foreign=foreign))


def _withhold(items: dict[str, Item], links: Links, foreign: frozenset[str]) -> Links:
    """While the source has errors, no figure from it may look current."""
    for item_id in links.following:
        if isinstance(data := items.get(item_id), DataSet):
            own = data.tables()["table"]
            table = type(own).from_rows((own.columns[0].key,), [(WITHHELD,)])
            if table != own:
                items[item_id] = data.changed(table=table)
    tables = []
    for fed in links.fed:
        if item := items.get(fed.item):
            rows = [_withheld(row, item.feed_rules[fed.field]) for row in fed.rows]
            tables.append(_feed(items, fed, rows, foreign))
    return links.changed(fed=tuple(tables))


def _withheld(row: FedRow, rules: Rules) -> FedRow:
    cells = ((key, WITHHELD if text and key in rules.figures else text) for key, text in row.cells)
    return row.changed(cells=tuple(cells))
