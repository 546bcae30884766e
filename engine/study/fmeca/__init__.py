"""An FMECA sheet ranked by IOC, RPN, criticality or loss. `ranking.rank_sheet` is the way in."""

from engine.study.fmeca.ioc import FmecaResult, Ranking, analyse_sheet, date_after

__all__ = ["FmecaResult", "Ranking", "analyse_sheet", "date_after"]
