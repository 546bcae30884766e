"""Made-up FMEA workbooks, laid out as the usual forms are.

In a row, `UP` is merged with the cell above it and `LEFT` with the cell before it.
"""

from datetime import date

import xlsxwriter

UP, LEFT = object(), object()


def cells(text):
    """A row from "a|b|^|<|7", where ^ is `UP` and < is `LEFT`."""
    return [_value(cell) for cell in text.split("|")]


def _value(cell):
    if cell in ("^", "<"):
        return UP if cell == "^" else LEFT
    if cell == "007":
        return cell
    for read in (float, date.fromisoformat):
        try:
            return read(cell)
        except ValueError:
            pass
    return cell


AIAG = [
    "POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS|<|<|<|<|<",
    "Item:|Boiler feed system|||Process responsibility:|Maintenance|||FMEA number:|1450",
    "Core team:|Operations, Maintenance|||Key date:|2025-03-01",
    "Item / Function|Potential Failure Mode|Potential Effect(s) of Failure|S\nE\nV|Class"
    "|Potential Cause(s)/ Mechanism(s) of Failure|O\nc\nc\nu\nr|Current Process Controls|<"
    "|D\ne\nt\ne\nc|R.P.N.|Recommended Action(s)|Responsibility & Target Completion Date"
    "|Action Results|<|<|<|<|Cost centre",
    "^|^|^|^|^|^|^|Prevention|Detection|^|^|^|^|Actions Taken|Sev|Occ|Det|R.P.N.|^",
    "Feed pump|Seal leaks|Half load|7|SC|Dry running|5|Flush line|Rounds|4|140|Fit a flow switch"
    "|Mechanical 2025-04-30|Switch fitted|7|2|4|56|007",
    "^|^|^|^|^|Worn faces|6|Overhaul|Rounds|5|210|Renew yearly|Mechanical 2025-06-30||||||4410",
    "^|Bearing wipes|Trip|9|CC|Oil fails|2|Standby pump|Alarm|3|54|None|||||||=1+1",
    "Control valve|Sticks|Level swings|5||Dirty air|4|Dryer|Trend|6|120||||||||4420",
    "||||||||||0|||||||0|",
    "||||||||||0|||||||0|",
]
AIAG_VDA = [
    "Design Failure Mode and Effects Analysis (DESIGN FMEA)",
    "Company name:|A power station||Subject:|Cooling water",
    "",
    "|STRUCTURE ANALYSIS (STEP 2)|<|<|FUNCTION ANALYSIS (STEP 3)|FAILURE ANALYSIS (STEP 4)|<|<|<"
    "|RISK ANALYSIS (STEP 5)|<|<|<|<|OPTIMIZATION (STEP 6)|<|<|<|<|<|<|<|<|<|<",
    "Issue #|1. Next Higher Level|2. Focus Element|3. Next Lower Level or Characteristic Type"
    "|2. Focus Element Function and Requirement"
    "|1. Failure Effects (FE) to the Next Higher Level Element and/or End User"
    "|Severity (S) of FE|2. Failure Mode (FM) of the Focus Element"
    "|3. Failure Cause (FC) of the Next Lower Element or Characteristic"
    "|Current Prevention Control (PC) of FC|Occurrence (O) of FC"
    "|Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|DFMEA AP"
    "|DFMEA Preventive Action|DFMEA Detection Action|Responsible Person's Name"
    "|Target Completion Date|Status|Action Taken with Pointer to Evidence|Completion Date"
    "|Severity (S)|Occurrence (O)|Detection (D)|DFMEA AP",
    "1|Cooling water|Screen|Chain|Stops debris|Condenser blocks|8|Chain breaks|Corrosion|Anodes|4"
    "|Rounds|6|H|Stainless chain||Civil|2025-10-01|Completed|Report 12|2025-09-12|8|2|6|M",
    "2|^|Pump|Shaft|Moves water|Half load|6|Shaft bends|Debris|Screen|3|Vibration|2|L",
    "3|^|^|Gland|^|Flooding|4|Gland leaks|Wear|Repacking|7|Rounds|2|L|Fit a seal||Mechanical"
    "|next overhaul|Open",
]
MIL_STD_1629A = [
    "CRITICALITY ANALYSIS",
    "System:|Fuel oil||Date:|2025-02-01",
    "Indenture level:|3||Sheet:|1 of 1",
    "Identification number|Item/functional identification (nomenclature)|Function"
    "|Failure modes and causes|Mission phase/ operational mode|Failure effects|<|<|Severity class."
    "|Failure probability|Failure effect probability|Failure mode ratio|Failure rate"
    "|Operating time|Failure mode crit #|Remarks",
    "^|^|^|^|^|Local effects|Next higher level|End effects|^|Failure rate data source"
    "|(β)|(α)|(λp)|(t)|Cm=βαλpt|^",
    "1.1|Pump|Moves oil|Seizes|Base load|No flow|No burner|Trip|II|Maker|1|0.3|4e-05|8000|0.096",
    "1.2|^|^|Leaks|Base load|Drip|Less flow|None|III|Maker|0.5|0.7|^|^|0.112",
    "2.1|Valve|Shuts off oil|Bursts|Start|Spray|Fire|Loss of unit|I|Plant|0.1|0.05|1.2e-05|8000"
    "|0.00048|Fire risk",
]
KOREAN = [
    "설비 고장모드 및 영향분석 (FMEA)|<|<|<|<|<||||결재|담당|팀장",
    "발전소:|제1발전소||작성일:|2025-05-02",
    "",
    "순번|설비명|부품명|기능|잠재적 고장|<|<|현재 상태|<|<|<|<|개선|<|<|조치 결과|<|<|<|비고",
    "^|^|^|^|고장형태|고장의 잠재적 영향|고장 원인|현 관리방법|위험 평가|<|<|<"
    "|권고 조치사항|담당자|완료예정일|재평가|<|<|<|^",
    "^|^|^|^|^|^|^|^|심각도\n(S)|발생도\n(O)|검출도\n(D)|위험우선순위\n(RPN)|^|^|^"
    "|심각도|발생도|검출도|RPN|^",
    "1|미분기|롤러|석탄 분쇄|마모|출력 감발|이물질|순회 점검|3|5|2|30"
    "|육성 용접|기계팀|2025.11.30|3|3|2|18",
    "2|^|감속기|동력 전달|기어 파손|미분기 정지|윤활 불량|오일 분석|5|2|4|40"
    "|진동 감시|기계팀|차기 O/H",
    "3|통풍기|베어링|축 지지|과열|출력 감발|그리스 부족|온도 감시|4|3|1|12||||||||예비품 보유",
]
PLAIN = [
    "Equipment|Failure|Failure mode|Consequence|Likelihood|Risk score|Rank|Owner",
    "Stack|F-1|Liner cracks|4 - Major|Low|8|2|Civil",
    "Crane|F-2|Brake slips|5 - Severe|Medium|15|1|Mechanical",
]
# Each with the ranking that it starts on, that ranking's values and its ranks.
FORMS = {
    "AIAG": (AIAG, "rpn", [140, 210, 54, 120], [2, 1, 4, 3]),
    "AIAG-VDA": (AIAG_VDA, "rpn", [192, 36, 56], [1, 3, 2]),
    "MIL-STD-1629A": (MIL_STD_1629A, "criticality", [0.096, 0.112, 0.00048], [2, 3, 1]),
    "Korean": (KOREAN, "rpn", [30, 40, 12], [2, 1, 3]),
    "plain": (PLAIN, "rpn", [8, 15], [2, 1]),
}


def write_form(path, lines, merged=True):
    """With a cover and a sheet of scales before it. Unmerged, the covered cells are just empty."""
    rows = list(map(cells, lines))

    def reach(values, mark):
        return next((at for at, value in enumerate(values) if value is not mark), len(values))

    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        book.add_worksheet("Cover").write_column(0, 0, ["FMEA", "Revision 3"])
        scales = book.add_worksheet("Scales")
        scales.write_row(0, 0, ["Rating", "Severity", "Occurrence", "Detection"])
        scales.write_row(1, 0, [10, "Hazardous", "Weekly", "Impossible"])
        sheet, day = book.add_worksheet("FMEA"), book.add_format({"num_format": "yyyy-mm-dd"})
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is UP or value is LEFT:
                    continue
                down = reach([(below + [""] * c)[c] for below in rows[r + 1 :]], UP)
                across = reach(row[c + 1 :], LEFT)
                if merged and (down or across):
                    sheet.merge_range(r, c, r + down, c + across, "")
                sheet.write(r, c, value, day if isinstance(value, date) else None)
    return path
