"""The advice in words: the verdict, what it is worth, and the reply to "may we go to …?"."""

from collections.abc import Iterator

from engine.core.formatting import money, money_span, number, percent, rounded, whole
from engine.core.i18n import _, ngettext
from engine.maintenance.search import NEARLY_AS_GOOD
from engine.report.blocks import Finding
from engine.study.maintenance.advice import SURE, Advice, Cycle, Reply


def years_text(years: float) -> str:
    if years < 1 and (months := round(12 * years, 6)).is_integer():
        return ngettext("{count} month", "{count} months", int(months)).format(count=whole(months))
    text = ngettext("{count} year", "{count} years", 1 if years == 1 else 2)
    return text.format(count=number(years, 3))


def chance_text(chance: float) -> str:
    if 0.01 <= chance <= 0.99:
        return percent(int(100 * chance + 1e-9) / 100)  # 89.6% must not read as the 90% of "sure"
    return _("over 99%") if chance > 0.99 else _("under 1%")


def advice_findings(advice: Advice, with_costs: bool = False) -> list[Finding]:
    """The verdict first, and the reply, if one was asked for, last."""
    texts = [verdict_text(advice)]
    if advice.verdict != "keep":
        texts.append(worth_text(advice, advice.recommended))
    texts.append(" ".join([*(_costs(advice) if with_costs else ()), *_mwh_limit(advice)]))
    texts += [*_surer_step(advice), *_drivers(advice)]
    texts += [reply_text(advice, advice.reply)] if advice.reply else []
    return [Finding(text) for text in texts if text]


def _costs(advice: Advice) -> Iterator[str]:
    """For a reader who does not see the form in which they were typed."""
    unit, plan = advice.unit, advice.unit.plan
    repairs = unit.own("failure_cost", plan.failure_cost)
    said = _("Costs used: {overhaul} an overhaul and {repair} a repair.")
    if plan.production.loss_per_day:
        said = _("Costs used: {overhaul} an overhaul, {repair} a repair and {mwh} a lost MWh.")
    yield said.format(
        overhaul=money(advice.overhaul_cost, plan.currency),
        repair=money_span((float(repairs.min()), float(repairs.max())), plan.currency),
        mwh=money(plan.production.margin_per_mwh, plan.currency),
    )


def _mwh_limit(advice: Advice) -> Iterator[str]:
    """Of the three costs, that of a MWh is the least certain."""
    if (even := advice.break_even_mwh_cost) is not None:
        above = _("The saving is gone if a lost MWh costs more than {cost}.")
        below = _("The saving is gone if a lost MWh costs less than {cost}.")
        loses_more = (advice.extra_lost_mwh(advice.recommended) or 0) > 0
        cost = money(rounded(even, 2), advice.unit.plan.currency)
        yield (above if loses_more else below).format(cost=cost)


def verdict_text(advice: Advice) -> str:
    if advice.verdict == "keep":
        return " ".join(_keep(advice))
    best, today = advice.recommended, advice.today
    words = {
        "cycle": _policy(advice, best, advice.pattern),
        "today": _policy(advice, today, advice.priced.today.pattern),
        "amount": money(abs(best.saving), advice.unit.plan.currency),
        "share": percent(abs(best.saving) / today.annual_cost if today.annual_cost else 0, 2),
        "range": money_span(best.saving_range, advice.unit.plan.currency),
        "chance": chance_text(best.chance_to_save),
    }
    if best.saving < 0:
        text = _(
            "Overhaul every {cycle} instead of {today}, which falls below the floor on "
            "reliability. It costs {amount} a year more for each unit ({share})."
        )
    elif advice.is_certain:
        text = _(
            "Overhaul every {cycle} instead of {today}: it saves {amount} a year for each unit "
            "({share})."
        )
    elif advice.verdict == "change":
        text = _(
            "Overhaul every {cycle} instead of {today}: it saves {amount} a year for each unit "
            "({share}; 90% range {range}). The chance that it pays is {chance}."
        )
    else:
        text = _(
            "Overhauling every {cycle} instead of {today} is probably better, but within noise: "
            "the chance that it pays is {chance}. It would save {amount} a year for each unit "
            "({share}; 90% range {range})."
        )
    said = text.format(**words)
    if today.keeps_floor and best.saving < NEARLY_AS_GOOD * best.annual_cost:
        return " ".join((said, _("Today's is already within 2% of the best: little is gained.")))
    return said


