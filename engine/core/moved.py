"""Keeps the import paths of earlier releases working."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# From a module that is gone to the modules that now hold its names.
MOVED: dict[str, tuple[str, ...]] = {
    "engine.report.outage_charts": ("engine.report.outage.charts",),
    "engine.report.outage_listings": ("engine.report.outage.listings",),
    "engine.study.markov_edits": ("engine.study.markov.edits",),
    "engine.study.markov_file": ("engine.study.markov.file",),
    "engine.study.markov_templates": ("engine.study.markov.templates",),
    "engine.report.event_charts": ("engine.report.sections.events.charts",),
    "engine.report.event_trend": ("engine.report.sections.events.trend",),
    "engine.report.sections.log_links": ("engine.report.sections.events.links",),
    "engine.study.event_warnings": ("engine.study.events.warnings",),
    "engine.study.kinds.log_links": ("engine.study.kinds.events.links",),
    "engine.report.sections.life_figures": ("engine.report.life.figures",),
    "engine.report.sections.life_findings": ("engine.report.life.findings",),
    "gui.kinds.life_offers": ("gui.kinds.life.offers",),
    "engine.study.life_paper": ("engine.study.life.paper",),
    "engine.study.fed_rows": ("engine.study.links.rows",),
    "engine.report.fmeca_charts": ("engine.report.fmeca.ioc_charts",),
    "engine.report.fmeca_sheet": ("engine.report.fmeca.sheet", "engine.report.fmeca.ioc"),
    "engine.study.fmeca_rows": ("engine.study.fmeca.rows",),
    "engine.study.kinds.fmeca_table": (
        "engine.study.kinds.fmeca.table",
        "engine.study.kinds.fmeca.columns",
    ),
    "engine.study.kinds.severity": ("engine.study.kinds.fmeca.factors",),
    "gui.tabs.fmeca_grids": ("gui.tabs.fmeca.grids",),
    "engine.study.fmeca_links": ("engine.study.links.lives",),
    "engine.study.log_links": ("engine.study.links.sources.log", "engine.study.links.feed"),
    "engine.study.log_status": (
        "engine.study.links.sources.log.status",
        "engine.study.links.overrides",
    ),
    "engine.study.maintenance_hazards": ("engine.study.maintenance.hazards",),
    "gui.charts.view": ("gui.results.chart",),
    "gui.widgets.grid": ("gui.grid.editor",),
    "gui.widgets.grid_model": ("gui.grid.model",),
    "gui.widgets.grid_view": ("gui.grid.view",),
    "gui.widgets.listing": ("gui.results.listing",),
    "gui.widgets.results": ("gui.results.section",),
    "engine.study.log_supply": ("engine.study.links.sources.log", "engine.study.links.supply"),
    "engine.tables.workbook_marks": ("engine.tables.books.marks", "engine.tables.workbooks"),
}


class _MovedModules:
    """The finder and the loader of the modules in `MOVED`."""

    def find_spec(self, name: str, *_where: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MOVED[module.__name__]):
            found = import_module(home)
            names = [*vars(found), *getattr(found, "__all__", ())]
            vars(module).update((name, getattr(found, name)) for name in names if name[0] != "_")


def keep_old_paths() -> None:
    sys.meta_path.append(_MovedModules())
