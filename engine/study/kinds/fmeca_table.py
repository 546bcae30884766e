"""The columns of the FMECA sheet. What is typed in a row always wins over what is derived."""

from collections.abc import Iterator

from engine.core.i18n import N_, _
from engine.study.kinds.severity import FACTORS
from engine.study.model import A_LIFE
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column
from engine.tables.table import Table

LIFE_SOURCES = (A_LIFE,)
CONVENTIONAL_COLUMNS = (
    *("identifier", "cause", "local_effect", "next_effect", "end_effect"),
    *("predictability", "detection", "action", "remarks"),
)


def _words(key: str, label: str, *spellings: str, width: int = 20, merged: bool = False) -> Column:
    return Column(key, label, CellType.TEXT, spellings=spellings, width=width, merged=merged)


_DESCRIPTION = (
    _words(
        "identifier",
        N_("Identifier"),
        *("id", "no", "ref", "identification number", "식별번호", "번호"),
        width=9,
    ),
    _words("subsystem", N_("Subsystem"), "system", "하위시스템", "계통", width=11, merged=True),
    Column(
        "item",
        N_("Item"),
        CellType.TEXT,
        spellings=(
            *("component", "equipment", "part", "name", "item name", "item or function"),
            *("item or functional", "품목", "설비", "설비명", "기기명", "부품", "기능명"),
        ),
        required=True,
        merged=True,
        width=16,
    ),
    _words("function", N_("Function"), "functions", "기능", merged=True),
    _words(
        "failure_mode",
        N_("Failure modes and causes"),
        *("failure modes", "failure mode and cause", "potential failure mode", "mode"),
        *("고장모드", "고장형태", "고장 형태/원인", "고장모드 및 원인"),
    ),
    _words(
        "cause",
        N_("Cause"),
        *("causes", "failure cause", "potential causes", "potential cause of failure", "고장원인"),
    ),
    _words(
        "effect",
        N_("Effects"),
        *("failure effect", "failure effects", "potential effects of failure", "영향", "고장영향"),
    ),
    _words("local_effect", N_("Local effect"), "local effects", "부분영향", "국부영향"),
    _words("next_effect", N_("Next-level effect"), "next higher level", "상위수준 영향"),
    _words("end_effect", N_("End effect"), "end effects", "최종영향", "최종품 영향"),
    Column(
        "occurrence",
        N_("Occurrence"),
        CellType.TEXT,
        tooltip=N_("How often it has happened. For the reader: it enters no calculation."),
        spellings=("occurrences", "occ", "발생횟수", "발생도", "고장횟수"),
    ),
)
_SEVERITY = (
    *(
        Column(
            factor.value,
            factor.label,
            CellType.CHOICE,
            tooltip=N_("One of the five scores whose product, plus 1, is the severity."),
            spellings=factor.spellings,
            width=18,
        )
        for factor in FACTORS
    ),
    Column(
        "severity",
        N_("Severity"),
        tooltip=N_("1 + F1 × F2 × F3 × F4 × F5, from 1 to 2. Type a number to use it instead."),
        spellings=("severity class", "sev", "가혹도", "심각도"),
        above=0,
        maximum=1e9,
    ),
)
_LIFE = (
    Column(
        "source",
        N_("Life from"),
        CellType.TEXT,
        tooltip=N_("A data set whose fit gives this row's life. The row follows when it changes."),
        spellings=("data set", "linked data set"),
        links_to=LIFE_SOURCES,
        width=18,
    ),
    Column(
        "shape",
        N_("Shape β"),
        tooltip=N_("The Weibull shape. Above 1: wear-out. Near 1: random failure."),
        spellings=("beta", "β", "weibull shape", "shape parameter", "형상모수"),
        above=0,
        maximum=1e4,
    ),
    Column(
        "scale_years",
        N_("Scale η"),
        tooltip=N_("The characteristic life: 63.2% fail by this age."),
        spellings=("scale", "eta", "η", "characteristic life", "척도모수", "특성수명"),
        unit="years",
        above=0,
    ),
    Column(
        "rated_life_years",
        N_("Rated life"),
        tooltip=N_("Where nothing has failed yet: the maker's life, with an assumed shape."),
        spellings=("design life", "정격수명", "설계수명", "권고수명"),
        unit="years",
        above=0,
    ),
    Column(
        "rated_percent",
        N_("Failed by rated life"),
        tooltip=N_("The rated life is read as this B-life. Blank: B10."),
        spellings=("b life percent",),
        default=10,
        unit="%",
        above=0,
        maximum=99.9,
    ),
    Column(
        "running_share",
        N_("Running share"),
        tooltip=N_(
            "Where the life counts running time only: the share of the calendar for which the "
            "item runs. The age stays in calendar years. Blank: 1."
        ),
        spellings=("service factor", "duty", "utilisation", "utilization", "가동률"),
        default=1,
        unit="0 to 1",
        above=0,
        maximum=1,
    ),
    Column(
        "last_overhaul",
        N_("Last overhaul"),
        CellType.DATE,
        tooltip=N_("The age is the study date less this date, unless an age is typed."),
        spellings=("last overhaul date", "overhaul date", "최종정비일", "분해점검일"),
        width=12,
    ),
    Column(
        "age_years",
        N_("Age"),
        tooltip=N_("Calendar time since the last overhaul, on the study date."),
        spellings=("current age", "경과년수", "경과연수", "사용연수", "경년"),
        unit="years",
        minimum=0,
    ),
)
_RESPONSE = (
    _words("predictability", N_("Predictability"), "failure predictability", "고장예측", width=16),
    _words("detection", N_("Detection"), "failure detection", "detection method", "고장 검지법"),
    _words(
        "action",
        N_("Maintenance action"),
        *("basic maintenance actions", "recommended action", "기본정비 실행", "정비조치"),
    ),
    _words("remarks", N_("Remarks"), "notes", "comments", "비고"),
)


class FmecaTable(Table):
    """A row with no severity, life or age is no error: it waits, unranked, to be completed."""

    title = N_("FMECA sheet")
    columns = (*_DESCRIPTION, *_SEVERITY, *_LIFE, *_RESPONSE)

    def faults(self) -> Iterator[Fault]:
        shape, scale, rated = map(self.given, ("shape", "scale_years", "rated_life_years"))
        linked = self.given("source")
        yield Fault(
            (scale | rated) & ~shape,
            "shape",
            "missing_value",
            _("A scale or a rated life needs a shape."),
            _("Enter one: 1 for random failure, 2 to 4 for wear-out."),
        )
        yield Fault(
            shape & ~(scale | rated),
            "scale_years",
            "missing_value",
            _("A shape needs a scale or a rated life."),
            _("Enter one of them, or clear the shape."),
        )
        for rows, key, winner in (
            (linked & shape & (scale | rated), "source", "shape"),
            (scale & rated, "rated_life_years", "scale_years"),
            (self.given("age_years") & self.given("last_overhaul"), "last_overhaul", "age_years"),
        ):
            name = _(self.column(winner).label)
            message = _("This cell is not used, because “{column}” is typed.").format(column=name)
            remedy = _("Clear the one that you do not mean.")
            yield Fault(rows, key, "overridden", message, remedy, is_error=False)
