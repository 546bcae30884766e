"""The Markov units tab: models, the diagram with the same model as tables, and results."""

from functools import partial

from PySide6.QtWidgets import QWidget

from engine.core.i18n import N_, _, pgettext
from engine.core.problems import Place
from engine.report.inputs import input_listing
from engine.report.sections.markov import describe_drawing
from engine.study.importing import whole_items
from engine.study.kinds.markov import MarkovModel
from engine.study.markov.chains import mistakes
from engine.study.markov.edits import with_states
from engine.study.markov.file import WHOLE_MODELS, file_table
from engine.study.markov.templates import TEMPLATES, Template, peaking_times, with_peaking_times
from engine.study.outage import with_unit_of
from gui.grid.editor import Grid
from gui.results.section import SectionView
from gui.tabs.base import Tab
from gui.tabs.markov.editor import DiagramEditor
from gui.transfer.exporting import export_listing
from gui.transfer.importing import import_file
from gui.widgets.basics import Offer, column, pages, scrolling, split
from gui.widgets.form import Form
from gui.widgets.item_list import ItemList, add_item


class MarkovTab(Tab):
    key = "markov"
    purpose = N_(
        "Draw the states that a unit passes through, such as running, derated and out. See how "
        "much of the time it spends in each, and use the model in the outage chart."
    )

    def is_empty(self) -> bool:
        return not self.context.study.all(MarkovModel)

    def offers(self) -> list[Offer]:
        def start(template: Template) -> None:
            add_item(self.context, template.build())

        return [
            *(Offer(_(one.title), partial(start, one), _(one.purpose)) for one in TEMPLATES),
            Offer(
                _("Blank diagram"),
                lambda: add_item(self.context, MarkovModel()),
                _("Draw your own states and transitions."),
            ),
            Offer(
                _("Import models…"),
                self.import_models,
                _("A row for each transition: model, state, capacity, to, rate."),
            ),
        ]

    def build(self) -> QWidget:
        context = self.context
        exporting = Offer(_("Export all models…"), self.export_models)
        self.items = ItemList(
            context, _("Models"), (MarkovModel,), lambda: [*self.offers(), exporting]
        )
        current = self.items.current
        self.editor = DiagramEditor(context, current)
        self.states = Grid(
            context,
            current,
            "states",
            hint=_("The unit starts in the first."),
            problems=mistakes,
            store=lambda study, model, table: study.put(with_states(model, table)),
        )
        self.transitions = Grid(
            context,
            current,
            "transitions",
            hint=_("Each is a rate or a mean time."),
            problems=mistakes,
        )
        self.results = SectionView(context, summary_lines=4)
        self.form, self.peaking = self._settings(), self._peaking_form()
        facts = self.results.facts  # moved to the left, where there is room
        facts.setMinimumHeight(150)
        settings = scrolling(column(self.peaking, self.form, facts, None, grow=facts))
        left = split((self.items, 150), (settings, 480), vertical=True)
        middle = column(self.results.summary, self.editor, grow=self.editor)
        self.inputs = pages((_("States"), self.states), (_("Transitions"), self.transitions))
        right = split((self.inputs, 330), (self.results, 300), vertical=True)
        whole = split((left, 220), (middle, 600), (right, 520))
        whole.setCollapsible(2, True)  # a large diagram may take its room
        return whole

    def update_results(self) -> None:
        self.results.request(describe_drawing, self.context.study, self.items.current())

    def import_models(self) -> None:
        import_file(self.context, [whole_items(WHOLE_MODELS)])

    def export_models(self) -> None:
        study = self.context.study
        table = file_table(study.all(MarkovModel))
        export_listing(self.context, input_listing(study, self.items.current(), table))

    def use_in_outage_chart(self) -> None:
        context = self.context
        case = with_unit_of(context.study, self.items.current())
        context.tab_wanted.emit("outage")
        context.document.put(case, _("Add a unit"))
        context.place_wanted.emit(Place(item=case.id, table="units", row=len(case.units) - 1))

    def _settings(self) -> Form:
        form = Form(self.context, self.items.current)
        tooltip = _("Adds each state's probability this long after starting in the first state.")
        form.number("at_hours", _("Probability at"), tooltip, _("h"))
        detail = _("Adds a unit with this model to the first case of the outage chart.")
        form.button(Offer(_("Use in the outage chart"), self.use_in_outage_chart, detail))
        return form

    def _peaking_form(self) -> Form:
        """Shown while the model has the peaking unit's shape; each figure sets several arrows."""
        current, hours = self.items.current, _("h")
        form = Form(
            self.context,
            lambda: peaking_times(current()),
            lambda study, times: study.put(with_peaking_times(current(), times)),
        )
        form.number("between_needs", _("Between needs"), _("T: mean time not needed."), hours)
        form.number("need", _("Length of a need"), _("D: mean time needed."), hours)
        form.number(
            "to_failure",
            pgettext("mean time", "Running to failure"),
            _("m: mean running time."),
            hours,
        )
        form.number("repair", _("Repair time"), _("r: mean time to repair."), hours)
        tooltip = _("Ps: the chance that a start fails.")
        form.number("failed_starts", _("Failed starts"), tooltip, percent=True)
        return form
