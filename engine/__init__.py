"""PlantRel's calculations, files and reports. The names in `__all__` load when first used."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.core.moved import keep_old_paths

if TYPE_CHECKING:
    from engine.api.functions import (
        InputError,
        Result,
        advise,
        analyse_ageing,
        analyse_events,
        analyse_history,
        analyse_outage,
        analyse_yearly,
        compare_maintenance,
        fit_weibull,
        open_report,
        rank_fmeca,
        solve_markov,
    )

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "Result",
    "advise",
    "analyse_ageing",
    "analyse_events",
    "analyse_history",
    "analyse_outage",
    "analyse_yearly",
    "compare_maintenance",
    "fit_weibull",
    "open_report",
    "rank_fmeca",
    "solve_markov",
]

keep_old_paths()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"engine has no {name!r}. It offers {', '.join(__all__)}.")
    return getattr(import_module("engine.api.functions"), name)


def __dir__() -> list[str]:
    return __all__
