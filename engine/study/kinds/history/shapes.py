"""Exports that name an asset in several columns, or give costs in parts or in thousands."""

import re
from collections.abc import Set

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.options import OFF
from engine.tables.read_words import filled_if_merged
from engine.tables.recipe import REVISIONS, VOID_ROWS, Shape, Suspect
from engine.tables.recipe.combining import tells_apart
from engine.tables.recipe.looks import Survey
from engine.tables.records import Records
from engine.tables.sheet import RawColumn, joined

_CREDIT = re.compile(r"^(?:\([$€£¥₩]?(\d[^()-]*)\)|(\d[^()-]*?) ?-)$")


class Recurrences(Shape):
    """Ages at repeated events look like life records, but each item's last row says “end”."""

    def likeness(self, survey: Survey) -> int:
        if not (survey.has("asset") and "type" in survey.positions):
            return 0
        return 3 * ("end" in map(str.casefold, survey["type"].words))


class Subtotals(Shape):
    """SAP lists put sums among the orders, with nothing but amounts and a star."""

    def prepare(self, records: Records) -> None:
        keys = records.raw.keys() & {"asset", "location", "date", "age", "type"}
        if len(keys) < 2 or records.options.steps.get("subtotals") == OFF:
            return
        is_order = np.any([records.raw[key].filled for key in keys], axis=0)
        if not is_order.all():
            words = _("Leave out the rows with no asset, date or type, as sums: {rows}.")
            records.guess(words.format(rows=records.listed_rows(~is_order)), "subtotals")
            records.take(np.flatnonzero(is_order))


class AssetNames(Shape):
    """“Mill A” of two units is two assets, and an order with no equipment is on its location."""

    columns = (
        Column(
            "asset_name",
            N_("Asset description"),
            CellType.TEXT,
            spellings=(
                *("description of technical object", "technical object description", "eqktx"),
                *("equipment description", "description of equipment", "equipment desc"),
                *("asset desc", "asset name", "equipment name", "tag description"),
                *("설비명", "설비명칭", "설비내역", "기술오브젝트내역", "기기명", "자산명"),
            ),
        ),
        Column(
            "location",
            N_("Functional location"),
            CellType.TEXT,
            spellings=("functional loc", "tplnr", "location", "기능위치", "설치위치"),
        ),
        Column(
            "unit",
            N_("Unit"),
            CellType.TEXT,
            spellings=("unit no", "unit name", "block", "호기", "발전기"),
        ),
        Column(
            "station",
            N_("Station"),
            CellType.TEXT,
            spellings=(
                "plant",
                "site",
                "siteid",
                "maintenance plant",
                "발전소",
                "사업소",
                "플랜트",
            ),
        ),
    )

    def supplies(self, keys: Set[str]) -> Set[str]:
        return {"asset"} if keys & {"location", "asset_name"} else set()

    def prepare(self, records: Records) -> None:
        if "asset" in records.cells:
            return
        for key in ("location", "asset_name"):
            asset, other = records.raw.get("asset"), records.raw.get(key)
            if other and not (asset and asset.filled.all()):
                records.raw["asset"] = _either(asset, other) if asset else other
                words = _("Take the asset from “{header}” where none is named.")
                records.tell_derived(words.format(header=records.title(key)), key)
        for key in ("unit", "station"):
            if key in records.raw and "asset" in records.raw:
                owner = filled_if_merged(records.raw[key])
                if tells_apart(owner, records.raw["asset"]):
                    records.raw["asset"] = joined([owner, records.raw["asset"]])
                    words = _("Put “{header}” before the asset's name, which it tells apart.")
                    records.tell_derived(words.format(header=records.title(key)), key)
        if name := records.raw.get("asset_name"):
            asset = records.raw["asset"]
            records.raw["asset"] = described = _described(asset, name)
            if set(described.texts) != set(asset.texts):
                words = _("Put “{header}” after the asset's number.")
                records.tell_derived(words.format(header=records.title("asset_name")), "asset_name")


