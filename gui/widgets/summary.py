"""Findings and problems in words. A click on a problem's place goes to its cell."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QFrame, QSizePolicy, QTextBrowser

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.report.blocks import Finding
from gui.context import Context
from gui.theme import colours
from gui.widgets.basics import Offer, unbroken

MOST_PROBLEMS_LISTED = 100


class Summary(QTextBrowser):
    """As tall as its text, up to `most_lines`; hidden when there is nothing to say.

    A `steady` one is always that tall, so that a grid beside it does not move under the typing.
    """

    def __init__(self, context: Context, most_lines: int = 7, steady: bool = False) -> None:
        super().__init__(openLinks=False)
        self._context = context
        self._most_lines, self._steady = most_lines, steady
        self._offers: Sequence[Offer] = ()
        self.problems: Sequence[Problem] = ()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(7)
        self.document().documentLayout().documentSizeChanged.connect(self._fit_height)
        self.anchorClicked.connect(self._follow)
        if not steady:
            self.hide()
        self._fit_height()

    def say(
        self,
        findings: Sequence[Finding] = (),
        problems: Sequence[Problem] = (),
        offers: Sequence[Offer] = (),
        lead: bool = True,
    ) -> None:
        """With `lead`, the first finding is set in bold."""
        self.problems = sorted(dict.fromkeys(problems), key=lambda problem: not problem.is_error)
        self._offers = offers
        errors = sum(problem.is_error for problem in self.problems[:MOST_PROBLEMS_LISTED])
        listed = [_problem(*pair) for pair in enumerate(self.problems[:MOST_PROBLEMS_LISTED])]
        if (unlisted := len(self.problems) - len(listed)) > 0:
            listed.append(escape(_("And at least {count} more.").format(count=whole(unlisted))))
        links = " · ".join(
            f'<a href="offer:{at}" title="{escape(offer.detail)}">{escape(offer.text)}</a>'
            for at, offer in enumerate(offers)
        )
        said = [_finding(finding, first=lead and at == 0) for at, finding in enumerate(findings)]
        lines = [*said[:1], *listed[:errors], *said[1:], *filter(None, [links]), *listed[errors:]]
        gap = 1 if lead else 5
        self.setHtml("".join(f'<p style="margin:{gap}px 0">{line}</p>' for line in lines))
        self.setVisible(bool(lines) or self._steady)
        self._fit_height()

    def _fit_height(self) -> None:
        tallest = self._most_lines * (self.fontMetrics().height() + 2) + 14
        needed = round(self.document().size().height()) + 2 * self.frameWidth() + 1
        self.setFixedHeight(tallest if self._steady else min(needed, tallest))

    def _follow(self, link: QUrl) -> None:
        if link.scheme() == "offer":
            self._offers[int(link.path())].act()
        else:
            self._context.place_wanted.emit(self.problems[int(link.path())].place)


def _finding(finding: Finding, first: bool) -> str:
    colour = colours().caution if finding.tone == "caution" else colours().text
    weight = 600 if first else 400
    text = escape(unbroken(finding.text))
    return f'<span style="color:{colour}; font-weight:{weight}">{text}</span>'


def _problem(index: int, problem: Problem) -> str:
    colour, word = (
        (colours().error, _("Error")) if problem.is_error else (colours().caution, _("Warning"))
    )
    place = escape(problem.place.text)
    if place and problem.place.item:
        place = f'<a href="problem:{index}">{place}</a>'
    said = escape(f"{problem.message} {problem.remedy}")
    return f'<b style="color:{colour}">{escape(word)}</b>&nbsp; {place}{": " * bool(place)}{said}'
