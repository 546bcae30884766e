"""What plants' systems export: units in words, stand-in dates, and an .xls that is none."""

import base64
import quopri
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.problems import InputError
from engine.study.kinds.events import EventTable
from engine.study.kinds.life import LifeTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.kinds.outage import UnitTable
from engine.study.kinds.register import RegisterTable
from engine.tables.reading import ReadOptions, examine
from engine.tables.source import Source


def reading(content, kind=LifeTable, **options):
    return examine(Source(content, "a.xls"), kind, ReadOptions(**options))


def read(content, kind=LifeTable, **options):
    return reading(content, kind, **options).settled()


def column(imported, key):
    return [imported.table.text(row, key) for row in range(len(imported.table))]


def said(imported):
    return {warning.code: warning.message for warning in imported.warnings}


@given(st.lists(st.tuples(st.integers(1, 99_999), st.integers(1, 999)), min_size=1, max_size=9))
def test_two_whole_numbers_under_two_headers_are_never_one_decimal(rows):
    text = "Seals, line 2\nalpha,beta\n" + "".join(f"{age},{count}\n" for age, count in rows)
    sheet = reading(text).opened.sheet
    assert [sheet.row(at + 2) for at in range(len(rows))] == [list(map(str, row)) for row in rows]


def test_a_comma_within_one_header_leaves_the_decimals_whole():
    assert column(read("Time (h, running)\n1,5\n20,25"), "time") == ["1.5", "20.25"]


@pytest.mark.parametrize("text", ['time,state\n"18,150",F\n950,F', 'time\n"18,150"\n950'])
def test_quoted_commas_among_commas_are_thousands(text):
    imported = read(text)
    assert column(imported, "time") == ["18150", "950"]
    assert "18,150" in said(imported)["assumed_thousands"]
    assert column(read(text, decimal="comma"), "time") == ["18.15", "950"]


@pytest.mark.parametrize(
    ("header", "value", "unit"),
    [
        ("Kilometres to failure", 2.5, "km"),
        ("Time (Jahre)", 2.5, "years"),
        ("Time (miles)", 2.5, "miles"),
        ("Time (mils)", 2.5, "mils"),
        ("Time (miles de horas)", 2500, "h"),
        ("Thousands of Operating Hours", 2500, "h"),
        ("Hours to failure, in thousands", 2500, "h"),
        ("Hours (thous.)", 2500, "h"),
        ("Hours ('000)", 2500, "h"),
        ("Time (×10³ h)", 2500, "h"),
        ("운전시간（천 시간）", 2500, "h"),
        ("Time【万公里】", 25_000, "km"),
        ("Megacycles", 2_500_000, "cycles"),
        ("(단위: 천 시간)\n고장시간", 2500, "h"),
        ("Time\n(1000 h)", 2500, "h"),
    ],
)
def test_a_unit_in_words_with_its_multiplier(header, value, unit):
    imported = read(f"{header}\n2.5\n3")
    assert (imported.table.numbers("time")[0], imported.own_unit) == (value, unit)
    assert "assumed_unit" not in said(imported)


@pytest.mark.parametrize("unit", ["1000 USD", "thousands", "천원"])
def test_costs_keep_their_multiple_as_their_unit(unit):
    imported = read(f"name,pattern,cycle_years,Cost A ({unit})\nx,A,3,5", ScenarioTable)
    assert (column(imported, "cost_a"), imported.own_unit) == (["5"], unit)


def test_a_first_value_of_1000_h_is_not_a_row_of_units():
    assert column(read("time\n1000 h\n2 days"), "time") == ["1000", "48"]


def test_ages_with_no_unit_are_said_to_have_none():
    assert "hours" in said(read("Age\n5\n7"))["assumed_unit"]


@pytest.mark.parametrize(
    ("header", "key", "value"),
    [
        ("FOR（％）", "for", 0.005),
        ("MTTF (1000 h)", "mttf_h", 500),
        ("Failure rate (×10⁻⁶/h)", "failure_rate_per_day", 0.5 * 24e-6),
        ("Failure rate (per 100 years)", "failure_rate_per_day", 0.5 / 36_500),
        ("Failure rate (1/Jahr)", "failure_rate_per_day", 0.5 / 365),
        ("Failure rate (10^6/h)", "failure_rate_per_day", None),
        ("FOR (x100)", "for", None),
    ],
)
def test_a_multiplier_is_applied_unless_it_reads_two_ways(header, key, value):
    text = f"name;설비용량(만 kW);{header}\nA;50;0.5"
    if value is None:
        assert [one.problem.code for one in reading(text, UnitTable).questions] == ["unknown_unit"]
    else:
        table = read(text, UnitTable).table
        assert [table.numbers(k)[0] for k in ("capacity_mw", key)] == pytest.approx([500, value])