def worth_text(advice: Advice, cycle: Cycle) -> str:
    text = _("A unit then has {failures} failures a year, against {today} today.")
    failures = (number(one.failures_per_year, 2) for one in (cycle, advice.today))
    said = [text.format(failures=next(failures), today=next(failures))]
    if (change := cycle.eaf_change) is not None:
        rises = _(
            "With overhauls counted, its equivalent availability (EAF) rises by {points} points."
        )
        falls = _(
            "With overhauls counted, its equivalent availability (EAF) falls by {points} points."
        )
        points = number(round(100 * abs(change), 2), 2)
        said.append((rises if change >= 0 else falls).format(points=points))
    if (mwh := advice.extra_lost_mwh(cycle)) is not None:
        more, less = _("It loses {mwh} MWh a year more."), _("It loses {mwh} MWh a year less.")
        said.append((more if mwh > 0 else less).format(mwh=number(abs(mwh), 3)))
    return " ".join(said)


def reply_text(advice: Advice, reply: Reply) -> str:
    cycle, currency = reply.cycle, advice.unit.plan.currency
    question = {
        "yes": _("May we go to {cycle}? Yes."),
        "no": _("May we go to {cycle}? No."),
        "too_close": _("May we go to {cycle}? Too close to call."),
    }[reply.answer].format(cycle=years_text(cycle.years))
    if not cycle.keeps_floor:
        return " ".join((question, _("It falls below the floor on reliability.")))
    if not reply.is_allowed:
        limit = _("The records and the limits support no more than {cycle}.")
        return " ".join((question, limit.format(cycle=years_text(advice.longest_cycle))))
    saves, costs = _("It saves {amount} a year."), _("It costs {amount} a year more.")
    amount = money(abs(cycle.saving), currency)
    said = [question, (saves if cycle.saving >= 0 else costs).format(amount=amount)]
    if not advice.is_certain:
        chance = chance_text(cycle.chance_to_save)
        said.append(_("The chance that it pays is {chance}.").format(chance=chance))
    said.append(worth_text(advice, cycle))
    if (basis := advice.unit.basis) and cycle.years > max(basis.oldest_years, advice.today.years):
        unseen = _("The log shows no unit older than {age}, so later damage is not counted.")
        said.append(unseen.format(age=years_text(round(basis.oldest_years, 1))))
    if cycle.break_even_cost is not None:
        even = _("It breaks even if an overhaul costs {amount}.")
        said.append(even.format(amount=money(cycle.break_even_cost, currency)))
    return " ".join(said)


def _policy(advice: Advice, cycle: Cycle, pattern: str) -> str:
    """The pattern is named only where there is more to it than overhauls."""
    plain = advice.pattern == advice.priced.today.pattern == "A-A"
    return years_text(cycle.years) if plain else f"{years_text(cycle.years)} ({pattern})"


def _keep(advice: Advice) -> Iterator[str]:
    today = advice.today
    text = _("Keep overhauling every {cycle}: no other cycle is expected to cost less.")
    yield text.format(cycle=_policy(advice, today, advice.pattern))
    for step in (-1, 1):
        nearest = min(advice.cycles, key=lambda one: abs(one.years - today.years - step))
        if nearest.years != today.years and nearest.keeps_floor and nearest.saving < 0:
            amount = money(-nearest.saving, advice.unit.plan.currency)
            text = _("Every {cycle} would cost {amount} a year more for each unit.")
            if not advice.is_certain:
                text = _(
                    "Every {cycle} would cost {amount} a year more for each unit (chance that it "
                    "pays: {chance})."
                )
            chance = chance_text(nearest.chance_to_save)
            yield text.format(cycle=years_text(nearest.years), amount=amount, chance=chance)


def _surer_step(advice: Advice) -> Iterator[str]:
    sure = [one for one in advice.cycles if one.chance_to_save >= SURE and one.keeps_floor]
    if advice.verdict == "lean" and sure:
        best = max(sure, key=lambda one: one.saving)
        text = _(
            "The smaller step to {cycle} is surer: it saves {amount}, with a chance of {chance}."
        )
        yield text.format(
            cycle=years_text(best.years),
            amount=money(best.saving, advice.unit.plan.currency),
            chance=chance_text(best.chance_to_save),
        )


def _drivers(advice: Advice) -> Iterator[str]:
    added = sum(max(share.added_cost, 0) for share in advice.shares)
    if not any(share.may_age for share in advice.shares):
        yield _("Nothing is shown to fail more often with age.")
    elif len(advice.shares) > 1 and added:
        text = _("{name} matters most: it causes {share} of the cost that a year's waiting adds.")
        first = advice.shares[0]
        share = percent(round(first.added_cost / added, 2), 2)
        yield text.format(name=first.mechanism.title, share=share)
