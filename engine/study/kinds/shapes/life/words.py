"""The columns that tell an item that has failed from one that has not."""

import re

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import warning
from engine.study.kinds.shapes.life.marks import marked_states
from engine.study.kinds.shapes.life.vocabulary import (
    FAILED,
    SURVIVING,
    SUSPENDED,
    is_state,
    is_survivor,
)
from engine.tables.cells import choice_named
from engine.tables.options import OFF
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.meanings import ask_meaning
from engine.tables.recipe.rows import quoted
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import GROUPING, ask_unread
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.words import DASHES, folded, squashed, truths

_REMARKS = (
    r"remark|\bnot[ae]s?\b|comment|finding|reason|observa|motivo|bemerk|befund|grund|hinweis"
    r"|비고|사유|소견|내용|备注|備考"
)
_STATE = (
    r"stat(?:us|e|ut|o)\b|cens|outcome|result|event|fail|surviv|indicator|flag|\bdelta|δ|^[cdes]$"
    r"|condition|zustand|ergebnis|[ée]tat|estado|상태|여부|결과|구분|판정|状态|状態|結果"
)


class StateWords(Shape):
    """Survivors are never fitted as failures unseen."""

    def recognise(self, survey: Survey) -> None:
        if "state" in survey.positions and survey["state"].is_numbers:
            if not _are_codes(survey["state"]):
                survey.drop("state")  # "Censored" above times or counts
        elif survey.is_open("state") and not survey.has("installed"):
            said = set(map(folded, survey.options.words.get("state", ())))
            told = [one for one in survey.unread() if said & set(map(folded, one.words))]
            if told := sorted(told, key=lambda look: len(look.words)):
                survey.guess("state", told[0])

    def likeness(self, survey: Survey) -> int:
        if "state" in survey.positions and survey["state"].is_text:
            states = survey["state"].words
            return 2 if any(map(is_state, states)) else 0 if truths(states) else -4
        words = (squashed(word) for look in survey.looks for word in look.words[:10])
        return 2 * any(
            word in ("censored", "suspended", "suspension", "중도절단") for word in words
        )

    def prepare(self, records: Records) -> None:
        """With no column of states, the survivors may be told in another."""
        if records.options.steps.get("survivors") == OFF:
            return
        for key in ("time", "mode", "reason"):
            if key in records.raw and _lacks_states(records):
                (_states_from_signs if key == "time" else _states_from_words)(records, key)
        is_signed = "state" in records.raw and records.derived.get("state") == "time"
        may_be_marked = is_signed or ("time" in records.raw and _lacks_states(records))
        if may_be_marked and not records.questions:
            # A column that may hold the states is a better question than the colours beside it.
            full = (look for look in records.unread() if look.raw.filled.mean() > 0.5)
            by_format = is_signed or not any(map(_may_be_states, full))
            signed = records.raw["state"].codes == 1 if is_signed else None
            if states := marked_states(records, by_format, signed):
                records.raw["state"], records.derived["state"] = states, "time"
        if "group" in records.raw and _lacks_states(records):
            _states_from_words(records, "group")

    def check(self, records: Records) -> None:
        if _lacks_states(records):
            for look in filter(_may_be_states, records.unread()):
                ask_unread(records, look, _meanings_of(look, records))
            _warn_of_remarks(records)
        elif "removed" in records.raw and all(map(records.is_open, ("state", "reason"))):
            removed = np.flatnonzero(records.raw["removed"].filled)
            for look in records.unread():
                if any(map(is_survivor, look.raw.take(removed).texts)):
                    ask_unread(records, look, ["reason"])


def _warn_of_remarks(records: Records) -> None:
    """Remarks may tell of survivors in words that are not known."""
    for look in records.unread():
        if look.is_text and look.is_headed(_REMARKS):
            message = _("No column gives the states, so every row was read as a failure.")
            remedy = _("If this column tells of items that have not failed, read it as the reason.")
            records.warnings.append(
                warning("all_failed", message, remedy, records.place_of(look.position))
            )
            return


