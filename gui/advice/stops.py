"""A log's planned stops on a timeline, where a click says which are overhauls."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from engine.report.maintenance.stops import stop_at, stop_text, stops_chart
from engine.study.events import LogResult
from gui.context import Context
from gui.results.chart import ChartView
from gui.widgets.basics import column, fill, split
from gui.widgets.controls import TickList

MOST_LISTED = 2000


class StopsView(QWidget):
    ticked = Signal(str, float, bool)  # the unit, a time within the stop, and whether an overhaul

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._result: LogResult | None = None
        self._listed: set[int] = set()
        self.chart, self.list = ChartView(context), TickList(most_rows=12)
        self.chart.plot.viewport().installEventFilter(self)
        self.list.itemChanged.connect(self._list_changed)
        fill(self, split((self.chart, 620), (column(self.list, None), 270)))

    def show_stops(self, result: LogResult) -> None:
        self._result, stops = result, result.stops
        self.chart.show_figure(stops_chart(result))
        longest_first = np.argsort(-stops.days.round(), kind="stable")[:MOST_LISTED].tolist()
        words = {at: stop_text(result, at) for at in longest_first}
        self.list.offer(words, set(np.flatnonzero(stops.is_overhaul).tolist()))
        self._listed = set(self.list.ticked())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonPress:
            place = self.chart.plot.values_at(event.position())
            if self._result and place and event.button() == Qt.MouseButton.LeftButton:
                self._turn(stop_at(self._result, *place))
        return False

    def _list_changed(self) -> None:
        for stop in self._listed ^ set(self.list.ticked()):
            self._turn(stop)

    def _turn(self, stop: int | None) -> None:
        if self._result and stop is not None:
            stops = self._result.stops
            unit, time = self._result.units[stops.unit[stop]], float(stops.middle[stop])
            self.ticked.emit(unit, time, not stops.is_overhaul[stop])