@pytest.mark.parametrize(
    ("start", "end", "times"),
    [
        ("2021-10-31T01:00+02:00", "2021-10-31T04:00+01:00", ["00:00", "04:00"]),
        ("31.10.2021 01:00 (CEST)", "31.10.2021 04:00 (CET)", ["00:00", "04:00"]),
        ("2021-10-31 01:00 UTC+5:30", "2021-10-31T04:00Z", ["01:00", "09:30"]),
        ("2021-10-31 01:00 -0400", "2021-10-31 04:00 EST", ["00:00", "04:00"]),
        ("2021-10-31T01:00+09:00", "2021-10-31 04:00 KST", ["01:00", "04:00"]),
    ],
)
def test_times_in_several_zones_are_put_in_one(start, end, times):
    imported = read(f"unit,capacity_mw,start,end,type\nU,1,{start},{end},forced", EventTable)
    shown = [*column(imported, "start"), *column(imported, "end")]
    assert shown == [f"2021-10-31 {time}".removesuffix(" 00:00") for time in times]
    assert ("mixed_time_zones" in said(imported)) == ("KST" not in end)


@pytest.mark.parametrize(
    "none",
    ["9999-12-31", "31.12.9999", "12/31/9999 11:59:59 PM", "99991231", "31-DEC-4712", "00.00.0000"],
)
def test_the_last_day_of_a_database_is_no_end(none):
    imported = read(f"installed;ended\n2001-02-03;{none}\n2002-03-04;2020-03-05", RegisterTable)
    assert column(imported, "ended") == ["", "2020-03-05"]
    assert none in said(imported)["no_date"]


def test_a_typed_last_day_is_told_to_be_left_empty():
    typed = {"installed": ["2001-02-03"], "ended": ["9999-12-31"]}
    (problem,) = RegisterTable().with_texts([0], typed).problems()
    assert problem.remedy == "Leave the cell empty."


@pytest.mark.parametrize(
    ("date", "answers"),
    [
        ("1900-01-01", ["", "1900-01-01"]),
        ("30.12.1899 00:00", ["", "1899-12-30"]),
        ("1970-01-01 09:00", ["", "1970-01-01 09:00"]),
        ("2099-12-31", ["", "2099-12-31"]),
        ("0001-01-01T00:00:00", [""]),
        ("1/1/1753", [""]),
        ("0:00:00", [""]),
        ("9999-12-31", [""]),
    ],
)
def test_a_stand_in_date_is_asked_about_and_each_answer_works(date, answers):
    source = Source(f"installed\n1995-02-03\n{date}\n{date}")
    (question,) = examine(source, RegisterTable, ReadOptions()).questions
    assert date in question.problem.message and "row 3" in question.problem.place.text
    answered = (examine(source, RegisterTable, one).settled() for _text, one in question.answers)
    assert [column(one, "installed")[1] for one in answered] == answers


def test_the_first_day_of_1970_is_real_among_its_neighbours_unless_it_crowds_them():
    text = "installed\n1968-05-02\n1973-01-20\n1970-01-01"
    assert column(read(text, RegisterTable), "installed")[2] == "1970-01-01"
    assert reading(text + "\n1970-01-01" * 5, RegisterTable).questions


@pytest.mark.parametrize(
    ("texts", "dates"),
    [
        (["2007", "1998년", "2010.0"], ["2007-07-01", "1998-07-01", "2010-07-01"]),
        (["2007-03", "11/1998", "2010년 4월"], ["2007-03-15", "1998-11-15", "2010-04-15"]),
        (["Mar 2007", "Okt. 1998", "201004"], ["2007-03-15", "1998-10-15", "2010-04-15"]),
        (["2007.03", "1998.1", "2010-04-02"], ["2007-03-15", "1998-10-15", "2010-04-02"]),
    ],
)
def test_a_bare_year_or_month_is_its_middle(texts, dates):
    imported = read("asset;installed\n" + "".join(f"T;{text}\n" for text in texts), RegisterTable)
    assert column(imported, "installed") == dates
    assert dates[0] in said(imported)["rough_dates"]


def test_a_very_long_cell_is_read():
    imported = read(f'time,mode,note\n5,"{"x" * 131_073}",\n{"1" * 131_073},wear,')
    assert len(column(imported, "mode")[0]) == 131_073
    assert [problem.code for problem in imported.table.problems()] == ["not_a_number"]


