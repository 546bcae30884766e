"""The steps between a plant's file and a table, and what a table declares of them."""

from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import REVISIONS, VOID_ROWS, Suspect

__all__ = ["REVISIONS", "VOID_ROWS", "Shape", "Suspect"]
