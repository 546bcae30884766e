"""The sheet's choice of ranking, with the settings that this ranking has."""

from engine.core.i18n import _
from engine.report.fmeca.loss import MEASURES
from engine.study.fmeca.ioc import date_after
from engine.study.fmeca.loss import measure_of
from engine.study.kinds.fmeca.rankings import RANKINGS
from engine.study.kinds.fmeca.sheet import FmecaSheet
from gui.context import Context
from gui.widgets.fields import money_text
from gui.widgets.form import Form

SLIDER_YEARS = 20


def ranking_form(context: Context) -> Form:
    def sheet() -> FmecaSheet:
        own = context.study.only(FmecaSheet)
        return own.changed(ranked_by=own.ranking)

    def date_ahead(sheet: FmecaSheet) -> str:
        then = date_after(sheet.study_date, sheet.years_ahead).isoformat()
        return _("years, to {date}").format(date=then)

    def measures(sheet: FmecaSheet) -> dict[str, str]:
        return _measures(sheet.priced(context.study))

    def planned(sheet: FmecaSheet) -> str:
        cost = sheet.changed(mwh_cost=None).priced(context.study).mwh_cost
        return _("{cost}, as in the PM plan").format(cost=money_text(cost)) if cost else ""

    def looks_ahead(sheet: FmecaSheet) -> bool:
        return sheet.ranking in ("ioc", "loss")

    form = Form(context, sheet, lambda study, sheet: study.put(sheet.with_table(sheet.table)))
    form.setFixedWidth(50 * form.fontMetrics().horizontalAdvance("0"))
    form.choice(
        "ranked_by",
        _("Rank by"),
        {by: _(title) for by, title in RANKINGS.items()},
        _(
            "IOC: probability of failure × severity. RPN: the product of your scores. "
            "Criticality: that of MIL-STD-1629A. Expected loss: failures ahead × the loss of one."
        ),
    )
    form.date("study_date", _("Study date"), _("The date that the sheet calls now."))
    form.number(
        "years_ahead", _("Ahead"), _("How far to look ahead."), date_ahead, shown=looks_ahead
    )
    slider = Form(context, lambda: sheet() if sheet().ranking == "ioc" else None)
    slider.slider("years_ahead", _("Years ahead"), SLIDER_YEARS, step=0.1)
    form.add(slider, shown=lambda sheet: sheet.ranking == "ioc")
    form.controls |= slider.controls
    form.choice(
        "loss_in", _("Loss in"), measures, _("One rank never mixes two measures."), _by_loss
    )
    form.money("mwh_cost", _("Cost of a MWh"), _("Turns lost MWh into money."), planned, _by_loss)
    return form


def _by_loss(sheet: FmecaSheet) -> bool:
    return sheet.ranking == "loss"


def _measures(sheet: FmecaSheet) -> dict[str, str]:
    usual = _(MEASURES[measure_of(sheet.changed(loss_in=""))])
    automatic = {"": _("{measure} (automatic)").format(measure=usual)}
    return automatic | {key: _(title) for key, title in MEASURES.items()}
