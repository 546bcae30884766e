"""The FMECA sheet: its columns, its scales, and the forms in which plants keep it."""

from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.sheet import FmecaSheet

__all__ = ["FACTOR_KEYS", "FmecaSheet"]
