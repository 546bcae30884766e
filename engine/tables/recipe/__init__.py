"""The steps between a plant's file and a table, and what a table declares of them."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.tables.recipe.shapes import Shape
    from engine.tables.recipe.suspects import RETIRED_ROWS, REVISIONS, VOID_ROWS, Suspect
else:
    __getattr__ = on_first_use(__name__, "shapes", "suspects")

__all__ = ["RETIRED_ROWS", "REVISIONS", "VOID_ROWS", "Shape", "Suspect"]
