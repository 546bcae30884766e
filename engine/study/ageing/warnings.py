"""What in an asset register could mislead."""

from collections.abc import Iterator

import numpy as np

from engine.core.formatting import listed, number, percent, whole
from engine.core.i18n import _, ngettext
from engine.core.problems import Problem, warning
from engine.life.fleet import (
    DAYS_PER_YEAR,
    Assumptions,
    Fleet,
    Register,
)
from engine.study.causes import Cause
from engine.study.kinds.register import AGEING_WORDS, AssetRegister, holds_word
from engine.study.life import FEW_FAILURES
from engine.tables.dates import SECONDS_PER_DAY, date_text

RETIREMENT_WORDS = ("retire", "decommission", "upgrade", "no failure", "철거", "폐기")


def record_warnings(
    data: AssetRegister, register: Register, assumed: Assumptions
) -> Iterator[Problem]:
    serving = round(register.serving_count.sum())
    if data.fleet_size:
        message = _(
            "The assets in service are estimated, not recorded: a fleet of {count} that grew by "
            "{growth} a month."
        ).format(count=whole(data.fleet_size), growth=percent(data.monthly_growth))
        yield warning("survivors_estimated", message, _("See how far the assumptions move it."))
        if serving:
            message = ngettext(
                "The estimate takes the place of {count} asset listed as in service.",
                "The estimate takes the place of {count} assets listed as in service.",
                serving,
            ).format(count=whole(serving))
            remedy = _("Clear the fleet size if the register lists the whole fleet.")
            yield warning("survivors_replaced", message, remedy)
    elif not serving and data.method != "typed":
        yield warning(
            "no_survivors",
            _("No asset is in service. If only failures were kept, the life comes out too short."),
            _("Add the assets in service, or give the fleet's size and growth."),
        )
    if early := round(register.count[register.ended < assumed.records_from].sum()):
        message = ngettext(
            "{count} life ended before the records began, and is left out.",
            "{count} lives ended before the records began, and are left out.",
            early,
        )
        yield warning("ended_before_records", message.format(count=whole(early)))
    if not data.records_from and data.method != "typed":
        yield from _late_start(register)
    yield from _early_stop(data, register)


def _late_start(register: Register) -> Iterator[Problem]:
    """Suspect lost records where nothing ended in a first stretch as long as all the rest."""
    first_end = register.ended.min()
    quiet = first_end - np.concatenate([register.installed, register.serving_since]).min()
    if quiet > register.as_of - first_end and len(register.ended) >= FEW_FAILURES:
        message = _(
            "Nothing ended in the fleet's first {years} years. If earlier failures were not kept, "
            "the result is biased."
        ).format(years=number(quiet / DAYS_PER_YEAR, 2))
        yield warning("records_may_begin_late", message, _("Give the start of the records."))


def _early_stop(data: AssetRegister, register: Register) -> Iterator[Problem]:
    """Suspect the as-of date where years have passed in which ten lives should have ended."""
    if len(register.ended) < FEW_FAILURES:
        return
    quiet = register.as_of - register.ended.max()
    if quiet > DAYS_PER_YEAR and quiet * len(register.ended) > FEW_FAILURES * np.ptp(
        register.ended
    ):
        message = _(
            "Nothing ended between {last} and the as-of date, {date}. If the register was not kept "
            "up until then, the life comes out too long."
        ).format(last=date_text(register.ended.max() * SECONDS_PER_DAY), date=data.as_of)
        remedy = _("Set the as-of date to the day on which the register was last up to date.")
        yield warning("as_of_may_be_late", message, remedy)


def fit_warnings(data: AssetRegister, fleet: Fleet, causes: list[Cause]) -> Iterator[Problem]:
    if data.method == "typed":
        return
    count = round(fleet.sample.failures)
    if count < FEW_FAILURES:
        message = ngettext(
            "The fit rests on {count} ageing failure.",
            "The fit rests on {count} ageing failures.",
            count,
        )
        remedy = _("Decide by the bounds, not by the line.")
        yield warning("few_failures", message.format(count=count), remedy)
    sample = fleet.sample
    youngest = 0.0 if sample.entry is None else float(sample.entry.min())
    if youngest > sample.time[sample.failed].min() / 2:
        message = _(
            "No asset was observed younger than {age} years. The Kaplan-Meier points leave out the "
            "failures before that age, and so lie too low."
        ).format(age=number(youngest, 2))
        yield warning("no_young_assets", message, _("Rely on maximum likelihood."))
    random = (c.name for c in causes if c.failures and c.is_failure and not c.is_ageing)
    if retired := [name for name in random if any(holds_word(name, w) for w in RETIREMENT_WORDS)]:
        message = _("These causes count as random failures: {causes}.").format(
            causes=listed(retired)
        )
        remedy = _("If they are retirements without failure, class them as no failure.")
        yield warning("retirement_as_failure", message, remedy)
    own_words = [word for word in data.ageing_words if word not in AGEING_WORDS]
    if unused := [w for w in own_words if not any(holds_word(c.name, w) for c in causes)]:
        message = _("No cause holds these ageing words: {words}.").format(words=listed(unused))
        yield warning("unused_ageing_word", message, _("Check their spelling."))
