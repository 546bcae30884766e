"""The headings of the usual forms: AIAG, AIAG-VDA, MIL-STD-1629A and their Korean versions.

Patterns match a whole heading in lower case, with only its letters and digits left.
"""

import re
from collections.abc import Iterator

from engine.core.memo import remembered
from engine.tables.cells import parse_number
from engine.tables.headers import LABEL, matches
from engine.tables.table import Table
from engine.tables.words import folded, squashed

_POTENTIAL = "(?:potential|possible|잠재적?인?|예상)?"
_OF_FAILURE = "(?:ofthefailure|offailures?)?"
_CURRENT = "(?:current|existing|현재?의?|현행)?(?:process|design|공정|설계)?"
_BEFORE_OR_AFTER = (
    "(?:initial|current|original|new|revised|residual|final|post|(?:조치|개선)[전후])?"
)
_RATING = r"(?:score|rating|ranking|rank|index|점수|평점|등급)?(?:before|after)?(?:110|15|\d)?"
_LATER = (
    r"results?$|revised|residual|^new|after|^post|optimi[sz]ation|(?:조치|개선|대책)(?:후|결과)"
)
_MILLION_HOURS = r"10\^?[-−]?6|e-?0?6|million|fpmh|백만|1,?000,?000"


def _score(words: str) -> str:
    return f"{_BEFORE_OR_AFTER}(?:{words})(?:of(?:fe|fc|fcfm|fcorfm))?{_RATING}"


_PATTERNS = {
    "severity_class": "sev(?:erity)?(?:class(?:ification)?|cat(?:egory)?)"
    "|(?:심각|가혹|치명)도(?:등급|분류)",
    "severity": _score("s|sev|severity|severitys|consequence|impact|(?:심각|가혹|영향)[도성]s?"),
    "occurrence_score": _score(
        "o|p|l|occ|occur|occurr?[ae]nceo?|lik|likelihood|prob|probability(?:ofoccurrence)?"
        "|발생(?:도|빈도|가능성|확률)o?|빈도"
    ),
    "detection_score": _score(
        "d|det|detec|detect|detectiond?|detectability|(?:검출|탐지|감지)[도성]d?"
    ),
    "rpn": _score(
        "rpn|riskpriority(?:number|no)?(?:rpn)?|riskscore|sx?ox?d|위험(?:우선순위|도)(?:지?수)?"
    ),
    "identifier": "no|id|ref|sn|(?:item|fmea|line|ident(?:ification)?)(?:no|id|number)"
    "|순번|연번|번호",
    "subsystem": "(?:sub)?system|processitem.*|계통명?|시스템",
    "item": (
        "(?:item|component|equipment|part|asset)(?:name|description|id|tag)?(?:(?:and|or)?function)?"
        "|itemfunctionalid.*|nomenclature|(?:focus)?element|operation"
        "|(?:process(?:step)?)?(?:item|component)?(?:module)?"
        "|processsteps?(?:input|function|functionrequirements?|station.*)?"
        "|processfunction(?:requirements?)?|(?:설비|기기|부품|품목|공정|항목)명?(?:및?기능)?|품명|구성품"
    ),
    "function": "functions?(?:and)?(?:requirements?)?|focuselementfunction.*"
    "|functionoftheprocessstep.*|(?:공정|부품|설비)?기능(?:및?요구사항)?",
    "failure_mode": f"{_POTENTIAL}(?:failuremodes?(?:andcauses?|(?:fm)?ofthe.*)?"
    "|고장의?(?:모드|형태|유형)(?:및?원인)?)",
    "local_effect": "(?:failureeffects?)?local(?:effects?)?",
    "next_effect": "(?:failureeffects?)?next(?:higher)?level(?:effects?)?",
    "end_effect": "(?:failureeffects?)?end(?:effects?)?",
    "effect": f"{_POTENTIAL}(?:(?:failure)?effects?{_OF_FAILURE}(?:(?:fe)?tothe.*)?"
    f"|(?:고장의?)?{_POTENTIAL}영향)",
    "cause": f"{_POTENTIAL}(?:(?:failure|root)?causes?(?:or)?(?:mechanisms?)?{_OF_FAILURE}"
    f"(?:(?:fc)?ofthe.*)?|(?:고장의?)?{_POTENTIAL}원인(?:및?(?:메[커카]니즘|기구))?)",
    "prevention": f"{_CURRENT}(?:(?:controls?)?prevention(?:controls?)?(?:offc)?"
    "|controls?|safeguards?|관리(?:방법|방안)?(?:예방)?|예방(?:관리)?)",
    "detection": f"{_CURRENT}(?:controls?det(?:ection)?"
    "|(?:failure)?detection(?:control|method|measure)s?(?:offc.*)?|(?:관리(?:방법)?)?검출(?:관리|방법)?)",
    "action_taken": "actions?taken.*|조치(?:내용|내역|결과|된사항)(?:및.*)?",
    "action": "(?:recommended|corrective|proposed|preventi(?:ve|on)|mitigation)?actions?"
    "(?:recommended|plan)?|[dp]fmeapreventiveaction|recommendations?|mitigation"
    "|(?:권고|권장|개선|시정)(?:조치|대책|방안)?(?:사항)?|대책|조치(?:사항|계획)",
    "responsible": "resp|responsib.*|(?:action)?owner|who|assignedto"
    "|(?:담당|책임)(?:자|부서)?(?:및?.*일정?)?",
    "due": "(?:target(?:completion)?|due)date|deadline|(?:by)?when|(?:목표)?완료(?:예정|목표)일자?"
    "|목표(?:완료)?일|(?:완료|조치)?기한",
    "completed": "(?:actual)?completiondate|datecompleted|(?:조치)?완료일자?",
    "action_status": "(?:action)?status|done|(?:진행|조치)?(?:상태|현황)|완료여부",
    "effect_probability": "(?:failure)?effectprob(?:ability)?β?"
    "|conditionalprobability|(?:고장)?영향확률β?",
    "mode_ratio": "(?:failure)?moderatioα?|α|alpha|(?:고장)?(?:모드|형태)(?:비율?|분포비)α?",
    "failure_rate": "(?:part|item)?failurerate(?:λp?)?|λp?|lambdap?|고장[률율](?:λp?)?",
    "operating_hours": "(?:operating|mission)(?:time|hours)t?|t|(?:운용|운전|동작|임무)시간t?",
    "failures_per_year": "failures(?:per|a)?(?:year|yr)|연간고장(?:횟수|건수|수)",
    "loss_mwh": "(?:loss|lost(?:energy)?|energylost|손실(?:전력)?량?)mwh|mwhlost(?:perfailure)?"
    "|lossperfailuremwh",
    "loss_cost": "cost(?:per|ofa|ofone)failure|(?:고장|손실)(?:비용|금액)",
}
# These count only where no column is better named; and a loss only beside a rate.
_LOOSE = {
    "failure_mode": "failure(?:description)?|fault|고장(?:내용|현상)?",
    "failures_per_year": "(?:rate|frequency)peryear|annual(?:rate|frequency)",
    "loss_mwh": "(?:lost)?mwh",
    "loss_cost": "(?:repair|consequence)?(?:loss|cost)(?:perfailure)?|비용|손실",
    "loss_hours": "downtime|outagehours|정지시간",
}
_COMPILED = {key: re.compile(pattern) for key, pattern in _PATTERNS.items()}


