"""The steps between a plant's file and a table, and what a table declares of them."""

from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import RETIRED_ROWS, REVISIONS, VOID_ROWS, Suspect

__all__ = ["RETIRED_ROWS", "REVISIONS", "VOID_ROWS", "Shape", "Suspect"]
