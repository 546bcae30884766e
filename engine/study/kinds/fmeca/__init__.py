"""The FMECA sheet: its columns, its scales, and the forms in which plants keep it."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.kinds.fmeca.factors import FACTOR_KEYS
    from engine.study.kinds.fmeca.sheet import FmecaSheet
else:
    __getattr__ = on_first_use(__name__, "factors", "sheet")

__all__ = ["FACTOR_KEYS", "FmecaSheet"]
