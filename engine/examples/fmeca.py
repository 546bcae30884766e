"""FMECA sheets: the combined-cycle unit of Joo, Lee, Shin and Kim, and two illustrative ones."""

from datetime import date

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Info, Study

PUBLISHED_TITLE = N_("Combined-cycle unit: FMECA (published)")
LINKED_TITLE = N_("Steam unit auxiliaries: FMECA linked to failure data (illustrative)")
FEEDWATER_TITLE = N_("Feedwater FMEA: scores, actions and failure data (illustrative)")


def _build_published() -> Study:
    table = example_table("combined_cycle_fmeca.csv", FmecaTable)
    sheet = FmecaSheet(id="fmeca", table=table, study_date=date(2006, 2, 28), years_ahead=4.083)
    notes = _(
        "Figures from Joo, Lee, Shin and Kim, “Stochastic FMECA Assessment for Optimal RCM of "
        "Combustion-Turbine Generating Unit”."
    )
    return Study(Info(title=_(PUBLISHED_TITLE), notes=notes)).put(sheet)


def _check_published(study: Study) -> list[Check]:
    from engine.study.fmeca.ioc import analyse_sheet

    result = analyse_sheet(study, study.only(FmecaSheet))
    published = [
        ("IOC", result.now.ioc, (0.0021134, 0.0035693, 0.0037018, 0.178926)),
        ("Q ahead", result.ahead.probability, (0.0402201, 0.0511274, 0.0458832, 0.9825429)),
        ("Rank ahead", result.ahead.rank, (4, 2, 3, 1)),
    ]
    return [
        Check(f"{name} {row + 1}", found[row], value, 1e-7)
        for name, found, values in published
        for row, value in enumerate(values)
    ]


def _records(key: str, name: str, failures: list[float], running: list[float]) -> LifeData:
    states = ["F"] * len(failures) + ["S"] * len(running)
    return LifeData(id=key, name=name, table=LifeTable.of(time=failures + running, state=states))


def _build_linked() -> Study:
    seals = _records(
        "seals", _("Feed pump seals"), [14200, 21500, 26800, 31900, 39400], [18500, 24000, 35000]
    )
    bearings = _records(
        "bearings", _("Feed pump bearings"), [27300, 44100, 58600], [31800, 40000, 52000, 66000]
    )
    table = example_table("steam_auxiliaries_fmeca_illustrative.csv", FmecaTable)
    table = table.with_texts([0, 1], {"source": [seals.id, bearings.id]})
    sheet = FmecaSheet(id="fmeca", table=table, study_date=date(2025, 12, 31))
    notes = _("Illustrative: the failure times, lives and scores are made up.")
    return Study(Info(title=_(LINKED_TITLE), notes=notes)).put(seals, bearings, sheet)


def _check_linked(study: Study) -> list[Check]:
    """A tenth of the batteries fail by their rated life, and a severity is its factors' product."""
    from engine.life.weibull import Weibull
    from engine.study.fmeca.ioc import analyse_sheet

    modes = analyse_sheet(study, study.only(FmecaSheet)).rows.modes
    battery = Weibull(modes.shape[6], modes.scale[6])
    return [
        Check("B10", float(battery.life(0.1)), 8.0, 1e-9),
        Check("Severity", modes.severity[0], 1 + 0.7 * 0.7 * 1.0 * 0.7 * 0.5, 1e-9),
    ]


def _build_feedwater() -> Study:
    linked = {  # by row
        0: _records(
            "seals",
            _("Feed pump seals"),
            [9800, 14200, 12500, 17900, 7400, 15100, 11300, 13600],
            [6500, 9000],
        ),
        1: _records("bearings", _("Feed pump bearings"), [27300, 44100, 58600], [31800, 52000]),
        7: _records(
            "strainers", _("Booster pump strainers"), [38000, 61000], [47000, 55000, 23000]
        ),
        10: _records("positioners", _("Valve positioners"), [41000, 66000], [58000, 35000]),
        13: _records("tubes", _("HP heater tubes"), [19000, 26500, 31000, 22400, 35800], [12000]),
    }
    table = example_table("feedwater_fmea_illustrative.csv", FmecaTable)
    table = table.with_texts(list(linked), {"source": [data.id for data in linked.values()]})
    sheet = FmecaSheet(id="fmeca", table=table, study_date=date(2025, 12, 31), ranked_by="rpn")
    notes = _("Illustrative: the failure times, lives and scores are made up.")
    return Study(Info(title=_(FEEDWATER_TITLE), notes=notes)).put(*linked.values(), sheet)


def _check_feedwater(study: Study) -> list[Check]:
    """By hand: the heater's tubes lead, and the seals failed 8 times in 117,300 hours."""
    from engine.study.fmeca.ranking import scores_of

    scores = scores_of(study, study.only(FmecaSheet))
    return [
        Check("Highest RPN", scores.value[scores.order[0]], 6 * 6 * 7, 0),
        Check("Seal failures a year", scores.observed.rate[0], 8 / 117_300 * 8760, 1e-9),
    ]


FEEDWATER = Example(
    "feedwater-fmea", FEEDWATER_TITLE, 49, ("fmeca",), _build_feedwater, _check_feedwater
)
PUBLISHED = Example(
    "combined-cycle", PUBLISHED_TITLE, 50, ("fmeca",), _build_published, _check_published
)
LINKED = Example(
    "linked-fmeca", LINKED_TITLE, 51, ("fmeca", "weibull", "data"), _build_linked, _check_linked
)
