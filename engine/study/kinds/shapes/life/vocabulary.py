"""Words for an item that has failed, and for one that has not."""

import re

from engine.core.i18n import N_
from engine.tables.columns import Choice
from engine.tables.words import folded, squashed

FAILED = Choice(
    "F",
    N_("Failed"),
    (
        *("failure", "fail", "exact", "uncensored", "not censored", "broken", "dead", "died"),
        *("고장", "고장발생", "파손", "ausgefallen", "ausfall", "défaillant", "défaillance"),
        *("panne", "falla", "fallo", "falha", "guasto", "故障", "失效", "отказ"),
        *("defekt", "averiado", "averiada", "avería", "fallado", "fallada", "falló"),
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
        *("in operation", "still operating", "still working", "läuft", "läuft noch"),
        *("noch in betrieb", "überlebt", "en marcha", "funcionando", "en operación", "operativo"),
        *("operativa", "en funcionamiento", "sin falla", "sin fallo", "정상운전"),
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
    r"|\bin (?:service|operation|use|betrieb)\b|\ben (?:servic|marcha|operaci|funcionam)|가동 ?중"
    r"|\b(?:ok|nff|nad|intact|serviceable|satisfactory|i\.o)\b|good condition|nothing found"
    r"|\b(?:no|without|free of) (?:\w+ )?(?:leak|defect|damage|crack|wear|finding|indication|abnor)"
    r"|\b(?:kein\w*|ohne) (?:befund|leck|schad|riss|ausfall|m[aä]ngel)|in ordnung|vorbeug"
    r"|\bsin (?:fuga|fall|daño|defect|aver|novedad)|buen estado|funcionando"
    r"|\b(?:sigue|aún|todavía|noch|pm|o/h)\b|overhaul|upgrade|planmäßig|planmässig|\bgeplant"
    r"|\brevisi[oó]n\b|programad|정기|주기|오버홀"
    r"|(?:누설|누유|누수|결함|손상|균열|고장|특이사항) ?(?:없|무)|(?<!비)정상(?!화)"
)
# In a header, over times or counts.
SURVIVING = (
    r"susp|cens|surviv|running|unfail|not fail|in service|zensi|überleb|sobreviv|superviv"
    r"|절단|운전 ?중|생존|미고장"
)


def is_survivor(word: str) -> bool:
    return squashed(word) in _SURVIVORS or bool(_SURVIVOR.search(folded(word)))


def is_state(word: str) -> bool:
    known = (own for one in (FAILED, SUSPENDED) for own in (one.value, one.label, *one.spellings))
    return squashed(word) in map(squashed, known)
