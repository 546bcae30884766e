"""Every sentence, fact, heading and cell of every example, read for what a reader would trip on."""

import re

import pytest

from engine.core.i18n import speaking
from engine.examples.base import examples
from engine.study.kinds.life import LifeData
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.markov import MarkovModel
from engine.study.naming import with_names_translated
from tests.tools.sweep import sections_of, texts_of

FAULTS = {
    "e-notation": r"\de[-+]?\d",
    "no number": r"\b(nan|inf|None)\b",
    "a hyphen for a minus": r"(?<![\w)%-])-\d",
    "a unit said twice": r"\b(MW|MWh|won|years) \1\b|원 ?원",
    "money in full": r"\d{1,3}(,\d{3}){2,} ?(won|원)|\$\d{1,3}(,\d{3}){2}",
    "a range that repeats its currency": r"won to |원 ?~",
    "one as a plural": r"(?<![\d.,])(?<!to )\b1 (years|days|months)|per (years|days|hours)",
    "a name said twice": r"(?i)today's \(today's\)|현행 \(현행\)",
    "an unnamed source": r"(?i)the paper's|논문의",
    "an unfilled field": r"\{\w*\}",
}


@pytest.mark.parametrize("code", ["en", "ko"])
@pytest.mark.parametrize("example", examples(), ids=lambda example: example.key)
def test_nothing_in_an_example_reads_badly(example, code):
    with speaking(code):
        sections = sections_of(example)
        texts = {text for one in sections for _kind, text in texts_of(one, most_rows=150)}
    assert len(texts) > 20
    assert [(why, t) for why, fault in FAULTS.items() for t in texts if re.search(fault, t)] == []
    for section in sections:
        said = " ".join(finding.text for finding in section.findings)
        for short in ("IOC", "CPUT", "RPN"):
            assert short not in said or f"({short})" in said


def test_names_that_the_program_made_follow_the_reader_and_the_user_s_stay():
    study = examples()[0].build().followed()
    boiler, renamed = (data for data in study.all(LifeData) if data.name.startswith("Boiler"))
    study = study.put(renamed.changed(name="My repairs"), MarkovModel(name="Markov model 2"))
    assert with_names_translated(study) is study
    with speaking("ko"):
        korean = with_names_translated(study)
    assert korean.find(LifeData, boiler.id).name == "Boiler: 고장"
    assert korean.find(LifeData, renamed.id).name == "My repairs"
    assert "현행" in korean.only(MaintenancePlan).scenarios.texts("name")
    model, *_others, added = korean.all(MarkovModel)
    states = set(model.state_names())
    assert not any(map(str.isascii, states))
    assert states == set(model.transitions.texts("to")) == {place.state for place in model.layout}
    assert added.name == "마르코프 모델 2"