def _meanings_of(look: Look, records: Records) -> list[str]:
    if look.is_whole:
        is_count = look.numbers.max() > 1 and not look.is_headed(f"{SURVIVING}|stat")
        return ["state", "count"] if is_count else ["state"]
    # As modes, only the findings that may be a survivor's need an answer.
    return ["mode", "state"] if len(look.words) > 2 and records.is_open("mode") else ["state"]


def _states_from_signs(records: Records, key: str) -> None:
    """Books write a survivor's time as 1200+, and laboratories as >1200."""
    times = records.raw[key]
    survives = np.array(
        [t.endswith("+") or t.startswith((">", "≥")) for t in times.texts], dtype=bool
    )
    if survives.any():
        bare = [
            text.removesuffix("+").lstrip(">≥=").strip() if own else text
            for text, own in zip(times.texts, survives, strict=True)
        ]
        records.raw[key] = RawColumn(np.array(bare, dtype=object), times.codes)
        _set_states(records, key, survives, _("Read the times with + or > as suspended."))


def _states_from_words(records: Records, key: str) -> None:
    column, raw = records.kind.column("state"), records.raw[key]
    said = {folded(word): to for word, to in records.options.words.get("state", {}).items()}
    # One or two letters name a mode, as A, B and C do; and "In service" may name a group.
    is_sure = [key != "group" and len(word.encode()) > 2 for word in raw.texts]
    meanings = (said.get(folded(w), w * sure) for w, sure in zip(raw.texts, is_sure, strict=True))
    survives = np.array([choice_named(column, to) == "S" for to in meanings], dtype=bool)
    known = {*raw.texts[survives], *(word for word in raw.texts if folded(word) in said)}
    none = ("", "0", *DASHES) if key == "mode" and len(raw.texts) > 1 else ()
    doubtful = [
        (word, count)
        for word, count in Look(0, "", raw).commonest()
        if word not in known and (word in none or is_survivor(word))
    ]
    if doubtful:
        ask_meaning(records, key, column, doubtful, (FAILED, SUSPENDED))
    if survives.any():
        words = _("Read the rows whose “{header}” is {words} as suspended, the rest as failed.")
        survivors = listed(map(quoted, raw.texts[survives]))
        _set_states(
            records, key, survives, words.format(header=records.title(key), words=survivors)
        )
        if key == "mode":
            records.raw[key] = RawColumn(np.where(survives, "", raw.texts), raw.codes)


def _set_states(records: Records, source: str, survives: Bools, words: str) -> None:
    states = survives[records.raw[source].codes].astype(np.int64)
    records.raw["state"] = RawColumn(np.array(["F", "S"], dtype=object), states)
    records.derived["state"] = source
    records.guess(words, "survivors")


def _are_codes(look: Look) -> bool:
    """A total or a slip among the flags is not enough to make them counts."""
    is_other = np.array([text not in ("", "0", "1") for text in look.raw.texts])[look.raw.codes]
    if (
        is_other.sum() < 2
        or is_other.mean() < 0.3
        or (len(look.numbers) < 3 and look.numbers.max() < 3)
    ):
        return True
    return len(look.numbers) <= 4 and look.is_headed("stat|code|type|censor$|censoring|상태")


def _lacks_states(records: Records) -> bool:
    others = ("installed", "upper", "suspension_time", "suspension_count")
    return records.is_open("state") and not any(key in records.raw for key in others)


def _may_be_states(look: Look) -> bool:
    if any(map(is_survivor, look.words)):
        return True
    if not 2 <= len(look.raw.texts) <= 4:
        return False
    if look.is_numbers and look.is_headed("fail|susp|censored") and look.numbers.max() > 2:
        return False  # counts or times, which have questions of their own
    if look.is_headed(_STATE):
        return True
    # Two values, in any language, under a header that names no group.
    if len(look.raw.texts) > 2 or look.is_headed(GROUPING) or not look.repeats:
        return False
    if look.is_numbers:
        return bool(np.isin(look.numbers, (-1, 0, 1, 2)).all())
    return not any(re.search(r"\d|\b[ab]\b", folded(word)) for word in look.words)
