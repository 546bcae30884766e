"""The fed values that the user has typed over."""

from dataclasses import dataclass

from engine.core.problems import Place
from engine.study.labels import with_labels
from engine.study.links.feed import Links, rules_for
from engine.study.links.rows import locate
from engine.study.model import Study


@dataclass(frozen=True)
class Override:
    place: Place
    row_name: str
    derived: str
    typed: str


def overrides(study: Study, links: Links) -> list[Override]:
    found, items = [], {item.id: item for item in study.items}
    for fed in links.fed:
        if (item := items.get(fed.item)) is None:
            continue
        table, rules = item.tables()[fed.field], rules_for(study, links, item, fed.field)
        places, shown = locate(table, fed.rows, rules), with_labels(study, item, table)
        home = table.at_home(item.located(table).place())
        among_used = table.used_rows().cumsum() - 1
        for row in fed.rows:
            for column, text in row.cells if row.key in places else ():
                at = places[row.key]
                if text and column not in rules.names and table.text(at, column) != text:
                    name = " → ".join(table.text(at, key) for key in rules.names)
                    derived = item.choices(study, table.column(column)).get(text, text)
                    place = home.place(among_used[at], column)
                    found.append(Override(place, name, derived, shown.text(at, column)))
    return found
