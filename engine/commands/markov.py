"""`plantrel markov`: solve Markov models of units."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.commands.base import Answer, Command, Files, number_option
from engine.core.i18n import N_, _
from engine.study.kinds.markov import MarkovModel
from engine.study.markov import chain_of
from engine.study.markov.file import ModelFile, models_from
from engine.study.model import Study


def _add_arguments(parser: ArgumentParser) -> None:
    columns = "model, state, capacity_mw, to, rate_per_hour | mean_time_h, [needed, planned]"
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    parser.add_argument(
        "--at",
        type=number_option(minimum=0),
        metavar="HOURS",
        help=_("also give the probabilities this long after starting in the first state"),
    )


def _build(options: Namespace, files: Files) -> Study:
    models = models_from(files.main(options.file, ModelFile).table, options.file.stem)
    return Study().put(*(model.changed(at_hours=options.at) for model in models))


def _solution(model: MarkovModel) -> dict[str, object]:
    chain, names = chain_of(model), model.state_names()
    at = [None] * len(names) if model.at_hours is None else chain.probabilities_at(model.at_hours)
    forced = chain.forced
    return {
        "name": model.title,
        "availability": chain.availability,
        "expected_capacity_mw": chain.expected_capacity,
        "mttf_h": forced.mttf,
        "mean_outage_h": forced.mean_outage_duration,
        "demand_for": forced.demand_for,
        "out_with_planned": chain.demand_for,
        "absorbing": not chain.returns,
        "reliability_at": None if model.at_hours is None else forced.reliability_at(model.at_hours),
        "states": [
            {
                "name": name,
                "capacity_mw": chain.capacities[state],
                "probability": chain.probabilities[state],
                "frequency_per_day": 24 * chain.frequencies[state],
                "mean_duration_h": chain.mean_durations[state],
                "probability_at": at[state],
            }
            for state, name in enumerate(names)
        ],
    }


def _answer(study: Study) -> Answer:
    return Answer({"models": [_solution(model) for model in study.all(MarkovModel)]})


COMMAND = Command("markov", N_("solve Markov models of units"), _add_arguments, _build, _answer)
