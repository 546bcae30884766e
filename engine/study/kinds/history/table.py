"""Work orders as SAP PM and Maximo export them: one row an order on an asset."""

from collections.abc import Iterator

from engine.core.i18n import N_, _
from engine.study.kinds.history.shapes import ORDER_SHAPES
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Choice, Column
from engine.tables.table import Table

# Only words that mean one thing in every plant. Codes such as PM01 are always asked.
TYPES = (
    Choice(
        "failure",
        N_("Failure"),
        (
            *("failed", "corrective", "corrective maintenance", "breakdown", "CM", "BM", "EM"),
            *("breakdown maintenance", "emergency", "고장정비", "사후정비", "긴급정비", "돌발정비"),
        ),
    ),
    Choice(
        "other",
        N_("Other work"),
        ("inspection", "lubrication", "calibration", "점검", "예방점검", "급유", "교정"),
    ),
    Choice(
        "renewal",
        N_("Renewal"),
        ("installed", "installation", "overhaul", "O/H", "신규설치", "설치", "오버홀", "분해점검"),
    ),
    Choice("end", N_("End of watch"), ("retired", "scrapped", "decommissioned", "철거", "폐기")),
)


class OrderTable(Table):
    title = N_("Work-order history")
    shapes = ORDER_SHAPES
    columns = (
        Column(
            "asset",
            N_("Asset"),
            CellType.TEXT,
            tooltip=N_("The equipment that the order is for, by name or number."),
            spellings=(
                *("equipment", "assetnum", "asset no", "asset number", "asset id", "equnr"),
                *("equipment no", "equipment number", "equipment id", "tag", "tag no"),
                *("설비번호", "설비코드", "기기번호", "자산번호"),
                *("equipment name", "machine", "engine", "engine number", "system id"),
                *("설비명", "설비", "기기명", "자산", "equipo"),
            ),
            required=True,
            width=18,
        ),
        Column(
            "date",
            N_("Date"),
            CellType.DATE,
            tooltip=N_("When the failure was reported, or the work began."),
            spellings=(
                *("malfunction start", "malfunct. start", "failure date", "faildate"),
                *("reported date", "reportdate", "basic start date", "bas. start date"),
                *("bsc start", "bsc start date", "gstrp", "actual start", "actual start date"),
                *("actstart", "order date", "work date", "notification date", "notif. date"),
                *("created on", "start date", "actual finish", "actfinish", "completion date"),
                *("고장일", "고장일자", "발생일", "발생일자", "기본시작일", "작업일", "작업일자"),
                *("작업시작일", "정비일", "정비일자", "통지일", "요청일", "발행일", "시작일"),
                *("일자", "완료일", "störungsbeginn", "eckstarttermin", "datum", "fecha"),
            ),
            required=True,
            unless="age",
            width=12,
        ),
        Column(
            "age",
            N_("Age"),
            tooltip=N_("Instead of dates: the asset's age or meter reading, counted from new."),
            spellings=(
                "asset age",
                "meter reading",
                "operating time",
                "days",
                "누적운전시간",
                "운전시간",
            ),
            own_unit=True,
            minimum=0,
            maximum=1e12,
        ),
        Column(
            "type",
            N_("Type"),
            CellType.CHOICE,
            tooltip=N_(
                "The plant's own word or code will do. A renewal makes the asset, or the part "
                "that is named, as good as new. Other work counts for cost only."
            ),
            spellings=(
                *("order type", "work type", "worktype", "work order type", "wo type", "pm type"),
                *("auart", "maintenance type", "activity type", "notification type", "event"),
                *("오더유형", "작업유형", "정비유형", "작업구분", "정비구분", "유형", "구분"),
                *("auftragsart", "clase de orden", "tipo"),
            ),
            required=True,
            # Without their spellings, so that a cell keeps the plant's own code.
            choices=tuple(Choice(choice.value, choice.label) for choice in TYPES),
            open_ended=True,
            width=13,
        ),
        Column(
            "cost",
            N_("Cost"),
            tooltip=N_("What the order cost. A negative cost is a credit."),
            spellings=(
                *("total actual costs", "total act.costs", "totsum (actual)", "actual cost"),
                *("actual costs", "actual total cost", "acttotalcost", "total cost", "costs"),
                *("amount", "총실제원가", "실제원가", "실적금액", "정비비", "정비비용", "금액"),
                *("gesamtkosten ist", "istkosten", "kosten", "coste", "costo"),
            ),
            minimum=-1e15,
            maximum=1e15,
            width=12,
            is_money=True,
        ),
        Column(
            "downtime",
            N_("Downtime"),
            tooltip=N_("How long the asset was out of service."),
            spellings=(
                *("breakdown duration", "breakdown dur.", "down time", "outage time", "auszt"),
                *("정지시간", "고장시간", "고장정지시간", "비가동시간"),
            ),
            unit="h",
            minimum=0,
            maximum=1e7,
        ),
        Column(
            "part",
            N_("Part"),
            CellType.TEXT,
            tooltip=N_("The part that failed or was renewed. Blank: the asset as a whole."),
            spellings=(
                *("object part", "object part text", "component", "failed part", "part name"),
                *("maintainable item", "assembly", "부품", "부품명", "고장부위", "오브젝트부품"),
            ),
            width=16,
        ),
        Column(
            "order",
            N_("Order number"),
            CellType.TEXT,
            tooltip=N_("Rows of one asset with the same number are one order."),
            spellings=(
                *("work order", "wonum", "wo", "wo no", "wo number", "order no", "aufnr"),
                *("work order no", "work order number", "오더", "오더번호", "작업오더", "작업번호"),
                *("auftrag", "orden"),
            ),
            width=12,
        ),
        Column(
            "text",
            N_("Description"),
            CellType.TEXT,
            spellings=(
                *("short text", "original short text", "ktext", "work description", "remarks"),
                *("내역", "오더내역", "작업내용", "정비내용", "작업명", "내용"),
            ),
            width=32,
        ),
    )

    @property
    def is_dated(self) -> bool:
        """Ages are used only where more rows have one than have a date."""
        return bool(self.given("date").sum() >= self.given("age").sum())

    def faults(self) -> Iterator[Fault]:
        key, other = ("date", "age") if self.is_dated else ("age", "date")
        yield Fault(
            ~self.given(key) & self.given(other),
            key,
            "dates_and_ages",
            _("The cell is empty, and a history cannot mix dates with ages."),
            _("Fill it in, or delete the row."),
        )