class Costs(Shape):
    columns = tuple(
        Column(
            key,
            label,
            spellings=(*(f"{lead}{word} cost" for lead in ("actual ", "") for word in words), *own),
            is_money=True,
        )
        for key, label, words, own in (
            (
                "labour_cost",
                N_("Labour cost"),
                ("labor", "labour"),
                ("actlabcost", "노무비", "인건비"),
            ),
            (
                "material_cost",
                N_("Material cost"),
                ("material", "parts"),
                ("actmatcost", "자재비", "재료비"),
            ),
            (
                "service_cost",
                N_("Service cost"),
                ("service", "contractor"),
                ("actservcost", "외주비", "용역비"),
            ),
            ("tool_cost", N_("Tool cost"), ("tool", "other"), ("acttoolcost", "경비")),
        )
    )

    def prepare(self, records: Records) -> None:
        """SAP writes a credit as 50.00-, and accountants as (50.00)."""
        for key in records.raw.keys() & {"cost", *(column.key for column in self.columns)}:
            raw = records.raw[key]
            texts = [
                _CREDIT.sub(r"-\1\2", text) if text.endswith(("-", ")")) else text
                for text in raw.texts.tolist()
            ]
            records.raw[key] = RawColumn(np.array(texts, object), raw.codes)

    def derive(self, records: Records) -> None:
        keys = [column.key for column in self.columns if column.key in records.cells]
        if keys and "cost" not in records.cells:
            records.cells["cost"] = _total([records.cells[key] for key in keys])
            if records.money.keys() & keys:
                records.money["cost"] = 0
            words = _("Add up the cost from {headers}.")
            headers = listed(f"“{records.title(key)}”" for key in keys)
            records.tell_derived(words.format(headers=headers), keys[0], "cost")


ORDER_SHAPES = (
    Recurrences(),
    Subtotals(),
    AssetNames(),
    Costs(),
    VOID_ROWS,
    REVISIONS,
    Suspect(("cost",), r"cost|amount|kosten|비용|원가|금액|공사비"),
    Suspect(("downtime",), r"down ?time|breakdown|outage|정지|고장시간"),
)


def _either(first: RawColumn, second: RawColumn) -> RawColumn:
    codes = np.where(first.filled, first.codes, second.codes + len(first.texts))
    used, codes = np.unique(codes, return_inverse=True)
    return RawColumn(np.r_[first.texts, second.texts][used], codes)


def _described(asset: RawColumn, name: RawColumn) -> RawColumn:
    """A number takes its commonest description, so that a renamed asset stays one.

    A mere word, such as Pump, may be a kind of equipment, so there a row's own description counts.
    """
    size = len(name.texts)
    pairs, codes, counts = np.unique(
        asset.codes.astype(np.int64) * size + name.codes, return_inverse=True, return_counts=True
    )
    both = list(zip(asset.texts[pairs // size], name.texts[pairs % size], strict=True))
    usual = dict(both[at] for at in np.argsort(counts, kind="stable") if both[at][1])

    def described(own: str, said: str) -> str:
        said = said if said and not re.search(r"\d", own) else usual.get(own, "")
        if said in own:
            return own
        return said if own in said.split() else f"{own} {said}"

    texts, same = np.unique(
        np.array([described(*one) for one in both], object), return_inverse=True
    )
    return RawColumn(texts, same[codes])


def _total(parts: list[Cells]) -> Cells:
    """A part that is no number makes the total none, and keeps its text for mending."""
    total = np.nansum([part.values for part in parts], axis=0)
    total[np.all([part.is_blank for part in parts], axis=0)] = np.nan
    unread = np.full(len(total), "", object)
    for part in parts:
        if part.unread is not None:
            total[part.is_unread], unread[part.is_unread] = np.nan, part.unread[part.is_unread]
    return Cells(total, unread if unread.any() else None)
