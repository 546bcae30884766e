"""The asset register on the Data and Weibull paper tabs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidgetItem

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.life.weibull import Weibull
from engine.report.sections.ageing import METHODS, describe_ageing
from engine.study.ageing import analyse_register
from engine.study.causes import Cause, causes_of
from engine.study.kinds.register import AssetRegister
from gui.kinds.base import KindView
from gui.widgets.basics import column, label
from gui.widgets.controls import TickList
from gui.widgets.form import Form
from gui.widgets.live import Live

MOST_CAUSES_LISTED = 500


def _is_typed(data: AssetRegister) -> bool:
    return data.method == "typed"


def _has_records(data: AssetRegister) -> bool:
    return bool(len(data.table)) or not _is_typed(data)


def _record_settings(form: Form) -> None:
    form.date(
        "as_of",
        _("As-of date"),
        _("Assets with no end were in service on this date."),
        shown=_has_records,
    )
    form.date(
        "records_from",
        _("Records begin"),
        _("If earlier failures were not kept. Ignoring that overstates the life."),
        blank=_("from new"),
        shown=_has_records,
    )
    form.number(
        "reporting_rate",
        _("Reporting rate"),
        _("The share of failures that were recorded."),
        percent=True,
        shown=_has_records,
    )
    form.number(
        "fleet_size",
        _("Fleet size"),
        _("Only where just the failures were kept: the number in service on the as-of date."),
        blank=_("as listed"),
        shown=_has_records,
    )
    form.number(
        "monthly_growth",
        _("Monthly growth"),
        _("How fast the fleet grew. It decides how old the estimated survivors are."),
        percent=True,
        shown=lambda data: data.fleet_size,
    )
    _cause_ticks(form)


def _cause_ticks(form: Form) -> None:
    """A cause that is ticked in neither list is a random failure."""
    ageing = form.controls["causes"] = TickList(most_rows=8)
    harmless = form.controls["no_failure"] = TickList(most_rows=8)
    names: list[str] = []

    def show(causes: list[Cause]) -> None:
        listed = causes[:MOST_CAUSES_LISTED]
        names[:] = [cause.name for cause in listed]
        words = {cause.name: f"{cause.name} ({whole(cause.failures)})" for cause in listed}
        ageing.offer(words, [cause.name for cause in listed if cause.is_ageing])
        harmless.offer(words, [cause.name for cause in listed if not cause.is_failure])

    def tick(box: QListWidgetItem) -> None:
        boxes, ticked = box.listWidget(), box.checkState() == Qt.CheckState.Checked
        classed = form.subject().with_cause(
            names[boxes.row(box)], ticked and boxes is ageing, not (ticked and boxes is harmless)
        )
        form.context.document.put(classed, _("Class a cause"))

    def has_causes(data: AssetRegister) -> bool:
        return bool(data.table.given("cause").any())

    ageing.itemChanged.connect(tick)
    harmless.itemChanged.connect(tick)
    counting = Live(form.context, form, show)
    form.add(
        column(label(_("Ageing causes"), bold=True), ageing),
        lambda data: counting.request(causes_of, data),
        tooltip=_("Tick the causes that grow likelier with age. The rest count as random."),
        shown=has_causes,
    )
    form.add(
        column(label(_("Causes that are no failure"), bold=True), harmless),
        tooltip=_("Tick the reasons for removing a sound asset, such as an upgrade or road works."),
        shown=has_causes,
    )


def _paper_settings(form: Form) -> None:
    form.choice("method", _("Method"), {key: _(words) for key, words in METHODS.items()})
    form.number("shape", _("Shape β"), shown=_is_typed)
    form.number("scale_years", _("Scale η"), unit=_("years"), shown=_is_typed)
    form.number(
        "random_rate",
        _("Random rate"),
        _("Failures of all other causes, for one asset. It does not change with age."),
        unit=_("per year"),
        shown=_is_typed,
    )
    form.number("confidence", _("Confidence"), percent=True, shown=lambda d: d.method == "mle")
    _record_settings(form)


def _with_line(data: AssetRegister, line: Weibull) -> AssetRegister:
    rate = data.random_rate if _is_typed(data) else analyse_register(data).law.random_rate
    return data.changed(method="typed", shape=line.shape, scale_years=line.scale, random_rate=rate)


VIEW = KindView(
    AssetRegister,
    data_settings=_record_settings,
    paper_settings=_paper_settings,
    paper_results=describe_ageing,
    with_line=_with_line,
)
