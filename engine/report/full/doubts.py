"""A section's errors and warnings, told beside its findings."""

from collections import Counter

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.report.blocks import Finding, Section

MOST_OF_A_KIND = 4


def findings_with_doubts(section: Section, most_of_a_kind: float = MOST_OF_A_KIND) -> list[Finding]:
    """Errors come first, and warnings last. One that a finding already tells is not repeated."""
    told = " ".join(finding.text for finding in section.findings)
    errors, doubts, counts, left_out = [], [], Counter[str](), 0
    for problem in dict.fromkeys(section.problems):
        if not problem.is_error and problem.message in told:
            continue
        counts[problem.code] += 1
        if counts[problem.code] > most_of_a_kind:
            left_out += 1
        elif problem.is_error:
            errors.append(_("Error: {message}").format(message=problem))
        else:
            doubts.append(str(problem))
    if left_out:
        more = _("The workbook lists {count} more of these kinds.")
        doubts.append(more.format(count=whole(left_out)))
    return [*_cautions(errors), *section.findings, *_cautions(doubts)]


def _cautions(texts: list[str]) -> list[Finding]:
    return [Finding(text, "caution") for text in dict.fromkeys(texts)]
