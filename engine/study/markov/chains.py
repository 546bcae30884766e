"""From a Markov model to its chain, and to a unit of the outage table."""

import numpy as np

from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal
from engine.markov.chain import Chain
from engine.outage.units import Unit, multi_state, with_outage_rate
from engine.study.kinds.markov import MarkovModel
from engine.study.model import Study
from engine.tables.checks import Fault


def chain_of(model: MarkovModel, failure_scale: float = 1.0) -> Chain:
    """A failure, for `failure_scale`, is a move to less capacity that is not planned."""
    if problems := model.problems(Study()):
        raise InputError(*problems)
    states = model.located(model.states)
    if not len(states):
        message = _("The model has no states.")
        raise refusal(
            "no_states", message, _("Add them, or start from a template."), states.place()
        )
    capacities = states.numbers("capacity_mw")
    is_planned = states.texts("planned") == "yes"
    is_failure = (capacities[:, None] > capacities) & ~is_planned
    rates = model.rate_matrix() * np.where(is_failure, failure_scale, 1)
    return Chain(capacities, rates, states.texts("needed") == "yes", is_planned)


@remembered(size=512)  # a fleet has a model for each unit, and every view of it asks
def returning_chain(model: MarkovModel, failure_scale: float = 1.0) -> Chain:
    """For the outage table, which has no place for a unit that ends in a state for good."""
    chain, states = chain_of(model, failure_scale), model.located(model.states)
    faults = (
        Fault(
            chain.is_trap & (chain.rates.sum(axis=1) == 0),
            "state",
            "absorbing_state",
            _("“{value}” is an absorbing state, and the outage table needs a unit that returns."),
            _("Add a transition from it, such as its repair."),
        ),
        Fault(
            chain.is_trap,
            "state",
            "no_way_back",
            _("From “{value}” the unit never returns to the first state."),
            _("Add a transition that leads back."),
        ),
    )
    if problems := states.problems(faults):
        raise InputError(*problems)
    return chain


def is_unfinished(problem: Problem) -> bool:
    """Whether a model merely lacks something yet, as every diagram does while it is drawn."""
    return problem.code in (
        "no_states",
        "no_transitions",
        "missing_value",
        "unreachable_state",
        "no_capacity",
    )


def mistakes(study: Study, model: MarkovModel) -> list[Problem]:
    """What the grids and the diagram mark."""
    return [problem for problem in model.problems(study) if not is_unfinished(problem)]


def unit_of(chain: Chain) -> Unit:
    """A unit that is not always needed counts as two-state, out for P(out | needed)."""
    if chain.needed.all():
        return multi_state(chain.capacities, chain.probabilities, chain.flows)
    full = float(chain.capacities.max())
    return with_outage_rate(full, chain.demand_for, chain.mean_outage_duration)
