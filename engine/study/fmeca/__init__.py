"""An FMECA sheet ranked by IOC, RPN, criticality or loss. `ranking.rank_sheet` is the way in."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.fmeca.ioc import FmecaResult, Ranking, analyse_sheet, date_after
else:
    __getattr__ = on_first_use(__name__, "ioc")

__all__ = ["FmecaResult", "Ranking", "analyse_sheet", "date_after"]
