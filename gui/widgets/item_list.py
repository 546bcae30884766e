"""The study's items of some kinds, to choose, add, rename, copy and delete."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QTreeWidget, QTreeWidgetItem

from engine.core.i18n import _
from engine.study.links.feed import Links
from engine.study.model import DataSet, Item, new_id
from gui.context import Context
from gui.widgets.basics import (
    Bound,
    Offer,
    action,
    column,
    fill,
    label,
    literal,
    row,
    tip,
    tool_button,
)

ID = Qt.ItemDataRole.UserRole


def add_item(context: Context, item: Item) -> None:
    """Add it under a name that is free, and select it."""
    named = item.changed(name=context.study.free_name(item.title))
    context.selected = named.id
    context.document.put(named, _("Add {name}").format(name=named.name))


class ItemList(Bound):
    """`additions` fill the Add button's menu. Pass `current` to forms and grids as subject.

    Items that were built from a data set fold under its name, whether or not it is listed itself.
    """

    def __init__(
        self,
        context: Context,
        title: str,
        kinds: tuple[type[Item], ...],
        additions: Callable[[], Sequence[Offer]],
    ) -> None:
        super().__init__(context)
        self._kinds, self._additions = kinds, additions
        self._current = ""
        self._outline: dict[str, list[str]] = {}
        self.entries: dict[str, QTreeWidgetItem] = {}  # by id
        self.list = QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setIndentation(14)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.currentItemChanged.connect(self._chosen)
        self.list.itemChanged.connect(self._renamed)
        copy = action(self.list, _("Duplicate"), self.duplicate, icon_name="copy")
        delete = action(self.list, _("Delete"), self.delete, "Del", "delete")
        rename = action(self.list, _("Rename"), self._start_renaming, "F2")
        self.list.addActions([rename, copy, delete])
        add = tool_button(action(self, _("Add"), lambda: None, icon_name="add"), with_text=True)
        self.add_menu = QMenu(add, toolTipsVisible=True)
        self.add_menu.aboutToShow.connect(self._list_additions)
        add.setMenu(self.add_menu)
        add.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        heading = label(title, bold=True)
        tools = row(heading, add, tool_button(copy), tool_button(delete), grow=heading)
        fill(self, column(tools, self.list, grow=self.list))

    def items(self) -> list[Item]:
        return [item for item in self.context.study.items if isinstance(item, self._kinds)]

    def current(self) -> Any:
        """The item last selected anywhere, if it is listed here; else the last one chosen here."""
        by_id = {item.id: item for item in self.items()}
        wanted = (self.context.selected, self._current, *by_id)
        self._current = next((item_id for item_id in wanted if item_id in by_id), "")
        return by_id.get(self._current)

    def refresh(self) -> None:
        items, current = self.items(), self.current()
        self.list.blockSignals(True)
        if list((outline := self._outline_of(items)).items()) != list(self._outline.items()):
            self._outline = outline
            self._lay_out()
        every, listed = {item.id: item for item in self.context.study.items}, set(map(id, items))
        chosen = Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
        for key, entry in self.entries.items():
            item = every[key]
            entry.setData(0, ID, key)
            entry.setText(0, item.title)
            entry.setToolTip(0, tip(f"{item.title}\n{_(item.noun)}"))
            flags = chosen if id(item) in listed else Qt.ItemFlag.NoItemFlags
            entry.setFlags(flags | Qt.ItemFlag.ItemIsEnabled)
        if current and not (entry := self.entries[current.id]).isSelected():
            self.list.setCurrentItem(entry)
            self.list.scrollToItem(entry)  # which unfolds what holds it
        self.list.blockSignals(False)

    def duplicate(self) -> None:
        if item := self.current():
            add_item(self.context, item.changed(id=new_id()))

    def delete(self) -> None:
        if item := self.current():
            step = _("Delete {name}").format(name=item.title)
            self.context.document.edit(self.context.study.without(item.id), step)

    def _chosen(self, entry: QTreeWidgetItem | None) -> None:
        if entry and entry.flags() & Qt.ItemFlag.ItemIsSelectable:
            self.context.select(entry.data(0, ID))
        elif entry:
            entry.setExpanded(True)

    def _outline_of(self, items: Sequence[Item]) -> dict[str, list[str]]:
        """The ids at the top, each with the ids under it."""
        study = self.context.study
        every = {item.id for item in study.items}
        sources = {
            made: links.source_id
            for links in study.all(Links)
            for made in links.following
            if links.source_id in every
        }
        outline: dict[str, list[str]] = {}
        for item in items:
            if isinstance(item, DataSet) and item.id in sources:
                outline.setdefault(sources[item.id], []).append(item.id)
            else:
                outline.setdefault(item.id, [])
        return outline

    def _lay_out(self) -> None:
        unfolded = {key for key, entry in self.entries.items() if entry.isExpanded()}
        self.list.clear()
        self.entries = {}
        for top, under in self._outline.items():
            self.entries[top] = QTreeWidgetItem(self.list)
            self.entries |= {key: QTreeWidgetItem(self.entries[top]) for key in under}
            self.entries[top].setExpanded(top in unfolded)
        self.list.setRootIsDecorated(any(self._outline.values()))

    def _start_renaming(self) -> None:
        if item := self.current():
            self.list.editItem(self.entries[item.id])

    def _renamed(self, entry: QTreeWidgetItem) -> None:
        study, name = self.context.study, entry.text(0).strip()
        item = study.find(Item, entry.data(0, ID))
        if item and name:
            free = study.without(item.id).free_name(name, type(item))
            self.context.document.put(item.changed(name=free), _("Rename"))
        self.refresh()

    def _list_additions(self) -> None:
        self.add_menu.clear()
        for offer in self._additions():
            entry = action(self.add_menu, literal(offer.text), offer.act)
            entry.setToolTip(tip(offer.detail))
            self.add_menu.addAction(entry)
