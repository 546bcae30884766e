"""The tab itself, which is the first window: it loads no analysis until there is a study."""

from PySide6.QtWidgets import QWidget

from engine.core.i18n import N_
from engine.core.problems import Place
from gui.tabs import HOME
from gui.tabs.base import Tab
from gui.tabs.overview.welcome import Welcome, ways_to_begin
from gui.widgets.basics import Offer


class OverviewTab(Tab):
    key = HOME
    purpose = N_(
        "From your plant's records to a decision that you can defend, and a brief of two pages."
    )

    def is_empty(self) -> bool:
        return not self.context.study.items

    def offers(self) -> list[Offer]:
        return ways_to_begin(self.context)

    def build(self) -> QWidget:
        from gui.tabs.overview.answers import AnswersView

        self.answers = AnswersView(self.context)
        return self.answers

    def update_results(self) -> None:
        self.answers.update_results()

    def reveal(self, place: Place) -> bool:
        return False

    def _invite(self) -> QWidget:
        return Welcome(self.context, self.purpose)
