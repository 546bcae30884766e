"""From a Markov model to its chain, and to a unit of the outage table."""

import numpy as np

from engine.core.i18n import _
from engine.core.problems import InputError, refusal
from engine.markov.chain import Chain
from engine.outage.units import Unit, multi_state, with_outage_rate
from engine.study.kinds.markov import MarkovModel
from engine.study.model import Study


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
    is_failure = (capacities[:, None] > capacities) & (states.texts("planned") == "no")
    rates = model.rate_matrix() * np.where(is_failure, failure_scale, 1)
    return Chain(capacities, rates, states.texts("needed") == "yes")


def unit_of(chain: Chain) -> Unit:
    """A unit that is not always needed counts as two-state, out for P(out | needed)."""
    if chain.needed.all():
        return multi_state(chain.capacities, chain.probabilities, chain.flows)
    full = float(chain.capacities.max())
    return with_outage_rate(full, chain.demand_for, chain.mean_outage_duration)
