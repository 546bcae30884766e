"""What a deletion leaves without its source."""

from typing import Any

import msgspec

from engine.study.links.feed import links_from
from engine.study.model import Feed, Item, Study
from engine.tables.table import Table


def cut_off(before: Study, after: Study, deleted: Item) -> list[Item]:
    """The items of `after` that still link to the deleted one, or that it fed."""
    links = links_from(before, deleted.id)
    fed = {*links.following, *(one.item for one in links.fed)} if links else set()
    own = (item for item in after.items if not isinstance(item, Feed))
    return [item for item in own if item.id in fed or _names(item, deleted.id)]


def _names(value: Any, item_id: str) -> bool:
    if isinstance(value, Table):
        links = (one.key for one in value.columns if one.links_to)
        return any(item_id in value.cells(key).categories[0] for key in links)
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.astuple(value)
    if isinstance(value, tuple):
        return any(_names(one, item_id) for one in value)
    return isinstance(value, str) and value == item_id
