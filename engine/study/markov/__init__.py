"""Markov models: their chains, templates, files and edits."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.markov.chains import chain_of, unit_of
else:
    __getattr__ = on_first_use(__name__, "chains")

__all__ = ["chain_of", "unit_of"]
