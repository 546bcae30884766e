"""Outage logs that size a derating in per cent, or under headers that are not known."""

import numpy as np

from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.options import Question, either, option
from engine.tables.recipe.combining import tells_apart
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import ask_unread
from engine.tables.records import Records

_POWER = (
    r"\b[mk]w\b|availab|derat|curtail|reduc|remain|leistung|puissance|potencia|capac|출력|감발|가용"
    r"|용량|出力"
)
_RATED = (
    r"install|instalad|\brated|rating|nominal|nameplate|capac.*max|max.*capac|nenn|engpass"
    r"|(?:brutto|netto|block)leistung|정격|설비용량|定格|额定"
)
_LOST = (
    r"\blos[st]|unavail|minderung|einschränk|nicht ?verfügbar"
    r"|p[eé]rdida|indisponib|no disponib|손실"
)
_DERATING = r"^\W*(?:derate|derating|curtailment|(?:load|capacity) reduction|감발[율률]?)\W*$"
_LEFT = r"availab|remain|\b(?:to|after)\b|verfügbar|disponib|가용|가능|후"
_PERCENT = r"%|per ?cent|\bpct\b|prozent|porcent|[율률]"
_SIZES = {"lost_mw": "lost_percent", "available_mw": "available_percent"}


class Deratings(Shape):
    columns = tuple(
        Column(key, label, tooltip=N_("In per cent of the unit's capacity."), unit="%")
        for key, label in (
            ("lost_percent", N_("Share lost")),
            ("available_percent", N_("Share available")),
        )
    )

    def recognise(self, survey: Survey) -> None:
        for mw, share in _SIZES.items():
            if share in survey.positions and not _is_share(survey[share]):
                survey.move(share, mw)  # a bare "Lost" is in MW
                survey.drop(share)
            is_share = mw in survey.positions and _is_share(survey[mw])
            if is_share and mw not in survey.options.units and share not in survey.positions:
                survey.positions[share] = survey.positions.pop(mw)
        if any(map(survey.has, _SIZES)):
            survey.drop(*_SIZES.values())
        elif all(map(survey.is_open, _SIZES.values())):
            shares = (look for look in survey.unread() if look.is_numbers and _is_share(look))
            if len(found := [look for look in shares if look.is_headed(_DERATING)]) == 1:
                survey.guess("lost_percent", found[0])

    def derive(self, records: Records) -> None:
        for mw, key in _SIZES.items():
            if (share := records.cells.get(key)) is None:
                continue
            capacity = _capacities(records)
            is_full = share.values == (100 if mw == "lost_mw" else 0)
            if (np.isnan(capacity) & ~np.isnan(share.values) & ~is_full).any():
                _ask_for_capacity(records, key)
            elif 0 < np.nanmax(share.values, initial=0) <= 1 and not _is_marked(records, key):
                _ask_if_fractions(records, key)
            records.cells[mw] = Cells(np.round(share.values * capacity / 100, 9), share.unread)
            words = _("Take “{name}” as “{header}” of the unit's capacity.")
            name = _(records.kind.column(mw).label)
            records.tell_derived(words.format(name=name, header=records.title(key)), key, mw)

    def check(self, records: Records) -> None:
        is_unsized = all(map(records.is_open, (*_SIZES, *_SIZES.values())))
        for look in records.unread():
            if not look.is_numbers or look.is_headed(r"[mkg]wh"):
                continue
            is_power = look.is_headed(_POWER)
            if _is_share(look):
                if is_unsized and (is_power or look.is_headed(rf"{_LOST}|load|last|carga|부하")):
                    ask_unread(records, look, [_SIZES[key] for key in _sizes_for(look)])
            elif look.is_headed(_RATED):
                if is_power and records.is_open("capacity_mw"):
                    ask_unread(records, look, ["capacity_mw"])
            elif is_power and is_unsized:
                is_told = look.is_headed(f"{_LOST}|{_LEFT}|derat|curtail|reduc|감발")
                may_be_rating = records.is_open("capacity_mw") and _is_one_a_unit(look, records)
                rating = ["capacity_mw"] * (may_be_rating and not is_told)
                ask_unread(records, look, rating + _sizes_for(look))


def _is_share(look: Look) -> bool:
    return look.is_headed(_PERCENT) or any(word.endswith("%") for word in look.words)


def _is_marked(records: Records, key: str) -> bool:
    return (
        key in records.options.units
        or key not in records.raw
        or "%" in "".join(records.raw[key].texts)
    )


def _sizes_for(look: Look) -> list[str]:
    """Both, unless the header is plain: "Derated capacity" is used for either."""
    is_lost = look.is_headed(_LOST) and not look.is_headed(r"after|후")
    if is_lost or look.is_headed(_LEFT):
        return ["lost_mw" if is_lost else "available_mw"]
    return ["available_mw", "lost_mw"]


def _is_one_a_unit(look: Look, records: Records) -> bool:
    unit = records.raw.get("unit")
    return not tells_apart(look.raw, unit) if unit else len(look.words) == 1


def _capacities(records: Records) -> np.ndarray:
    """Each row's own, or else one that its unit has in another row."""
    if "capacity_mw" not in records.cells:
        return np.full(len(records.rows), np.nan)
    own, unit = records.cells["capacity_mw"].values, records.cells["unit"].categories[1]
    of_unit = np.full(unit.max(initial=0) + 1, np.nan)
    of_unit[unit[~np.isnan(own)]] = own[~np.isnan(own)]
    return np.where(np.isnan(own), of_unit[unit], own)


def _ask_for_capacity(records: Records, key: str) -> None:
    rated = (one for one in records.unread() if one.is_numbers and one.is_headed(_RATED))
    if records.is_open("capacity_mw") and (look := next(rated, None)):
        ask_unread(records, look, ["capacity_mw"])
        return
    message = _("A share of a unit needs the unit's capacity.")
    asks = _("Enter the capacity in one of the unit's rows.")
    constant = _("If it is the same in every row, use {option}.")
    remedy = f"{asks} " + constant.format(option=option("--set", "capacity_mw", "VALUE"))
    problem = Problem("missing_column", message, remedy, records.place(key))
    records.questions.append(Question(problem, asks=asks, constant="capacity_mw"))


def _ask_if_fractions(records: Records, key: str) -> None:
    units = ("0 to 1", "%")
    remedy = _("Say what they are, with {options}.").format(
        options=either(option("--column-unit", key, unit) for unit in units)
    )
    message = _("No share is above 1, so 0.5 may be a half, or half a per cent.")
    records.ask(
        Problem("unknown_unit", message, remedy, records.place(key)),
        ((_(unit), records.options.with_unit(key, unit)) for unit in units),
    )
