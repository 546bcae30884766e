"""What a kind of data set declares to appear on the Data and Weibull paper tabs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.core.discovery import declared_in
from engine.life.weibull import Weibull
from engine.report.blocks import Section
from engine.study.model import DataSet, Study
from gui.context import Context
from gui.grid.model import Overlay
from gui.widgets.basics import Offer, Subject, column
from gui.widgets.form import Form


@dataclass(frozen=True)
class KindView:
    kind: type[DataSet]
    # On the Data tab: settings under the list, and results on a page beside the grid.
    data_settings: Callable[[Form], None] | None = None
    data_results: Callable[[Study, Any], Section] | None = None
    # On the Weibull paper tab, which lists the kinds that have `paper_results`.
    paper_settings: Callable[[Form], None] | None = None
    paper_results: Callable[[Study, Any], Section] | None = None
    with_line: Callable[[Any, Weibull], DataSet] | None = None  # the item after a drag of its line
    offers: Callable[[Context, Any, Section], Sequence[Offer]] = lambda context, item, section: ()
    # More for the Data tab.
    overlay: Callable[[Any], Overlay | None] | None = None  # what blank cells of its grid stand for
    columns: Callable[[Any], Sequence[str]] = lambda item: ()  # their keys, if in another order
    results_first: bool = False  # it opens on its results, once it has records
    # The page that a click on a name in its results opens, from the block's `opens`.
    opened_results: Callable[[Study, Any, str], Section] | None = None
    # Runs once a file has become a new data set, which the study then holds and the window shows.
    after_import: Callable[[Context, Any], None] | None = None


def kind_views() -> dict[type[DataSet], KindView]:
    return {view.kind: view for view in declared_in("gui.kinds", KindView)}


def settings_panel(
    context: Context,
    subject: Subject,
    fillers: dict[type[DataSet], Callable[[Form], None] | None],
) -> tuple[QWidget, dict[type[DataSet], Form]]:
    """A form for each kind, of which only the current item's has anything to show."""

    def of_kind(kind: type[DataSet]) -> DataSet | None:
        return item if isinstance(item := subject(), kind) else None

    forms = {}
    for kind, fill_in in fillers.items():
        if fill_in:
            forms[kind] = Form(context, partial(of_kind, kind))
            fill_in(forms[kind])
    return column(*forms.values(), None), forms
