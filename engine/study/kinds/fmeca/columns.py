"""The columns of the FMECA sheet."""

from dataclasses import replace

from engine.core.i18n import N_, NP_
from engine.study.kinds.fmeca.factors import FACTORS
from engine.study.kinds.fmeca.languages import FOREIGN
from engine.study.model import A_LIFE
from engine.tables.columns import CellType, Choice, Column

LIFE_SOURCES = (A_LIFE,)
DESCRIPTIVE_KEYS = (
    *("identifier", "subsystem", "function", "cause", "effect", "local_effect", "next_effect"),
    *("end_effect", "occurrence", "prevention", "detection", "predictability", "remarks"),
)
_AFTER = N_("The score once the action is done. Blank: as before.")


def _words(key: str, label: str, *spellings: str, width: int = 20, merged: bool = False) -> Column:
    return Column(key, label, CellType.TEXT, spellings=spellings, width=width, merged=merged)


_DESCRIPTION = (
    _words(
        "identifier",
        N_("Identifier"),
        *("id", "no", "ref", "identification number", "식별번호", "번호"),
        width=9,
    ),
    _words(
        "subsystem",
        NP_("above an item", "Subsystem"),
        "system",
        "하위시스템",
        "계통",
        width=11,
        merged=True,
    ),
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
        N_("Occurrences"),
        CellType.TEXT,
        tooltip=N_("How often it has happened. For the reader: it enters no calculation."),
        spellings=("number of failures", "occ", "발생도", "고장횟수"),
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
        tooltip=N_(
            "For an RPN, the score on the sheet's scale. For the IOC, any number, or if blank "
            "1 + F1 × F2 × F3 × F4 × F5. Higher is worse."
        ),
        spellings=("s", "sev", "가혹도"),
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
_SCORES = (
    _words("prevention", N_("Current controls"), "prevention controls", "현관리"),
    Column(
        "occurrence_score",
        N_("Occurrence score"),
        tooltip=N_("How often it is expected to happen, on the sheet's scale. Higher is worse."),
        spellings=("o", "occurrence rating"),
    ),
    _words("detection", N_("Detection method"), "failure detection", "고장 검지법"),
    Column(
        "detection_score",
        N_("Detection score"),
        tooltip=N_("How hard it is to find in time, on the sheet's scale. Higher is worse."),
        spellings=("d", "det", "detection rating"),
    ),
    Column(
        "rpn",
        N_("Typed RPN"),
        tooltip=N_("An RPN from your file. Where the row has scores, their product is used."),
        spellings=("risk priority number", "위험우선순위"),
        minimum=0,
    ),
)
SEVERITY_CLASSES = (
    Choice("I", N_("I Catastrophic"), ("1", "catastrophic", "cat i", "category i", "파국적")),
    Choice("II", N_("II Critical"), ("2", "critical", "cat ii", "category ii", "치명적")),
    Choice("III", N_("III Marginal"), ("3", "marginal", "cat iii", "category iii", "한계적")),
    Choice("IV", N_("IV Minor"), ("4", "minor", "negligible", "cat iv", "category iv", "경미")),
)
_CRITICALITY = (
    Column(
        "severity_class",
        N_("Severity class"),
        CellType.CHOICE,
        tooltip=N_("The class of MIL-STD-1629A. I is the worst."),
        choices=SEVERITY_CLASSES,
        width=14,
    ),
    Column(
        "effect_probability",
        N_("Effect probability β"),
        tooltip=N_("The chance that the mode has this effect. It is no Weibull shape."),
        spellings=("failure effect probability",),
        minimum=0,
        maximum=1,
    ),
    Column(
        "mode_ratio",
        N_("Mode ratio α"),
        tooltip=N_("This mode's share of the item's failures. An item's shares add to 1 at most."),
        spellings=("failure mode ratio",),
        minimum=0,
        maximum=1,
    ),
    Column(
        "failure_rate",
        N_("Failure rate"),
        tooltip=N_("Of the whole item, in all its modes."),
        unit="per million hours",
        minimum=0,
        maximum=1e12,
    ),
    Column(
        "operating_hours",
        N_("Operating time"),
        spellings=("mission time",),
        unit="h",
        minimum=0,
        maximum=1e9,
    ),
)
_LOSS = (
    Column(
        "unit_count",
        N_("Number of units"),
        tooltip=N_("The expected loss is that of so many like units or items together. Blank: 1."),
        default=1,
        minimum=0,
        maximum=1e6,
    ),
    Column(
        "unit_ages",
        N_("Ages of the units"),
        CellType.TEXT,
        tooltip=N_(
            "Years since each unit's overhaul, as in 4.2; 0.5; ? with ? for an unknown one. The "
            "expected loss uses these in place of the row's age."
        ),
        width=22,
    ),
    Column(
        "failures_per_year",
        N_("Failures a year"),
        tooltip=N_(
            "Of one unit, for this row alone. Type it where the row has no linked data set."
        ),
        spellings=("연간 고장횟수",),
        minimum=0,
        maximum=1e9,
    ),
    *(
        Column(
            key,
            label,
            spellings=spellings,
            unit=unit,
            minimum=0,
            maximum=1e18,
            is_money=key == "loss_cost",
        )
        for key, label, unit, spellings in (
            ("loss_mwh", N_("MWh lost per failure"), "", ("mwh per failure",)),
            ("loss_cost", N_("Cost per failure"), "", ("failure cost", "cost of failure")),
            ("loss_hours", N_("Downtime per failure"), "h", ("hours lost per failure",)),
        )
    ),
)
_ACTIONS = (
    _words(
        "action",
        N_("Maintenance action"),
        *("basic maintenance actions", "recommended action", "기본정비 실행", "정비조치"),
    ),
    _words("responsible", N_("Responsible"), "responsibility", width=12),
    _words("due", N_("Due"), "due date", "target date", "완료예정일", width=10),
    _words("action_status", N_("Action status"), width=9),
    _words("action_taken", N_("Action taken"), "actions taken", "조치결과"),
    _words("completed", N_("Completed"), width=10),
    Column("severity_after", N_("Severity after"), tooltip=_AFTER),
    Column("occurrence_after", N_("Occurrence after"), tooltip=_AFTER),
    Column("detection_after", N_("Detection after"), tooltip=_AFTER),
    Column("rpn_after", N_("Typed RPN after"), minimum=0),
)
_NOTES = (
    _words("predictability", N_("Predictability"), "failure predictability", "고장예측", width=16),
    _words("remarks", N_("Remarks"), "notes", "comments", "비고"),
    _words("kept", N_("Other columns")),
)
COLUMNS = tuple(
    replace(column, spellings=(*column.spellings, *FOREIGN.get(column.key, ())))
    for group in (_DESCRIPTION, _SEVERITY, _SCORES, _CRITICALITY, _LIFE, _LOSS, _ACTIONS, _NOTES)
    for column in group
)
