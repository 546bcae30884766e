"""The names that the program made, in the language of a report."""

import re
from collections.abc import Iterator, Mapping

from engine.core.i18n import _, in_every_language, language, speaking
from engine.core.problems import InputError
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.markov import MarkovModel
from engine.study.links.feed import Links
from engine.study.links.supply import Supply, supplier_of
from engine.study.model import DataSet, Item, Study
from engine.tables.columns import CellType


def with_names_translated(study: Study) -> Study:
    """For reading only. A name that the user typed or changed stays as it is."""
    names: dict[str, dict[str, str]] = {}
    for links in study.all(Links):
        for item, made, translated in _made_names(study, links):
            if made != translated:
                names.setdefault(item, {})[made] = translated
    for plan in study.all(MaintenancePlan):
        todays = in_every_language("Today's") - {_("Today's")}
        names.setdefault(plan.id, {}).update(dict.fromkeys(todays, _("Today's")))
    items = tuple(_renamed(item, names.get(item.id, {})) for item in study.items)
    return study if items == study.items else study.changed(items=items)


def _made_names(study: Study, links: Links) -> Iterator[tuple[str, str, str]]:
    """The item, a name in it as it was made, and as it would be made now."""
    source = study.find(DataSet, links.source_id)
    if source is None or links.language == language():
        return

    def supplied(code: str) -> Supply:
        with speaking(code):
            return supplier_of(source).supply(study, source, code)

    try:
        old, new = supplied(links.language), supplied(language())
    except InputError:
        return
    fresh = {**new.data_sets, **new.blanks}
    for made in (*old.data_sets.values(), *old.blanks.values()):
        yield made.id, made.name, fresh.get(made.id, made).name
    for place, rows in old.tables.items():
        for key, cells in rows.items():
            for column, value in new.tables[place].get(key, {}).items():
                yield place[0], cells.get(column, value).text, value.text


def _renamed(item: Item, names: Mapping[str, str]) -> Item:
    """In all its tables alike, since their rows find each other by name."""
    changes: dict[str, object] = {}
    if (name := names.get(item.name) or _default_name(item)) != item.name:
        changes["name"] = name
    for field, table in item.tables().items() if not isinstance(item, DataSet) else ():
        for key in (one.key for one in table.columns if one.type is CellType.TEXT):
            if names.keys() & set(texts := table.texts(key)):
                table = changes[field] = table.with_values(**{key: map(names.get, texts, texts)})
    if isinstance(item, MarkovModel) and changes:
        places = (one.changed(state=names.get(one.state, one.state)) for one in item.layout)
        changes["layout"] = tuple(places)
    return item.changed(**changes) if changes else item


def _default_name(item: Item) -> str:
    """Life data 2 as 수명 데이터 2."""
    stem = re.sub(r" \d+$", "", item.name)
    is_default = stem in in_every_language(item.noun)
    return _(item.noun) + item.name.removeprefix(stem) if is_default else item.name
