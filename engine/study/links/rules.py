"""What an item declares about a table of its own that a link may feed."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Rules:
    names: tuple[str, ...]  # the columns by which a row is known
    figures: tuple[str, ...]  # those that are withheld while the source has errors
    gives_way: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # to the user's in these
    link: str = ""  # a column with the id of a fed item, which tells whose row it is
    optional_links: tuple[str, ...] = ()  # columns left blank once the item they name is deleted
    foreign: Collection[str] = ()  # ids of the items that other sources feed
