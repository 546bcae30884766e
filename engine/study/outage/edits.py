"""Edits of a case that change more than one field."""

import re

import numpy as np

from engine.core.formatting import number, rounded
from engine.core.i18n import _
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import SCALE_RANGE, OutageCase, UnitTable
from engine.study.model import Study, new_id


def scaled_copy(study: Study, case: OutageCase, factor: float) -> OutageCase:
    """A new case whose units fail `factor` times as often, and are repaired as before."""
    scale = rounded(np.clip(case.failure_scale * factor, *SCALE_RANGE), 12)
    name = study.free_name(_scaled_name(_plain_name(case), scale), OutageCase)
    return case.changed(id=new_id(), name=name, failure_scale=scale, compared=True)


def with_rescaled(study: Study, case: OutageCase) -> Study:
    """The study with this edit of a case. A name that states the factor follows it."""
    before = study.find(OutageCase, case.id) or case
    if before.failure_scale != case.failure_scale and _plain_name(before) != before.title:
        name = _scaled_name(_plain_name(before), case.failure_scale)
        case = case.changed(name=study.without(case.id).free_name(name, OutageCase))
    return study.put(case)


def with_unit_of(study: Study, model: MarkovModel) -> OutageCase:
    """The first case, or a new one, with one more unit that uses the model."""
    case = next(iter(study.all(OutageCase)), OutageCase())
    capacities = model.states.numbers("capacity_mw")
    capacity = capacities[capacities > 0].max(initial=0)
    unit = UnitTable.of(name=[model.title], capacity_mw=[capacity], model=[model.id])
    return case.changed(units=case.units.appended(unit))


def _scaled_name(name: str, factor: float) -> str:
    return _("{name}, failures × {factor}").format(name=name, factor=number(factor))


def _plain_name(case: OutageCase) -> str:
    """Without the factor, and the number that may have been added to make it unique."""
    return re.sub(re.escape(_scaled_name("", case.failure_scale)) + r"( \d+)?$", "", case.title)
