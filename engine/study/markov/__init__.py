"""Markov models: their chains, templates, files and edits."""

from engine.study.markov.chains import chain_of, unit_of

__all__ = ["chain_of", "unit_of"]
