"""Awkward text files: each is read rightly, or refused with its cause."""

import pytest
from engine.study.kinds.fmeca_table import FmecaTable

from engine.core.problems import InputError
from engine.core.progress import Cancelled, watched
from engine.study.kinds.events import EventTable
from engine.study.kinds.life import LifeTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.kinds.outage import UnitTable
from engine.study.kinds.register import RegisterTable
from engine.study.kinds.yearly import YearlyTable
from engine.tables import limits
from engine.tables.reading import ReadOptions, examine, looks_like_header, read_table, read_text
from engine.tables.source import Source


def column(imported, key):
    return [imported.table.text(row, key) for row in range(len(imported.table))]


def codes(imported):
    return {warning.code for warning in imported.warnings}


def refusal_of(content, kind=LifeTable, **options):
    with pytest.raises(InputError) as raised:
        examine(Source(content, "a.csv"), kind, ReadOptions(**options)).settled()
    return raised.value.problem


@pytest.mark.parametrize(
    "text",
    [
        "Number in State\tState F or S\tTime to F or S (hr)\tSubset ID 1\n1\tF\t100\n1\tS\t250",
        "Number in State,State F or S,State End Time\n1,F,100\n1,S,250",
        "Failure time\tCensor\n100\tF\n250\tC",
        "time,Status (0 = failed)\n100,0\n250,1",
        "time,censored\n100,\n250,x",
        "time,censored\n100,F\n250,T",
        "time,censored\n100,F\n250,S",
        "운전시간,고장여부\n100,O\n250,X",
        "time,Result\n100,failed\n250,running",
        "100,F\n250,S",
        "100\tFailed\n250\tSuspended",
        "100 F\n250 S",
        "time state\n100 F\n250 S",
        "Time to failure   State\n        100       F\n        250       S",
        "```\n| time | state |\n|---|:-:|\n| 100 | F |\n| 250 | S |\n```",
        "time,state\n100,F\n\ntime,state\n250,S\nSubtotal,\n\n※ 2024년 기준",
        "time,state\r100,F\r250,S\rAverage,\r",
        "time,state\n100,F\n250,S\nTotal,350",
        "고장시간 (Time),상태 (State)\n100,고장\n250,운전 중",
    ],
)
def test_one_failure_and_one_suspension(text):
    imported = read_text(text, LifeTable)
    assert (column(imported, "time"), column(imported, "state")) == (["100", "250"], ["F", "S"])
    assert not imported.table.problems()


@pytest.mark.parametrize(
    ("text", "times", "unit"),
    [
        ("Pump lives\n\n100\n250.5", ["100", "250.5"], ""),
        ("1250,5\n2400\n3,25", ["1250.5", "2400", "3.25"], ""),
        ("time\n1250,5\n2400,5", ["1250.5", "2400.5"], ""),
        ("1.245\n2.561", ["1.245", "2.561"], ""),
        ("time,state\n1.250,F\n2.400,F", ["1.25", "2.4"], ""),
        ("Days to failure\n10\n20", ["10", "20"], "days"),
        ("Cycles,State\n10,F\n20,F", ["10", "20"], "cycles"),
        ("Time to F or S\n10\n20", ["10", "20"], ""),
        ("(단위: 개월)\n고장시간\n10\n20", ["10", "20"], "months"),
        ("Time (h) (x1000)\n10\n20", ["10000", "20000"], "h"),
        ("Unit: D\ntime\n10\n20", ["10", "20"], ""),
        ("age_years\n10\n20", ["10", "20"], "years"),
        ("Time (starts)\n10\n20", ["10", "20"], "starts"),
        ("Time (1000 h)\n10\n20", ["10000", "20000"], "h"),
        ("수명(단위: 개월)\n10\n20", ["10", "20"], "months"),
        ("time\n2 days\n3 days\n12 h", ["2", "3", "0.5"], "days"),
        ("1O0\n200\n300", ["1O0", "200", "300"], ""),
        ("time\n100\n200\n\n3O0", ["100", "200", "3O0"], ""),
    ],
)
def test_times_and_their_unit(text, times, unit):
    imported = read_text(text, LifeTable)
    assert (column(imported, "time"), imported.own_unit) == (times, unit)


@pytest.mark.parametrize(
    ("header", "written", "key", "value"),
    [
        ("MTTR (days)", "2", "mttr_h", 48),
        ("mttr_days", "2", "mttr_h", 48),
        ("MTTR Hr", "2", "mttr_h", 2),
        ("MTTR, min", "30", "mttr_h", 0.5),
        ("mttrDays", "2", "mttr_h", 48),
        ("평균수리시간(일)", "2", "mttr_h", 48),
        ("failure_rate_per_year", "73", "failure_rate_per_day", 0.2),
        ("Failure rate/yr", "73", "failure_rate_per_day", 0.2),
        ("λ [1/h]", "0.01", "failure_rate_per_day", 0.24),
        ("FOR (%)", "7", "for", 0.07),
        ("FOR %", "7%", "for", 0.07),
        ("FOR", "7%", "for", 0.07),
    ],
)
def test_units_in_headers_are_converted(header, written, key, value):
    table = read_text(f"capacity_mw\t{header}\n100\t{written}", UnitTable).table
    assert table.numbers(key).tolist() == [value]


