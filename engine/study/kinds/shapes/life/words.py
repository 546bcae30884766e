"""Words for an item that has failed and for one that has not, and the columns that hold them."""

import re

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.tables.cells import choice_named
from engine.tables.columns import Choice
from engine.tables.options import OFF
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.meanings import ask_meaning
from engine.tables.recipe.rows import quoted
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import GROUPING, ask_unread
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.words import DASHES, folded, squashed, truths

FAILED = Choice(
    "F",
    N_("Failed"),
    (
        *("failure", "fail", "exact", "uncensored", "not censored", "broken", "dead", "died"),
        *("고장", "고장발생", "파손", "ausgefallen", "ausfall", "défaillant", "défaillance"),
        *("panne", "falla", "fallo", "falha", "guasto", "故障", "失效", "отказ"),
    ),
)
SUSPENDED = Choice(
    "S",
    N_("Suspended"),
    (
        *("suspension", "censored", "right censored", "running", "survived", "C", "susp"),
        *("still running", "in service", "operating", "가동중", "정상", "운전중", "중도절단"),
        *("right", "survivor", "surviving", "unfailed", "not failed", "non failed", "no failure"),
        *("did not fail", "runout", "alive", "working", "intact", "in use", "still in service"),
        *("사용중", "미고장", "고장없음", "관측중단", "생존", "zensiert", "in betrieb", "intakt"),
        *("kein ausfall", "censuré", "suspendu", "en service", "censurado", "suspendido"),
        *("en servicio", "suspenso", "censurato", "打切り", "打ち切り", "稼働中", "删失", "截尾"),
    ),
)
INTERVAL = Choice("I", N_("Interval"), ("interval censored", "구간"))

_SURVIVORS = {squashed(word) for word in SUSPENDED.spellings if len(word) > 1} - {"right"}
_SURVIVOR = re.compile(
    r"cens[ou]r|zensi|surviv|\bstill\b|unfail|\b(?:not?|non|never|without)"
    r"\W+(?:\w+ )?(?:fail|fault)"
    r"|^(?:ok|okay|good|none|nil|n/?a|fine|healthy|active)$|\bsuspended|end of (?:test|study)"
    r"|preventi|\bplanned|scheduled|removed|retired|^없음$|양호|이상 ?없|예방|계획"
    r"|운전 ?중|사용 ?중|läuft|未故障|正常"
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
            return 2 if any(map(_is_state, states)) else 0 if truths(states) else -4
        words = (squashed(word) for look in survey.looks for word in look.words[:10])
        return 2 * any(
            word in ("censored", "suspended", "suspension", "중도절단") for word in words
        )

    def prepare(self, records: Records) -> None:
        """With no column of states, the survivors may be told in another."""
        if records.options.steps.get("survivors") == OFF:
            return
        for key in ("time", "mode", "reason", "group"):
            if key in records.raw and _lacks_states(records):
                (_states_from_marks if key == "time" else _states_from_words)(records, key)

    def check(self, records: Records) -> None:
        if _lacks_states(records):
            for look in filter(_may_be_states, records.unread()):
                ask_unread(records, look, ["state", "count"] if look.is_whole else ["state"])


def _states_from_marks(records: Records, key: str) -> None:
    """Books write a survivor's time as 1200+."""
    times = records.raw[key]
    survives = np.array([text.endswith("+") for text in times.texts], dtype=bool)
    if survives.any():
        bare = [
            text.removesuffix("+").strip() if own else text
            for text, own in zip(times.texts, survives, strict=True)
        ]
        records.raw[key] = RawColumn(np.array(bare, dtype=object), times.codes)
        _set_states(records, key, survives, _("Read the times that end in + as suspended."))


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
        if word not in known and (word in none or _is_survivor(word))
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


def _is_survivor(word: str) -> bool:
    return squashed(word) in _SURVIVORS or bool(_SURVIVOR.search(folded(word)))


def _is_state(word: str) -> bool:
    known = (own for one in (FAILED, SUSPENDED) for own in (one.value, one.label, *one.spellings))
    return squashed(word) in map(squashed, known)


def _lacks_states(records: Records) -> bool:
    others = ("installed", "upper", "suspension_time", "suspension_count")
    return records.is_open("state") and not any(key in records.raw for key in others)


def _may_be_states(look: Look) -> bool:
    if any(map(_is_survivor, look.words)):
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
