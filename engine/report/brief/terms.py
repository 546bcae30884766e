"""The abbreviations that an answer uses, spelt out."""

import re
from collections.abc import Iterable, Iterator

from engine.core.i18n import N_, _
from engine.report.brief.model import Answer, Brief

SHORTENED = N_("Shortened to fit two pages. The full report has the rest.")
TERMS = {
    "EAF": N_("equivalent availability factor, with planned outages and deratings counted"),
    "EFOR": N_("equivalent forced outage rate, with forced deratings counted"),
    "EFORd": N_("the forced outage rate in the hours when a unit was needed"),
    "WEAF": N_("equivalent availability, with each unit weighted by its capacity"),
    "WEFOR": N_("equivalent forced outage rate, with each unit weighted by its capacity"),
    "FOR": N_("forced outage rate"),
    "LOLE": N_("loss of load expectation: how long capacity is expected to fall short"),
    "EENS": N_("expected energy not served"),
    "IOC": N_("index of criticality: the chance of failure times its severity"),
    "RPN": N_("risk priority number: severity × occurrence × detection"),
    "MTBF": N_("mean time between failures"),
    "MTTF": N_("mean time to failure"),
    "MTTR": N_("mean time to repair"),
    "β": N_("the shape; above 1, failures come faster with age"),
}


def footnote(brief: Brief) -> str:
    shortened = _(SHORTENED) if brief.is_shortened else ""
    return "\n".join(filter(None, (terms_in(one.answer for one in brief.answered), shortened)))


def terms_in(answers: Iterable[Answer]) -> str:
    used = {word for one in answers for word in re.findall("[A-Za-z]+|β", " ".join(_texts(one)))}
    return " · ".join(f"{term} = {_(meaning)}" for term, meaning in TERMS.items() if term in used)


def _texts(answer: Answer) -> Iterator[str]:
    yield from answer.findings
    yield from (doubt.message for doubt in answer.doubts)
    yield from (fact.label for fact in answer.key_figures)
    yield from (field.label for field in (answer.table.fields if answer.table else ()))
    yield getattr(getattr(answer.figure, "x", None), "title", "")