def test_a_mistyped_number_converts_once_it_is_mended():
    table = read_text("Capacity (kW)\n5O0", UnitTable).table
    mended = table.with_text(0, "capacity_mw", table.text(0, "capacity_mw").replace("O", "0"))
    assert mended.numbers("capacity_mw").tolist() == [0.5]


def test_a_row_of_units_may_hold_only_a_currency():
    imported = read_text("pattern,cycle_years,cost_a\n,,백만원\nA-A,4,900", ScenarioTable)
    assert (column(imported, "cost_a"), imported.own_unit) == (["900"], "백만원")


def test_a_record_that_happens_to_equal_the_sum_is_kept():
    text = "name,capacity_mw,model\nA,100,x\nB,100,x\nC,200,x\nD,400,"
    assert column(read_text(text, UnitTable), "name") == ["A", "B", "C", "D"]


def test_columns_in_different_units_join_the_first():
    imported = read_text("time (days),entry (h)\n10,48", LifeTable)
    assert (column(imported, "entry"), imported.own_unit) == (["2"], "days")


@pytest.mark.parametrize(
    ("text", "kind", "code", "said"),
    [
        ("time\n1,250\n2,400", LifeTable, "ambiguous_number", "row 2"),
        ("time;state\n950;F\n1.255;F", LifeTable, "ambiguous_number", "1.255 or as 1255"),
        ("6.700\n6.950", LifeTable, "ambiguous_number", "--decimal"),
        ("time\n6,700\n6,950\n7,82", LifeTable, "ambiguous_number", "6700"),
        ("100,1\n200,0", LifeTable, "ambiguous_number", "two columns"),
        ("time,status\n100,1\n200,0", LifeTable, "ambiguous_flag", "--true-means"),
        ("time,flag\n100,1\n200,0", LifeTable, "ambiguous_flag", "flag"),
        ("time,time\n1,2", LifeTable, "ambiguous_column", "time=A"),
        ("Hours,Age\n1,2", LifeTable, "ambiguous_column", "Age"),
        ("time,state\n900,F\n1,250,F", LifeTable, "ragged_row", "row 3"),
        ('time,mode\n1,"worn\n2,a\n3,b', LifeTable, "open_quote", "row 2"),
        ('time,mode\n1,"worn\n2,a\n3,6" pipe', LifeTable, "open_quote", "row 2"),
        ("cost,price\n1,2", LifeTable, "missing_column", "cost, price"),
        ("\n \n", LifeTable, "empty_file", "a.csv"),
        (b"%PDF-1.7", LifeTable, "not_a_table", "CSV"),
        (b"PK\x03\x04 cut short", LifeTable, "damaged_workbook", "Excel"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), LifeTable, "damaged_workbook", "Excel"),
        (
            b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
            LifeTable,
            "protected_workbook",
            "password",
        ),
        ("time,mode\n1,Износ вала".encode("cp1251"), LifeTable, "unknown_encoding", "--encoding"),
        ("time,mode\n1,베어링\n2,".encode() + b"\xe9", LifeTable, "wrong_encoding", "Line 3"),
        ("Capacity (MVA)\n100", UnitTable, "unknown_unit", "MVA"),
        ("capacity_mw,MTTF (starts)\n100,2", UnitTable, "unknown_unit", "starts"),
        ("installed\n03/04/2011", RegisterTable, "ambiguous_date", "day or the month"),
        ("installed\n20.03.05", RegisterTable, "ambiguous_date", "--dates ymd"),
        ("installed\n13/04/2011\n04/13/2011\n03/04/2011", RegisterTable, "ambiguous_date", "row 4"),
    ],
)
def test_what_cannot_be_known_is_refused_with_its_cause(text, kind, code, said):
    problem = refusal_of(text, kind)
    assert problem.code == code
    assert said in str(problem)


@pytest.mark.parametrize(
    ("text", "kind", "key", "readings"),
    [
        ("time\n1,250", LifeTable, "time", ["1250", "1.25"]),
        ("time,status\n100,1", LifeTable, "state", ["S", "F"]),
        ("time,time\n1,2", LifeTable, "time", ["1", "2"]),
        ("installed\n03/04/2011", RegisterTable, "installed", ["2011-04-03", "2011-03-04"]),
    ],
)
def test_each_answer_settles_its_question(text, kind, key, readings):
    (question,) = examine(Source(text), kind, ReadOptions()).questions
    assert [column(read_text(text, kind, way), key)[0] for _, way in question.answers] == readings


def test_one_date_settles_the_order_of_every_column():
    imported = read_text("installed,ended\n03/04/2011,\n05/06/2011,25/12/2015", RegisterTable)
    assert column(imported, "installed") == ["2011-04-03", "2011-06-05"]


def test_a_time_of_day_in_a_column_of_its_own_joins_its_date():
    text = (
        "unit,Start date,Start time,End date,End time,type\nA,2020-03-05,14:30,2020-03-06,24:00,U1"
    )
    imported = read_text(text, EventTable)
    assert column(imported, "start") + column(imported, "end") == ["2020-03-05 14:30", "2020-03-07"]
    assert not imported.warnings


