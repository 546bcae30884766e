"""The places in a study that a file can be imported to."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from engine.core.currency import currency_named
from engine.core.discovery import declared_in
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.study.labels import with_stored_values
from engine.study.model import DataSet, Item, Study
from engine.study.registry import data_set_kinds, item_kinds
from engine.tables.cells import Cells
from engine.tables.numerals import scaled
from engine.tables.reading import Imported
from engine.tables.table import Table
from engine.tables.units import conversion, unit_named

T = TypeVar("T", bound=Table)


@dataclass(frozen=True)
class WholeItems:
    """A kind of file that holds whole items instead of one table. Found by discovery."""

    item_kind: type[Item]
    table_kind: type[Table]
    make: Callable[[Any, str], Sequence[Item]]  # from the table and the file's name


@dataclass(frozen=True, eq=False)
class Destination:
    """The table `field` of an item, which the study need not hold yet; or else whole items."""

    title: str
    kind: type[Table]
    item: Item
    field: str = ""
    whole: WholeItems | None = None

    @property
    def existing(self) -> Table:
        table: Table = getattr(self.item, self.field) if self.field else self.kind()
        return table.take(table.used_rows())

    def has_links(self, study: Study) -> bool:
        """Whether replacing the table would remove rows that are linked to other items."""
        existing = self.existing
        links = (column.key for column in existing.columns if column.links_to)
        is_fed = self.field and any(one.cells for one in study.sources(self.item, self.field))
        return bool(is_fed) or any(existing.given(key).any() for key in links)

    def items(self, study: Study, imported: Imported[Any], name: str, append: bool) -> list[Item]:
        """What to put into the study. A new item is named after the file."""
        if self.whole:
            return _freely_named(study, self.whole.make(imported.table, name))
        imported = in_study_money(study, self.item, imported)
        item, own_unit = self.item, imported.own_unit
        if any(source.whole_table for source in study.sources(item, self.field)):
            raise refusal(
                "derived_table",
                _("The rows of this table come from a link, and cannot be replaced."),
                _("Import the file as a new data set, or remove the link."),
                item.place(),
            )
        table = with_stored_values(study, item, imported.table.read_from(None))
        existing = self.existing
        if joins := append and len(existing):
            table = existing.appended(in_own_unit(item, table, own_unit))
            own_unit = "" if item.own_unit() else own_unit
        if name and not item.name and item.id != item.kind():
            item = item.changed(name=study.free_name(name))
        if joins:
            return [item.with_imported(self.field, table, own_unit)]
        return [item.with_titled(self.field, table, own_unit, imported.titles)]


def table_of(item: Item, field: str) -> Destination:
    kind = type(getattr(item, field))
    title = _(kind.title)
    if not title.startswith(item.title) and (item.name or len(item.tables()) > 1):
        title = f"{item.title}: {title}"
    return Destination(title, kind, item, field)


def whole_items(whole: WholeItems) -> Destination:
    return Destination(_(whole.table_kind.title), whole.table_kind, whole.item_kind(), whole=whole)


def destinations(study: Study) -> Iterator[Destination]:
    """A new data set of each kind, then every other table."""
    yield from (table_of(kind(), "table") for kind in data_set_kinds())
    wholes = {whole.item_kind: whole for whole in declared_in("engine.study", WholeItems)}
    for kind in item_kinds():
        if kind in wholes:
            yield whole_items(wholes[kind])
        elif not issubclass(kind, DataSet) and _has_tables(kind):
            for item in study.all(kind) or [study.only(kind)]:
                yield from (table_of(item, field) for field in item.tables())


def in_study_money(study: Study, item: Item, imported: Imported[T]) -> Imported[T]:
    is_own = any(column.is_money and column.own_unit for column in imported.table.columns)
    return in_money(imported, study.info.currency or (item.own_unit() if is_own else ""))


def in_money(imported: Imported[T], currency: str) -> Imported[T]:
    """With 30억 as 3,000, where the currency is million won. With none, the file's own stands."""
    table, power = imported.table, currency_named(currency).power
    told = [column for column in table.columns if column.key in imported.money]
    if not (currency and told):
        return imported
    cells = {}
    for column in told:
        own, factor = table.cells(column.key), 10.0 ** (imported.money[column.key] - power)
        cells[column.key] = Cells(scaled(own.values, factor), own.unread)
    is_same = currency_named(imported.own_unit).name in ("", currency_named(currency).name)
    is_renamed = is_same and any(column.own_unit for column in told)
    return replace(
        imported,
        table=table.with_cells(cells),
        own_unit=currency if is_renamed else imported.own_unit,
        money={},
    )


def in_own_unit(item: Item, table: Table, own_unit: str) -> Table:
    """Rows that are to join an item's own, converted to its unit."""
    wanted = unit_named(item.own_unit()) or item.own_unit()
    factor = conversion(own_unit.casefold(), wanted.casefold()) if own_unit and wanted else 1.0
    if factor is None:
        raise refusal(
            "unknown_unit",
            _("The new rows are in {found}, and the table is in {unit}.").format(
                found=_(own_unit), unit=item.own_unit()
            ),
            _("Import them as a data set of their own, or convert them first."),
            item.place(),
        )
    cells = {column.key: table.cells(column.key) for column in table.columns if column.own_unit}
    return table.with_cells(
        {key: Cells(scaled(own.values, factor), own.unread) for key, own in cells.items()}
    )


def _has_tables(kind: type[Item]) -> bool:
    return any(isinstance(default, Table) for default in kind.__struct_defaults__)


def _freely_named(study: Study, items: Sequence[Item]) -> list[Item]:
    named: list[Item] = []
    for item in items:
        named.append(item.changed(name=study.put(*named).free_name(item.title, type(item))))
    return named