@remembered(4096)
def key_named(heading: str, kind: type[Table]) -> str:
    """The column that a heading most likely names, or "" for none."""
    if len(heading) > 200:
        return ""
    declared = sorted(matches(heading, kind).items(), key=lambda pair: pair[1].rank)
    if declared and squashed(heading) not in ("occurrence", "detection"):
        key, match = declared[0]
        if match.rank[0] <= LABEL and match.rank[1] == 0:
            return key
    for reading in map(squashed, _readings(heading)):
        for key, pattern in _COMPILED.items():
            if reading and pattern.fullmatch(reading):
                return key
    return declared[0][0] if declared else ""


def loose_key(heading: str) -> str:
    readings = [squashed(reading) for reading in _readings(heading[:200])]
    found = (key for one in readings for key, words in _LOOSE.items() if re.fullmatch(words, one))
    return next(found, "")


def is_after(heading: str) -> bool:
    return len(heading) < 40 and re.search(_LATER, squashed(heading)) is not None


def is_score_heading(heading: str) -> bool:
    """Whether it can be nothing but a score, as "Occurrence" and "Detection" can."""
    return re.fullmatch(r"[od]|det|검출도|.*(?:score|rating|점수)", squashed(heading)) is not None


def plain_header(heading: str, key: str, values: list[str]) -> str:
    """Without symbols in brackets, such as (S), (λp) and (t), which would pass for units."""
    heading = re.sub(r"\(([SD])\)", r"\1", heading)
    if key not in ("failure_rate", "failures_per_year", "operating_hours"):
        return heading
    plain = re.sub(r"[(\[] ?(?:λ ?p?|t) ?[)\]]", "", heading).strip()
    name = re.sub(r"[(\[].*", "", plain, flags=re.DOTALL).strip()
    if key == "failures_per_year":
        return name
    if key == "failure_rate" and re.search(_MILLION_HOURS, folded(plain)):
        return f"{name} (per million hours)"
    rates = [rate for rate in map(parse_number, values) if rate is not None]
    if key == "failure_rate" and plain == name and rates and max(rates) < 1e-3:
        return name if "per" in name.lower() or "/" in name else f"{name} (per hour)"
    return plain


def _readings(heading: str) -> Iterator[str]:
    """Whole; without its number and its brackets; then each line and each bracket alone."""
    text = re.sub(r"^\d\. ?", "", heading).replace("(s)", "s").replace("(S)", " (S)")
    outer = re.sub(r"[(\[][^)\]]*[)\]]", "", text)
    yield from (text, outer)
    if not (outer.isascii() or re.search("[a-z]{3}", outer) is None):  # in two languages
        yield from (re.sub("[ -~]", "", outer), re.sub("[^ -~]", "", outer))
    yield from (one for one in re.findall(r"\(([^)]*)\)", text) if len(one) > 2)
