"""The steps that answer: the comparison, and how sure it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from engine.core.i18n import _
from engine.core.problems import InputError
from engine.report.blocks import Block, Section
from engine.report.maintenance import charts
from engine.report.maintenance import comparison as compared
from engine.report.maintenance.charts import Subject
from engine.report.maintenance.sureness import describe_sureness
from engine.report.sections.maintenance import comparison_method
from engine.study.maintenance import Comparison, Scenario, assess_sureness, compare_scenarios
from engine.study.model import Study
from gui.context import Context
from gui.results.section import BlockPages
from gui.tabs.maintenance.base import Step
from gui.tabs.maintenance.inputs import add_screening_switch
from gui.widgets.basics import column, fill, scrolling, split
from gui.widgets.controls import ChoiceBox
from gui.widgets.form import Form
from gui.widgets.live import Live
from gui.widgets.summary import Summary


@dataclass(frozen=True)
class View:
    """What the user has chosen to look at. It is no part of the study."""

    pattern: str = ""  # blank for the recommended one
    subject: Subject = field(default_factory=Subject)
    as_entered: bool = False  # the scenarios' own cycles, instead of today's and the best


@dataclass(frozen=True, eq=False)
class Display:
    section: Section
    left: Sequence[Block] = ()
    right: Sequence[Block] = ()
    tables: Sequence[Block] = ()
    options: Mapping[str, Mapping[Any, str]] = field(default_factory=dict)  # by field of `View`


class _ResultStep(Step):
    """Settings at the side, findings on top, two charts side by side, and tables below."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.view = View()
        self.form = Form(context, self.plan)
        self.choices: dict[str, ChoiceBox] = {}
        self.summary = Summary(context, most_lines=5)
        self.left, self.right, self.tables = (BlockPages(context) for _pane in range(3))
        figures = split((self.left, 540), (self.right, 540))
        self._body = split((figures, 350), (self.tables, 190), vertical=True)
        results = column(self.summary, column(self._body))
        fill(self, split((scrolling(column(self.form, None, margin=4)), 280), (results, 1060)))
        self._live = Live(context, self, self._show, greys=[results])

    @staticmethod
    def describe(comparison: Comparison, view: View) -> Display:
        raise NotImplementedError

    def update_results(self) -> None:
        self._live.request(_display, type(self), self.context.study, self.view)

    def add_choice(self, name: str, title: str) -> None:
        box = self.choices[name] = ChoiceBox()

        def choose() -> None:
            self.view = replace(self.view, **{name: box.value})
            self.update_results()

        box.activated.connect(choose)
        self.form.add(box, title=title)

    def _show(self, display: Display) -> None:
        section = display.section
        self.summary.say(section.findings, section.problems)
        self._body.setVisible(bool(display.tables))
        words = replace(section, title=_("Figures and method")) if section.method else None
        self.left.show_blocks(display.left)
        self.right.show_blocks(display.right)
        self.tables.show_blocks(display.tables, words)
        for name, box in self.choices.items():
            box.setEnabled(name in display.options)
            if options := display.options.get(name):
                chosen = getattr(self.view, name)
                box.offer(options, chosen if chosen in options else next(iter(options)))


def _display(step: type[_ResultStep], study: Study, view: View) -> Display:
    try:
        return step.describe(compare_scenarios(study), view)
    except InputError as error:
        return Display(Section("", problems=error.problems))


def _patterns(comparison: Comparison) -> dict[str, str]:
    names = map(comparison.pattern_name, comparison.distinct)
    return {"": _("The recommended one"), **{name: name for name in names}}


def _chosen(comparison: Comparison, view: View) -> Scenario:
    named = (one for one in comparison.distinct if comparison.pattern_name(one) == view.pattern)
    return next(named, comparison.distinct[0])


class ComparisonStep(_ResultStep):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        form = self.form
        form.heading(_("Limits"))
        form.number("horizon_years", _("Horizon"), _("The years that the plan covers."), _("years"))
        form.number(
            "reliability_floor",
            _("Floor on reliability"),
            _("Cycles that take the unit's reliability below it are ruled out."),
            percent=True,
            blank=_("none"),
        )
        form.number(
            "discount_rate",
            _("Discount rate"),
            _("For a year. Annual costs become equivalent annual costs."),
            percent=True,
        )
        add_screening_switch(form)
        form.heading(_("Charts"))
        self.add_choice("pattern", _("Pattern"))
        self.add_choice("subject", _("Reliability of"))
        self.add_choice("as_entered", _("Cycles drawn"))

    @staticmethod
    def describe(comparison: Comparison, view: View) -> Display:
        chosen, subjects = _chosen(comparison, view), charts.subjects(comparison)
        subject = view.subject if view.subject in subjects else Subject()
        options = charts.todays_and_best(comparison, chosen)
        if view.as_entered:
            options = [charts.as_entered(one) for one in comparison.ranked[: charts.MOST_LINES]]
        section = Section(
            "",
            compared.findings(comparison),
            [*compared.recommended_facts(comparison), compared.settings(comparison)],
            comparison_method(comparison),
            comparison.warnings,
        )
        return Display(
            section,
            [*charts.cost_charts(comparison, chosen), *charts.cput_charts(comparison)],
            [
                charts.reliability_chart(comparison, options, subject),
                *charts.weakest_charts(comparison, charts.at_best(chosen)),
            ],
            [
                describe(comparison)
                for describe in (compared.ranking, compared.best_cycles, compared.cost_breakdown)
            ],
            {
                "pattern": _patterns(comparison),
                "subject": {one: one.title for one in subjects},
                "as_entered": {False: _("Today's and the best"), True: _("As entered")},
            },
        )


class SurenessStep(_ResultStep):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.form.heading(_("What if an input is wrong?"))
        tooltip = _("Each input in turn is lowered and raised by this share.")
        self.form.number("variation", _("Move each by"), tooltip, percent=True)
        self.add_choice("pattern", _("Pattern"))

    @staticmethod
    def describe(comparison: Comparison, view: View) -> Display:
        options = {"pattern": _patterns(comparison)}
        sureness = assess_sureness(comparison, _chosen(comparison, view))
        if sureness is None:
            return Display(Section("", problems=comparison.warnings), options=options)
        section = describe_sureness(comparison, sureness)
        tornado, *tables, horizon = section.blocks
        return Display(section, [tornado], [horizon], tables[::-1], options)
