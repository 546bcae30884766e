"""Maintenance against capacity in words: the choice, and how firm it is."""

from collections.abc import Iterator, Sequence

from engine.core.formatting import listed, money, money_span, number
from engine.core.i18n import _
from engine.report.blocks import Finding
from engine.study.capacity import CapacityResult, Weighed
from engine.study.capacity.choice import Choice

LEAST_GAIN = 0.005  # MW; less is not worth a word


def capacity_findings(
    result: CapacityResult, choice: Choice | None, currency: str
) -> list[Finding]:
    if choice is None:
        return [_largest_gain(result)]
    best, alone = choice.best, result.cheapest(False)
    findings = [
        Finding(
            " ".join(_verdict(result, choice)),
            "caution" if choice.is_too_close else "neutral",
        )
    ]
    if best is not result.today:
        findings.append(Finding(" ".join([_saving(choice, currency), *_gain(best)])))
    if alone not in (best, *choice.rivals_by_target, *choice.rivals_by_range):
        said = _(
            "By the plant's own costs “{name}” would be chosen, but with capacity counted it "
            "costs {more} a year more."
        )
        more = money(alone.total_cost - best.total_cost, currency)
        findings.append(Finding(said.format(name=alone.scenario.name, more=more), "caution"))
    return findings


def _verdict(result: CapacityResult, choice: Choice) -> Iterator[str]:
    if choice.is_too_close:
        said = _("Too close to call. With capacity counted, “{name}” costs least.")
    elif choice.best is result.today:
        said = _("For the system as a whole, today's scenario is best.")
    else:
        said = _("For the system as a whole, “{name}” is best.")
    yield said.format(name=choice.best.scenario.name)
    if choice.rivals_by_target:
        said = _("With the LOLE target moved by 10% or less, {names} would be chosen.")
        yield said.format(names=_quoted(choice.rivals_by_target))
    if choice.rivals_by_range:
        said = _("Within the 90% range of the saving, {names} may cost less.")
        yield said.format(names=_quoted(choice.rivals_by_range))


def _quoted(rows: Sequence[Weighed]) -> str:
    return listed(f"“{row.scenario.name}”" for row in rows)


def _saving(choice: Choice, currency: str) -> str:
    low, high = (money(end, currency) for end in choice.saving_range)
    if choice.saving < 0:
        said = _(
            "“{name}” keeps the reliability floor, and costs {saving} a year more than today's."
        )
    elif low == high:
        said = _(
            "“{name}” saves {saving} a year against today's, with the curves taken as certain."
        )
    else:
        said = _("“{name}” saves {saving} a year against today's (90% range {range}).")
    saving, within = money(abs(choice.saving), currency), money_span(choice.saving_range, currency)
    return said.format(name=choice.best.scenario.name, saving=saving, range=within)


def _largest_gain(result: CapacityResult) -> Finding:
    best = max(result.rows, key=lambda row: row.gain)
    if best.gain < LEAST_GAIN:
        return Finding(_("No scenario lets the system carry a higher peak than today's does."))
    said = _("“{name}” does most for capacity.").format(name=best.scenario.name)
    return Finding(" ".join([said, *_gain(best)]))


def _gain(row: Weighed) -> Iterator[str]:
    """A change too small to matter is left unsaid, so that 0 MW is never a finding."""
    for change, rises, falls in (
        (
            row.gain,
            _("The system can then carry a peak {mw} MW higher."),
            _("The system can then carry a peak {mw} MW lower."),
        ),
        (row.gain_by_failures, _("Fewer failures add {mw} MW."), _("More failures take {mw} MW.")),
        (
            row.gain_by_planned_days,
            _("Fewer planned days add {mw} MW."),
            _("More planned days take {mw} MW."),
        ),
    ):
        if abs(change) >= LEAST_GAIN:
            yield (rises if change > 0 else falls).format(mw=number(abs(change), 2))
