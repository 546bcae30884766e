"""Unread columns that could change the answer. Each is a question."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.tables.options import OFF, Question, either, option
from engine.tables.recipe.looks import Look
from engine.tables.recipe.revisions import deletions, record_codes, superseded
from engine.tables.recipe.shapes import Shape
from engine.tables.words import folded, truths

if TYPE_CHECKING:
    from engine.tables.records import Records

# Headers of columns that sort records into groups, or tell them apart.
GROUPING = (
    r"\b(?:id|no|nr|#|tag|code|name|plant|site|station|area|zone|region|line|lot|sheet|batch|shift"
    r"|year|unit|group|type|model|make|maker|vendor|supplier|manufacturer|brand|material|design|size"
    r"|location|position|side|stage|class|serial|row|index|item|part|bus|node|priority|crew|month"
    r"|pump|asset|equipment|component|system|operator|notes?|remarks?|comments?|description)\b"
    r"|호기|번호|순번|연번|제작|제조|업체|위치|종류|형식|모델|재질|비고|발전소|연도|년도|설비|부품"
)
_COUNT = (
    r"count(?!r|y|er)|\bnumber of|^n(?:um)?\b|^(?:no|num|#)\.? ?of\b|\bn ?units|\bunits\b|\bqty"
    r"|quantit|\bpcs\b|\bfreq|how many|anzahl|menge|stück|nombre de|cantidad|aantal|antal"
    r"|количеств|(?:대|개|건|횟|기|본|도|갯)수|수량|台数|个数|個数|数量|件数"
)
_SOME_OF_THEM = r"surviv|suspen|censor|at risk|überleb|sobreviv|생존|중도절단"
_APPROVAL = (  # and not who gave it, or its number
    r"(?:approv(?:al|ed)|authori[sz](?:ed|ation)|genehmig(?:t|ung)|freigabe|freigegeben"
    r"|aproba(?:d[oa]|ción)|autoriza(?:d[oa]|ción)|승인|결재)"
    r"(?: ?(?:여부|결과|구분))?\W*(?:y/n\W*)?$"
)
_STATUS = rf"status|\bstate\b|statut|estado|stato|zustand|상태|진행|状态|状態|{_APPROVAL}"
_CARRIED_OUT = (
    rf"{_APPROVAL}|^(?:executed|performed|carried out|valid)|durchgeführt|[시실][행시] ?여부"
)
_VOID = re.compile(
    r"cancel|^can$|dismiss|withdr[ae]w|supersed|\bvoid|reject|delet|revok|obsolete|duplicate"
    r"|^inactive$|\b(?:dlfl|ncmp|dlt|lövm|lökz|niau)\b"
    r"|^draft$|storn|zurückgezogen|annul|anulad|취소|철회|반려|삭제|무효|取消|作废|中止"
    r"|postpon|deferred|rescheduled|declined|denied|refused|^on hold$|called off|unapproved"
    r"|^not (?:approved|done|executed|performed|taken|required|carried out)|^(?:requested|wappr)$"
    r"|abgelehnt|abgesagt|verschoben|zurückgestellt|gelöscht|nicht (?:genehmigt|durchgeführt)"
    r"|aplazad|pospuest|rechazad|denegad|reprogramad|no (?:aprobad|ejecutad|realizad)|adiad"
    r"|rejet[ée]|refusé|reporté|rinviat|respint|^(?:작업|정비|일정)? ?연기됨?$|보류|순연|기각|부결"
    r"|[미불]승인|미[실시][시행]|延期|却下|驳回"
)
_CALLED_OFF = re.compile(
    r"cancel|postponed|not take place|entered in error|duplicate of|storniert|abgesagt|verschoben"
    r"|anulad|aplazad|취소|미시행|오입력"
)
_RETIRED = re.compile(
    r"retired|decommis|mothball|demolish|cancel|proposed|stillgelegt|폐지|휴지|철거"
)
_IN_FORCE = re.compile(
    r"^(?:open|closed?|active|comp|clsd|teco|done|ok|new|in ?pro?g|on ?going|final|approved|ended"
    r"|complete|finished|resolved|confirmed|verified|released)|완료|진행|종결|종료|승인|확정|복구"
    r"|^(?:genehmigt|freigegeben|abgeschlossen|erledigt|offen|(?:aprob|cerr|termin|finaliz)ad[oa])"
)
_REVISION = r"\brev(?:ision)?\b|\bversion\b|\bver\b|révision|versión|개정|수정차수|버전|版"
_NUMBER = r"id\b|\bno\b|\bnr\b|number|\bref|message|번호|番号|编号"
_MOST_STATUSES = 12
_MOST_REMARKS = 20_000
_LONGEST_REVISION = 6  # such as Rev 10


def ask_unread(
    records: "Records", look: Look, keys: Sequence[str], clock_of: Sequence[str] = ()
) -> None:
    """Whether an unread column is one of `keys`, or the time of day of one of the dates."""
    options, layout = records.options, records.layout
    header = layout.reference(look.position)
    meanings, ways, answers = [], [], []
    for key in clock_of:
        day, name = layout.reference(layout.positions[key]), _(records.kind.column(key).label)
        meanings.append(_("the time of day of “{name}”").format(name=name))
        ways.append(option("--column", key, f"{day}+{header}"))
        answers.append(
            (_("Join it to “{name}”").format(name=name), options.with_column(key, (day, header)))
        )
    for key in keys:
        name = _(records.kind.column(key).label)
        meanings.append(f"“{name}”")
        ways.append(option("--column", key, header))
        answers.append(
            (_("Read it as “{name}”").format(name=name), options.with_column(key, header))
        )
    message = _("This column is not read, but it could be {meanings}. It holds {values}.").format(
        meanings=either(meanings), values=_some(look)
    )
    remedy = _("Read it with {reading}, or leave it out with {leaving}.").format(
        reading=either(ways), leaving=option("--ignore", header)
    )
    answers.append((_("Leave it out"), options.ignoring(header)))
    problem = Problem("unread_column", message, remedy, records.place_of(look.position))
    records.questions.append(Question(problem, answers, _("What is it?"), look.position))


def ask_which_rows(records: "Records", look: Look, void: Sequence[str] = ()) -> None:
    """By the values of an unread column, of which those in `void` seem not to count."""
    words = [word for word, _count in look.commonest() if word]
    options, header = records.options, records.layout.reference(look.position)
    answers = [
        (_("Keep only “{value}”").format(value=word), options.with_filter(header, [word]))
        for word in words
        if word not in void
    ][:4]
    choosing = either(option("--keep", header, word) for word in words[:4])
    if void:
        skip = _("Skip {values}").format(
            values=listed(f"“{word}”" if word else _("empty") for word in void)
        )
        answers.insert(0, (skip, options.with_filter(header, void, keep=False)))
        choosing = " ".join(option("--skip", header, word) for word in void)
    answers.append((_("All rows count"), options.ignoring(header)))
    message = _("This column is not read, and it may mark rows that do not count: {values}.")
    problem = Problem(
        "unread_column",
        message.format(values=_some(look)),
        _choose_or_ignore(choosing, header),
        records.place_of(look.position),
    )
    records.questions.append(Question(problem, answers, _("Which rows count?"), look.position))


@dataclass(frozen=True)
class Suspect(Shape):
    """Asks about an unread column that could be one of `keys`, while none of them is read."""

    keys: tuple[str, ...]
    headers: str = ""  # a pattern for `Look.is_headed`
    holds: Callable[[Look], bool] = lambda look: look.is_numbers

    def check(self, records: "Records") -> None:
        keys = [column.key for column in records.kind.columns if column.key in self.keys]
        if all(map(records.is_open, keys)):
            for look in records.unread():
                if look.is_headed(self.headers) and self.holds(look):
                    ask_unread(records, look, sorted(keys, key=self.keys.index))


class Counts(Shape):
    """Of every table that has a column `count`."""

    def derive(self, records: "Records") -> None:
        if "count" not in records.cells or records.options.steps.get("zero_count") == OFF:
            return
        if (is_none := records.cells["count"].values == 0).any():
            words = _("Leave out the rows with a count of 0: {rows}.")
            records.guess(words.format(rows=records.listed_rows(is_none)), "zero_count")
            records.take(np.flatnonzero(~is_none))

    def check(self, records: "Records") -> None:
        unread = records.unread() if records.is_open("count") else []
        for look in unread:
            if not look.is_whole or (look.numbers == 1).all() or look.is_headed(_SOME_OF_THEM):
                continue
            # In a narrow file, small numbers that repeat are counts in any language.
            is_likely = len(unread) == 1 and look.repeats
            is_likely = is_likely and look.numbers.min() <= 1 < look.numbers.max()  # no flag
            is_likely = is_likely and len(records.raw) <= 2 and not look.is_headed(GROUPING)
            if is_likely or look.is_headed(_COUNT):
                ask_unread(records, look, ["count"])


@dataclass(frozen=True)
class _VoidRows(Shape):
    """Records that do not count, which an export lists among the others."""

    void: re.Pattern[str]
    statuses: str = "(?!)"  # headers under which any unknown word is asked about
    valid: str = "(?!)"  # headers of flags that are true where a row counts
    remark: re.Pattern[str] = re.compile("(?!)")

    def check(self, records: "Records") -> None:
        for look in records.unread():
            if look.position in records.filtered:
                continue
            if len(look.raw.texts) > _MOST_STATUSES:
                self._warn_of_remarks(records, look)
                continue
            words = [word for word, _count in look.commonest() if word] if look.is_text else []
            void = [word for word in words if len(word) < 25 and self.void.search(folded(word))]
            void = void or self._flagged(look)
            is_known = all(_IN_FORCE.search(folded(word)) for word in words)
            if void or (look.is_headed(self.statuses) and len(words) > 1 and not is_known):
                ask_which_rows(records, look, void)
            else:
                self._warn_of_remarks(records, look)

    def _warn_of_remarks(self, records: "Records", look: Look) -> None:
        """Free text may speak of something else that was cancelled, so it holds nothing up."""
        if len(look.raw.texts) > _MOST_REMARKS or not look.is_text:
            return
        says = np.array([bool(self.remark.search(text.casefold())) for text in look.raw.texts])
        if says.any():
            message = _("These rows were counted, though one says “{words}”: {rows}.").format(
                words=look.raw.texts[says][0][:80], rows=records.listed_rows(says[look.raw.codes])
            )
            remedy = _("Leave out any that did not take place.")
            place = records.place_of(look.position)
            records.warnings.append(warning("possibly_void", message, remedy, place))

    def _flagged(self, look: Look) -> list[str]:
        """Yes under “Cancelled”, or no under “Approved”."""
        is_void = look.is_headed(self.void.pattern)
        if not (is_void or look.is_headed(self.valid)) or len(look.raw.texts) < 2:
            return []
        texts = look.raw.texts.tolist()
        return [t for t, truth in zip(texts, truths(texts) or (), strict=False) if truth is is_void]


class _Revisions(Shape):
    """A record that is listed once for each time that it was revised."""

    def check(self, records: "Records") -> None:
        if records.options.latest:
            return
        for look in records.unread():
            if not look.is_headed(_REVISION) or look.is_dates or len(look.raw.texts) < 2:
                continue
            if not look.is_numbers and max(map(len, look.words)) > _LONGEST_REVISION:
                continue
            if number := self._number(records, look):
                record = record_codes(records, number, look)[0]
                is_revised = (superseded(record, look.raw) & number.raw.filled).any()
                if is_revised or deletions(look.raw).any():
                    self._ask(records, number, look, bool(is_revised))

    def _number(self, records: "Records", revision: Look) -> Look | None:
        keys = records.layout.keys
        others = [one for one in records.looks() if one.position != revision.position]
        numbers = [one for one in others if keys.get(one.position) in ("event_number", "order")]
        numbers = numbers or [
            one for one in others if one.is_headed(_NUMBER) and one.position not in keys
        ]
        numbers = numbers or [one for one in others if one.is_dates][:1]
        return max(numbers, key=lambda one: len(one.raw.texts), default=None)

    def _ask(self, records: "Records", number: Look, revision: Look, is_revised: bool) -> None:
        options = records.options
        latest = (
            records.layout.reference(number.position),
            records.layout.reference(revision.position),
        )
        message = _("This column is not read, and several rows have the same “{number}”.")
        if not is_revised:
            message = _("This column is not read, and its X may mark a deleted record.")
        problem = Problem(
            "unread_column",
            message.format(number=latest[0]),
            _choose_or_ignore(option("--latest", *latest), latest[1]),
            records.place_of(revision.position),
        )
        answers = [
            (_("Keep the latest revision of each"), replace(options, latest=latest)),
            (_("All rows count"), options.ignoring(latest[1])),
        ]
        records.questions.append(
            Question(problem, answers, _("Which rows count?"), revision.position)
        )


COUNTS, REVISIONS = Counts(), _Revisions()
VOID_ROWS, RETIRED_ROWS = _VoidRows(_VOID, _STATUS, _CARRIED_OUT, _CALLED_OFF), _VoidRows(_RETIRED)


def _choose_or_ignore(choosing: str, header: str) -> str:
    return _("Choose the rows with {choosing}, or take them all with {leaving}.").format(
        choosing=choosing, leaving=option("--ignore", header)
    )


def _some(look: Look) -> str:
    return listed((word[:30] for word in look.words[:5]), 5) + ", …" * (len(look.words) > 5)
