"""The FMECA sheet of a study, with its scales."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Annotated, ClassVar, Literal, Self

import msgspec
import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import exact, listed
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.fmeca.factors import FACTOR_KEYS, PUBLISHED_SCALES, ScaleTable, level_meant
from engine.study.kinds.fmeca.imported import without_marker, without_repeated_products
from engine.study.kinds.fmeca.legend import legend_of, without_legend
from engine.study.kinds.fmeca.rankings import (
    LOSS_KEYS,
    Measure,
    RankedBy,
    rows_ready,
    starting_ranking,
)
from engine.study.kinds.fmeca.scores import ONE_TO_FIVE, ONE_TO_TEN, SCALE_OF, ScoreTable
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.rules import Rules
from engine.study.model import Item, Study
from engine.tables.checks import Fault
from engine.tables.columns import Column
from engine.tables.dates import SECONDS_PER_DAY, to_seconds
from engine.tables.forms import Titles
from engine.tables.table import Table

MOST_YEARS_AHEAD = 200
MOST_MWH_COST = 1e12
ACTION_STATES = (N_("To do"), N_("In progress"), N_("Done"), N_("Dropped"))


class FmecaSheet(Item, frozen=True, kw_only=True, tag="fmeca"):
    """A study has one: get it with `study.only(FmecaSheet)`."""

    noun: ClassVar[str] = N_("FMECA")
    feed_rules: ClassVar[Mapping[str, Rules]] = {
        "table": Rules(
            ("item",),
            ("occurrence", "age_years", "unit_ages", "failures_per_year", *LOSS_KEYS.values()),
            {"age_years": ("last_overhaul",), "unit_ages": ("last_overhaul", "age_years")},
            "source",
        )
    }

    table: FmecaTable = FmecaTable()
    scales: ScaleTable = PUBLISHED_SCALES
    study_date: date = msgspec.field(default_factory=date.today)
    years_ahead: Annotated[float, msgspec.Meta(ge=0, le=MOST_YEARS_AHEAD)] = 5.0
    show_conventional: bool = False  # the columns of words show even while they are empty
    ranked_by: Literal["", RankedBy] = ""  # blank until a row can be ranked
    score_scales: ScoreTable = ONE_TO_TEN
    loss_in: Literal["", Measure] = ""  # blank for the measure that most rows have
    mwh_cost: Annotated[float, msgspec.Meta(ge=0, le=MOST_MWH_COST)] | None = None
    title_block: Titles = ()  # of the file that it came from

    @property
    def ranking(self) -> RankedBy:
        return self.ranked_by or starting_ranking(self.table)

    def priced(self, study: Study) -> Self:
        """With the PM plan's cost of a MWh, unless the sheet has its own."""
        margin = study.only(MaintenancePlan).production.margin_per_mwh
        return self.changed(mwh_cost=margin) if margin and self.mwh_cost is None else self

    def exported_titles(self) -> Titles:
        """The title block, and the scales that an import would not arrive at by itself."""
        usual = FmecaSheet()
        assumed = {"scales": usual.scales, "score_scales": usual._scales_for(self.table)}
        edited = (field for field, table in assumed.items() if getattr(self, field) != table)
        return (*self.title_block, *(row for f in edited for row in legend_of(f, getattr(self, f))))

    def choices(self, study: Study, column: Column) -> Mapping[str, str]:
        if column.key in FACTOR_KEYS:
            return {level.name: level.label for level in self.scales.levels(column.key)}
        if column.key in self._scored_keys():
            return self.score_scales.labels(SCALE_OF[column.key])
        if column.key == "action_status":
            return {_(state): _(state) for state in ACTION_STATES}
        return super().choices(study, column)

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        """The sheet takes the scales and the ranking that suit the new rows."""
        if not isinstance(table, FmecaTable):
            return super().with_imported(field, table, own_unit)
        table, ranked_by = without_marker(table)
        repeats = np.isclose(table.numbers("severity"), self.scored_severity(table), 1e-9, 0)
        table = table.cleared("severity", repeats)
        if not ranked_by:
            still_ranks = self.ranked_by and rows_ready(table)[self.ranked_by]
            ranked_by = self.ranking if still_ranks else starting_ranking(table)
        sheet = self.changed(ranked_by=ranked_by, score_scales=self._scales_for(table))
        table = without_repeated_products(sheet.with_table(table).table, sheet.score_scales)
        return sheet.changed(table=table)

    def with_titled(self, field: str, table: Table, own_unit: str, titles: Titles) -> Self:
        if not isinstance(table, FmecaTable):
            return self.with_imported(field, table, own_unit)
        title_block, scales = without_legend(titles)
        sheet = self.changed(title_block=title_block, **scales)
        return sheet.with_imported(field, table).changed(**scales)

    def with_table(self, table: FmecaTable) -> Self:
        """The sheet after an edit. A factor's score becomes its level, and a score's words it."""
        read = self.score_scales.read
        scores = {key: read(SCALE_OF[key], table.cells(key)) for key in self._scored_keys()}
        sheet = self.changed(table=self._with_levels(table.with_cells(scores), {}))
        if not sheet.ranked_by and any(rows_ready(table).values()):
            return sheet.changed(ranked_by=sheet.ranking)
        return sheet

    def with_scales(self, scales: ScaleTable) -> Self:
        """The sheet on edited scales. Rows keep their level when it is renamed or rescored."""
        old, new = (
            list(zip(table.texts("factor"), table.texts("level"), strict=True))
            for table in (self.scales, scales)
        )
        renamed = {
            before: after[1]
            for before, after in zip(old, new, strict=False)
            if len(old) == len(new) and before[0] == after[0]
            if after[1] and before not in new and after not in old
        }
        return self.changed(scales=scales).with_table(self._with_levels(self.table, renamed))

    def scores(self, table: FmecaTable, factor: str) -> Floats:
        """Each row's score; NaN where the cell is blank or off the scale."""
        texts, codes = table.cells(factor).categories
        levels = self.scales.levels(factor)
        meant = (level_meant(text, levels) for text in texts)
        return np.array([level.score if level else np.nan for level in meant])[codes]

    def scored_severity(self, table: FmecaTable) -> Floats:
        product = np.prod([self.scores(table, factor) for factor in FACTOR_KEYS], axis=0)
        return np.asarray(np.round(1 + product, 12))  # the same scores in any order must tie

    def problems(self, study: Study) -> list[Problem]:
        table = self.located(self.table)
        return table.problems(self.faults(study, table)) + self.scale_problems()

    def scale_problems(self) -> list[Problem]:
        return self.located(self.scales).problems() + self.located(self.score_scales).problems()

    def faults(self, study: Study, table: FmecaTable) -> Iterator[Fault]:
        """The checks that need the scales, the study date or the study's data sets."""
        for factor in FACTOR_KEYS:
            yield Fault(
                table.given(factor) & np.isnan(self.scores(table, factor)),
                factor,
                "off_the_scale",
                _("“{value}” is not on this factor's scale."),
                _("Use one of {levels}, or add it to the scales.").format(
                    levels=listed(level.label for level in self.scales.levels(factor))
                ),
            )
        for key in self._scored_keys():
            scores = self.score_scales.scores(SCALE_OF[key])
            yield Fault(
                ~np.isin(table.numbers(key), scores) & ~np.isnan(table.numbers(key)),
                key,
                "off_the_scale",
                _("{value} is not a score on this sheet's scale."),
                _("Use one of {levels}, or add it to the scales.").format(
                    levels=listed(map(exact, scores), most=12)
                ),
            )
        yield Fault(
            np.abs(table.numbers("severity") - self.scored_severity(table)) > 1e-3,
            "severity",
            "overridden",
            _("The typed severity, {value}, is used instead of the five factors."),
            _("Clear it to use them."),
            is_error=False,
        )
        yield Fault(
            table.numbers("last_overhaul") >= to_seconds(self.study_date) + SECONDS_PER_DAY,
            "last_overhaul",
            "after_study_date",
            _("{value} is after the study date, {date}.").format(
                value="{value}", date=self.study_date.isoformat()
            ),
            _("Correct it, or move the study date."),
        )
        known = {"", *study.titles(table.column("source").links_to)}
        links, codes = table.cells("source").categories
        yield Fault(
            np.array([link not in known for link in links], bool)[codes] & ~table.given("shape"),
            "source",
            "source_deleted",
            _("The data set that gave this row its life was deleted, or is not in this study."),
            _("Undo the deletion, choose another data set, or type a shape and a scale."),
        )

    def _scored_keys(self) -> list[str]:
        """For the IOC a severity is any number."""
        return [key for key in SCALE_OF if key != "severity" or self.ranking == "rpn"]

    def _scales_for(self, table: FmecaTable) -> ScoreTable:
        """Scales that the user has edited stay."""
        usual = self.score_scales in (ONE_TO_TEN, ONE_TO_FIVE)
        if not usual or not table.given("occurrence_score").any():
            return self.score_scales
        scores = (ONE_TO_FIVE.read(scale, table.cells(key)) for key, scale in SCALE_OF.items())
        return ONE_TO_TEN if any((cells.values > 5).any() for cells in scores) else ONE_TO_FIVE

    def _with_levels(self, table: FmecaTable, renamed: Mapping[tuple[str, str], str]) -> FmecaTable:
        columns = {}
        for factor in FACTOR_KEYS:
            texts, codes = table.cells(factor).categories
            levels = self.scales.levels(factor)
            names = [level.name if (level := level_meant(t, levels)) else t for t in texts]
            names = [renamed.get((factor, name), name) for name in names]
            if tuple(names) != texts:
                columns[factor] = np.array(names, object)[codes]
        return table.with_values(**columns)
