"""The FMECA sheet, ranked in the way that it has chosen."""

from dataclasses import replace

from engine.core.i18n import N_, _
from engine.report import sources
from engine.report.blocks import Block, Finding, Section
from engine.report.compose import Analysis
from engine.report.fmeca.actions import action_findings, action_listings
from engine.report.fmeca.sheet import scales_listing, sheet_listings, wording_of
from engine.report.fmeca.wording import unranked_words
from engine.report.inputs import input_listing
from engine.study.fmeca.ranking import doubts_of, rank_sheet
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Study


def describe_fmeca(study: Study, sheet: FmecaSheet, with_sheet: bool = True) -> Section:
    """The tab, which shows the sheet itself, leaves it out."""
    ranked = rank_sheet(study, sheet)
    wording = wording_of(study, sheet, ranked)
    first, *findings = wording.findings() if len(ranked.order) else [Finding(_(wording.needs))]
    # In the headline itself, so that the count goes wherever that is quoted.
    first = replace(first, text=f"{first.text} {unranked_words(ranked)}".strip())
    blocks: list[Block] = []
    if len(ranked.order):
        blocks = [*wording.blocks(), *filter(None, [wording.matrix()])]
    inputs = sheet_listings(study, sheet, ranked) if with_sheet else []
    # The sheet itself is printed, unless a link fills it: then the ranking has all its figures.
    printed = int(not any(one.cells for one in study.sources(sheet, "table")))
    inputs[printed:] = [replace(listing, printed_rows=0) for listing in inputs[printed:]]
    if with_sheet and any(sheet.table.given(factor).any() for factor in FACTOR_KEYS):
        inputs.append(input_listing(study, sheet, sheet.scales))
    if with_sheet and ranked.by == "rpn":
        inputs.append(scales_listing(sheet.score_scales))
    return Section(
        _("FMECA: {name}").format(name=sheet.name) if sheet.name else _("FMECA"),
        [first, *findings, *action_findings(wording)],
        [*blocks, *action_listings(wording)],
        wording.method(),
        [*ranked.problems, *dict.fromkeys(doubt for _row, doubt in doubts_of(study, ranked))],
        [replace(listing, kind=_("FMECA sheet")) for listing in inputs],
    )


ANALYSIS = Analysis(
    "fmeca",
    N_("FMECA"),
    order=50,
    tab="fmeca",
    applies=lambda study: bool(study.only(FmecaSheet).table.used_rows().any()),
    describe=lambda study: [describe_fmeca(study, study.only(FmecaSheet))],
    sources=(sources.CRITICALITY, sources.STOCHASTIC_FMECA),
)