def web_archive(charset, encode):
    cover = (
        "<x:Name>표지</x:Name><x:WorksheetSource HRef='a.files/sheet001.htm'/>"
        "<x:Name>펌프</x:Name><x:WorksheetSource HRef='a.files/sheet002.htm'/>"
    ).replace("'", '"')
    table = (
        "<table><tr><td>고장시간<td>고장모드<tr><td class=x>120<td>마모"
        "<tr style='display:none'><td>5<td>시험<tr><td>340<td>누설</table>"
    )
    pages = {"a.htm": cover, "sheet001.htm": "<table><tr><td>Report", "sheet002.htm": table}
    transfer = "base64" if encode is base64.encodebytes else "quoted-printable"
    parts = (
        f"--B\r\nContent-Location: file:///C:/a.files/{name}\r\nContent-Transfer-Encoding: "
        f'{transfer}\r\nContent-Type: text/html; charset="{charset}"\r\n\r\n'
        f"{encode(page.encode(charset)).decode()}\r\n"
        for name, page in pages.items()
    )
    head = 'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary="B"\r\n\r\n'
    return f"{head}{''.join(parts)}--B--".encode()


@pytest.mark.parametrize("charset", ["utf-8", "ks_c_5601-1987"])
@pytest.mark.parametrize("encode", [base64.encodebytes, quopri.encodestring])
def test_a_web_archive_is_a_workbook(charset, encode):
    imported = read(web_archive(charset, encode))
    assert (column(imported, "time"), column(imported, "mode")) == (
        ["120", "340"],
        ["마모", "누설"],
    )
    assert imported.table.place(1, "time").text.startswith("a.xls, sheet “펌프”, row 4")
    assert {"hidden_rows", "ignored_sheets"} <= set(said(imported))


XML = """<?xml version="1.0" encoding="{encoding}"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>
<Style ss:ID="d"><NumberFormat ss:Format="0&quot; days&quot;"/></Style></Styles>
<Worksheet ss:Name="Units"><Table><Column ss:Index="5" ss:StyleID="d"/>
<Row ss:Index="2"><Cell><Data ss:Type="String">Name</Data></Cell>
 <Cell ss:Index="3"><Data ss:Type="String">Capacity</Data></Cell>
 <Cell><Data ss:Type="String">FOR (%)</Data></Cell><Cell><Data ss:Type="String">MTTR</Data></Cell>
</Row><Row><Cell ss:MergeAcross="1"><Data ss:Type="String">ТЭЦ & Co</Data></Cell>
 <Cell><Data ss:Type="Number">1.255</Data></Cell>
 <Cell ss:StyleID="p"><Data ss:Type="Number">0.04</Data></Cell>
 <Cell><Data ss:Type="Number">2</Data></Cell></Row>
<Row ss:Hidden="1"><Cell><Data ss:Type="String">Retired</Data></Cell></Row>
<Row ss:Index="900000"><Cell ss:Index="200"><Data ss:Type="String">x</Data></Cell></Row>
</Table></Worksheet></Workbook>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1251"])
def test_a_workbook_in_xml(encoding):
    imported = read(XML.format(encoding=encoding).encode(encoding), UnitTable)
    cells = [column(imported, key) for key in ("name", "capacity_mw", "for", "mttr_h")]
    assert cells == [["ТЭЦ & Co"], ["1.255"], ["0.04"], ["48"]]
    assert said(imported)["hidden_rows"].endswith(": 4.")
    assert "GR900000" in said(imported)["stray_cells"]


def test_a_workbook_in_xml_that_misstates_its_encoding_is_asked_about():
    source = Source(XML.format(encoding="us-ascii").replace("ТЭЦ", "Станция").encode("cp1251"))
    (question,) = examine(source, UnitTable, ReadOptions()).questions
    options = next(options for text, options in question.answers if "Станция" in text)
    assert column(examine(source, UnitTable, options).settled(), "name") == ["Станция & Co"]


def test_a_mistyped_number_keeps_its_multiplier_until_it_is_mended():
    table = read("capacity_mw,MTTF (100 h)\n1,l8", UnitTable).table
    mended = table.with_texts([0], {"mttf_h": [table.text(0, "mttf_h").replace("l", "1")]})
    assert mended.numbers("mttf_h").tolist() == [1800]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7", "PDF"),
        ("time,mode\n5,마모 누설".encode()[:-1], "Line 2 .* damaged"),
        (XML.format(encoding="utf-8")[:900].encode(), "cut short"),
        (b"<?xml version='1.0'?><orders><order id='1'/></orders>", "no table"),
        (b"<html><x:WorksheetSource HRef='a.files/sheet001.htm'/><script>'<td>'", "only the cover"),
        (b"MIME-Version: 1.0\nContent-Type: text/html\n\n<p>Signed out", "no table"),
        ("log.csv", "zip archive of: log.csv"),
        ("[Content_Types].xml", "document"),
    ],
)
def test_what_is_no_table_is_told_what_it_is(tmp_path, content, cause):
    if isinstance(content, str):
        with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
            archive.writestr(content, "")
        content = (tmp_path / "a.zip").read_bytes()
    with pytest.raises(InputError, match=cause):
        read(content)
