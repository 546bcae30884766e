"""What stands at the head of a report or a brief."""

from collections.abc import Sequence
from datetime import date

from engine import __version__
from engine.core.i18n import _
from engine.report.blocks import Fact
from engine.study.file import fingerprint
from engine.study.model import Study


def title_block(study: Study) -> list[Fact]:
    facts = [
        Fact(_("Plant"), study.info.plant),
        Fact(_("Unit"), study.info.unit),
        Fact(_("Author"), study.info.author),
        Fact(_("Date"), date.today().isoformat()),
        Fact(_("Program"), f"PlantRel {__version__}"),
        Fact(_("Fingerprint of the inputs"), fingerprint(study)),
    ]
    return [fact for fact in facts if fact.value]


def in_a_line(facts: Sequence[Fact]) -> str:
    return "  ·  ".join(f"{fact.label}: {fact.value}" for fact in facts)
