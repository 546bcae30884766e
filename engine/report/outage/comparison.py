"""Two cases in words: the difference first, and both at one level of outage."""

from collections.abc import Iterator

from engine.core.formatting import number, percent
from engine.core.i18n import _
from engine.report.blocks import Finding
from engine.report.outage.charts import megawatts
from engine.study.outage import COMPARED_RISKS, CaseResult


def difference(first: CaseResult, other: CaseResult, level: float) -> Finding:
    """The better case is the one that loses less load, or else the one with less out."""
    better, worse = sorted((first, other), key=_risk)
    names = {"better": better.case.title, "worse": worse.case.title}
    texts = [*_against_load(better, worse), *_outage(better, worse, level)]
    return Finding(" ".join(texts) or _("“{better}” and “{worse}” do not differ.").format(**names))


def _risk(result: CaseResult) -> tuple[float, float]:
    return result.adequacy.lole_days if result.adequacy else 0, result.table.expected_outage


def _against_load(better: CaseResult, worse: CaseResult) -> Iterator[str]:
    if not (better.adequacy and worse.adequacy):
        return
    low, high = better.adequacy.lole_days, worse.adequacy.lole_days
    if low < high * (1 - 1e-9):
        yield _(
            "“{better}” has {share} less risk than “{worse}”: a loss of load expectation (LOLE) "
            "of {low} days against {high}."
        ).format(
            better=better.case.title,
            worse=worse.case.title,
            share=percent(1 - low / high, 2),
            low=number(low),
            high=number(high),
        )
        if abs(gain := better.adequacy.carried_peak - worse.adequacy.carried_peak) > 0:
            higher = _("It can carry a peak {gain} MW higher.")
            text = higher if gain > 0 else _("It can carry a peak {gain} MW lower.")
            yield text.format(gain=number(abs(gain), 3))
        if better.system and worse.system and better.system.away.any() > worse.system.away.any():
            yield _("Only “{name}” has overhauls.").format(name=better.case.title)
        elif better.system and worse.system and better.system.away.any() < worse.system.away.any():
            yield _("Only “{name}” has overhauls.").format(name=worse.case.title)


def _outage(better: CaseResult, worse: CaseResult, level: float) -> Iterator[str]:
    if better.fleet.units == worse.fleet.units:
        return
    less_out = round(worse.table.expected_outage - better.table.expected_outage, 6)
    if less_out >= 0:
        text = _("“{better}” has {mean} MW less out than “{worse}” on average.")
    else:
        text = _("“{better}” has {mean} MW more out than “{worse}” on average.")
    yield text.format(
        mean=number(abs(less_out), 3), better=better.case.title, worse=worse.case.title
    )
    own, other = (
        percent(float(table.cumulative_probability[table.index_from(level)]), 2)
        for table in (better.table, worse.table)
    )
    text = _("It has {outage} MW or more out {share} of the time, against {other}.")
    yield text.format(outage=megawatts(level), share=own, other=other)
    gaps = [worse.table.reserve(risk) - better.table.reserve(risk) for risk in COMPARED_RISKS]
    least, most = min(gaps), max(gaps)
    if least < 0:
        return  # the listing of reserves tells it better
    if least < most:
        text = _("At equal risks from 50% to 0.1% it needs {least} to {most} MW less reserve.")
    elif most:
        text = _("At equal risks from 50% to 0.1% it needs {most} MW less reserve.")
    else:
        text = _("At equal risks from 50% to 0.1% both need the same reserve.")
    yield text.format(least=megawatts(least), most=megawatts(most))
