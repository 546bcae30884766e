"""The asset register: one row an asset life, with its dates and the cause of its end."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated, ClassVar, Literal, Self

import msgspec

from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.life import Confidence, Positive
from engine.study.model import A_LIFE, DataSet, Study
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column
from engine.tables.dates import SECONDS_PER_DAY, to_seconds
from engine.tables.table import Table

AGEING_WORDS = ("ageing", "aging", "wear", "corrosion", "deterioration", "열화", "부식", "마모")


class RegisterTable(Table):
    title = N_("Asset register")
    columns = (
        Column(
            "asset",
            N_("Asset"),
            CellType.TEXT,
            tooltip=N_("The asset's name or number. It may repeat, once for each life."),
            spellings=(
                *("asset id", "asset no", "id", "name", "tag", "equipment", "equipment id"),
                *("serial number", "설비", "설비명", "설비번호", "자산", "자산번호", "기기명"),
            ),
            width=14,
        ),
        Column(
            "installed",
            N_("Installed"),
            CellType.DATE,
            tooltip=N_("The date on which it went into service."),
            spellings=(
                *("install date", "installation date", "date installed", "installed on"),
                *("in service date", "commissioned", "commissioning date", "start", "start date"),
                *("설치", "설치일", "설치일자", "설치년월일", "준공일", "가동일"),
            ),
            required=True,
            width=12,
        ),
        Column(
            "ended",
            N_("Ended"),
            CellType.DATE,
            tooltip=N_("The date of failure or retirement. Blank: still in service."),
            spellings=(
                *("end", "end date", "failure date", "date failed", "failed", "failed on"),
                *("removed", "removal date", "retired", "retirement date"),
                *("고장일", "고장일자", "고장발생일", "종료일", "철거일", "철거일자", "폐기일"),
            ),
            width=12,
        ),
        Column(
            "cause",
            N_("Cause"),
            CellType.TEXT,
            tooltip=N_("Why it failed. An end with no cause is a retirement without failure."),
            spellings=("failure cause", "cause of failure", "reason", "원인", "고장원인"),
            width=20,
        ),
        Column(
            "count",
            N_("Count"),
            tooltip=N_("How many assets share this row."),
            spellings=("quantity", "qty", "수량", "개수", "대수"),
            default=1,
            minimum=1,
            maximum=1e9,
            whole=True,
        ),
    )

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            self.numbers("ended") < self.numbers("installed"),
            "ended",
            "end_before_installation",
            _("The end, {value}, is before the installation."),
            _("Correct one of the two dates."),
        )
        yield Fault(
            self.given("cause") & ~self.given("ended"),
            "ended",
            "cause_without_end",
            _("The row has a cause of failure but no end."),
            _("Enter the date of the failure, or clear the cause if it is still in service."),
        )


class AssetRegister(DataSet, frozen=True, kw_only=True, tag="register"):
    noun: ClassVar[str] = N_("Asset register")
    offers: ClassVar[tuple[str, ...]] = (A_LIFE,)
    purpose: ClassVar[str] = N_("A fleet's installation dates, with dates and causes of failure.")
    order: ClassVar[int] = 30

    table: RegisterTable = RegisterTable()
    as_of: date = msgspec.field(default_factory=date.today)
    records_from: date | None = None
    reporting_rate: Annotated[float, msgspec.Meta(gt=0, le=1)] = 1.0
    ageing_words: tuple[str, ...] = AGEING_WORDS
    ageing_causes: tuple[str, ...] = ()  # ticked, whatever words they hold
    random_causes: tuple[str, ...] = ()  # unticked, whatever words they hold
    no_failure_causes: tuple[str, ...] = ()  # such as an upgrade: the life ends in a suspension
    fleet_size: Positive | None = None  # given where only the failures were kept
    monthly_growth: Annotated[float, msgspec.Meta(gt=0, le=1)] = 0.005
    method: Literal["mle", "km", "typed"] = "mle"
    confidence: Confidence = 0.9
    shape: Positive | None = None  # this and the next two are read by the method "typed"
    scale_years: Positive | None = None
    random_rate: Annotated[float, msgspec.Meta(ge=0)] = 0.0

    def is_failure(self, cause: str) -> bool:
        return cause.casefold() not in map(str.casefold, self.no_failure_causes)

    def is_ageing(self, cause: str) -> bool:
        plain = cause.casefold()
        if plain in map(str.casefold, (*self.random_causes, *self.no_failure_causes)):
            return False
        if plain in map(str.casefold, self.ageing_causes):
            return True
        return any(holds_word(cause, word) for word in self.ageing_words)

    def with_cause(self, cause: str, is_ageing: bool, is_failure: bool = True) -> Self:
        """The register with one cause classed as ageing, random or no failure."""
        chosen = "ageing_causes" if is_ageing else "random_causes"
        classes = {
            name: tuple(one for one in getattr(self, name) if one.casefold() != cause.casefold())
            for name in ("ageing_causes", "random_causes", "no_failure_causes")
        }
        classes[chosen if is_failure else "no_failure_causes"] += (cause,)
        return self.changed(**classes)

    def problems(self, study: Study) -> list[Problem]:
        table = self.located(self.table)
        return table.problems(self._faults(table))

    def _faults(self, table: RegisterTable) -> Iterator[Fault]:
        for key in ("installed", "ended"):
            yield Fault(
                table.numbers(key) >= to_seconds(self.as_of) + SECONDS_PER_DAY,
                key,
                "after_as_of",
                _("{value} is after the as-of date, {date}.").format(
                    value="{value}", date=self.as_of.isoformat()
                ),
                _("Correct it, or move the as-of date."),
            )
        at_once = table.numbers("ended") == table.numbers("installed")
        causes = table.texts("cause")[at_once].tolist()
        ageing = {cause for cause in set(causes) if cause and self.is_ageing(cause)}
        at_once[at_once] = [cause in ageing for cause in causes]
        yield Fault(
            at_once,
            "ended",
            "failure_at_zero",
            _("An asset cannot fail of ageing on the day of its installation."),
            _("Correct the date or the cause."),
        )


def holds_word(cause: str, word: str) -> bool:
    """“Wear-out” holds “wear”, but neither “damaging” nor “non-aging” holds “aging”.

    A code stands whole: “12” does not hold “1”, nor “Animal” “A”.
    """
    wanted = re.escape(word.strip().casefold())
    if re.fullmatch("[a-z]{1,2}", wanted):
        wanted += "(?![a-z])"
    if wanted[-1:].isdigit():
        wanted += r"(?!\d)"
    if wanted[:1].isdigit():
        wanted = r"(?<!\d)" + wanted
    before = r"(?<![a-z])(?<!non[- ])" if word.isascii() else r"(?<!(?<!\w)비)"
    return bool(wanted and re.search(before + wanted, cause.casefold()))
