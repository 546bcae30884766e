"""Life records that hold the runs of repaired equipment, which has no place on Weibull paper."""

from engine.core.i18n import _
from engine.report.blocks import Section, section_or_refusal
from engine.report.inputs import input_listing
from engine.report.repaired.view import repaired_blocks, repaired_findings, repaired_method
from engine.study.kinds.life import LifeData
from engine.study.model import Study
from engine.study.repaired import analyse_repaired_records


def describe_repaired_records(study: Study, data: LifeData) -> Section:
    title = _("Repaired equipment: {name}").format(name=data.title)

    def describe() -> Section:
        result = analyse_repaired_records(data)
        return Section(
            title,
            repaired_findings(result),
            repaired_blocks(result),
            repaired_method(),
            result.doubts,
            [input_listing(study, data, data.table)],
            supporting=True,
        )

    return section_or_refusal(title, describe)