def test_a_header_on_two_rows_and_merged_cells():
    text = (
        "Item,Function,Weibull,,Severity\n,,Shape,Scale (years),\nPump,Feeds,2,8,1.5\n,,3,9,1.2\n"
    )
    imported = read_text(text + "Fan,,4,10,1.1", FmecaTable)
    assert column(imported, "item") == ["Pump", "Pump", "Fan"]
    assert column(imported, "function") == ["Feeds", "Feeds", ""]
    assert column(imported, "scale_years") == ["8", "9", "10"]


@pytest.mark.parametrize(
    ("text", "kind", "code"),
    [
        ("time,Maker\n100,Ebara\n200,Sulzer", LifeTable, "ignored_columns"),
        ("time,count\n100,n/a", LifeTable, "read_as_empty"),
        ("time,count (thousands)\n100,2", LifeTable, "ignored_unit"),
        ("time\n50\n\ntime,state\n100,F", LifeTable, "ignored_rows"),
        ("time,note\n100,a\n,lost", LifeTable, "ignored_rows"),
        ("10\n20\n30\n40\n100", LifeTable, "possible_total"),
        ("time,group\n1,Unit 1\n2,unit 1", LifeTable, "similar_names"),
        ("고장시간\n1,250\n2,400", LifeTable, "assumed_thousands"),
        ("capacity_mw,Failure rate\n100,2", UnitTable, "assumed_unit"),
        ("installed\n2020-03-05T01:00Z\n2020-03-05T01:00+09:00", RegisterTable, "mixed_time_zones"),
    ],
)
def test_whatever_is_assumed_or_left_out_is_said(text, kind, code):
    assert code in codes(read_text(text, kind))


def test_an_unlabelled_total_is_left_out():
    text = "Year,failures,repair_hours\n2019,5,27\n2020,2,7\n2021,4,90\n,11,124"
    assert column(read_text(text, YearlyTable), "failures") == ["5", "2", "4"]


def test_a_bad_cell_is_named_as_a_spreadsheet_numbers_it():
    (problem,) = read_text('Title\n\nHours,mode\n1,"a\nb"\n2O0,c', LifeTable).table.problems()
    assert problem.place.text == "row 5, column “Hours”"


def test_a_blank_among_ones_and_zeros_is_asked_about():
    problem = refusal_of("time,failed\n1,1\n2,0\n3,")
    assert (problem.code, problem.place.text) == ("blank_choice", "a.csv, row 4, column “failed”")


@pytest.mark.parametrize(
    ("word", "encoding"), [("MANUTENÇÃO", "cp1252"), ("Süd", "cp1252"), ("축", "cp949")]
)
def test_code_pages_are_told_apart(write, word, encoding):
    path = write("a.csv", f"time,mode\n1,{word}".encode(encoding))
    imported = read_table(path, LifeTable)
    assert (column(imported, "mode"), codes(imported)) == (
        [word],
        {"assumed_encoding", "assumed_unit"},
    )


def test_an_xls_that_is_a_web_page(write):
    page = (
        "<html><style>td {}</style><table><tr><th colspan=3>이력<tr><th>그룹<th>고장시간<th>상태"
        "<tr><td rowspan=2>A &amp; B</td><td>1,250.5</td><td><b>고장</b></td></tr>"
        "<tr><td>&nbsp;900</td><td>운전중</td></tr></table>Printed today</html>"
    )
    imported = read_table(write("a.xls", page.encode("cp949")), LifeTable)
    read = [column(imported, key) for key in ("group", "time", "state")]
    assert read == [["A & B", "A & B"], ["1250.5", "900"], ["F", "S"]]


def test_the_command_line_settles_a_file(answer, refused, write):
    path = write("a.csv", "Lives\nA;B\n1,250;0\n2,400;0\n3,100;1\n")
    named = ("--header-row", 2, "--column", "time=A", "--column", "state=B")
    assert "--decimal point" in refused("weibull", path, *named)
    settled = ("--decimal", "point", "--true-means", "state=S", "--column-unit", "time=days")
    result = answer("weibull", path, *named, *settled)
    assert (result["failures"], result["suspensions"], result["time_unit"]) == (2, 1, "days")
    assert 2000 < result["scale"] < 4000
    assert "cp9999" in refused("weibull", path, "--encoding", "cp9999")


def test_limits_and_cancel(monkeypatch):
    def cancel(done):
        if done:
            raise Cancelled

    with watched(cancel), pytest.raises(Cancelled):
        read_text("time\n" + "1\n" * 1000, LifeTable)
    assert refusal_of("time" + ",x" * 2000).code == "too_large"
    monkeypatch.setattr(limits, "MOST_ROWS", 500)
    assert "500 rows" in refusal_of("time\n" + "1\n" * 1000).message


def test_a_row_of_values_is_no_header():
    assert looks_like_header(["Hours", "Status"], LifeTable)
    assert not looks_like_header(["100", "Failed"], LifeTable)
