"""Files as plants keep them give the right numbers, at once or by the remedy that is offered."""

import io
import re
import zipfile

import pytest
import xlsxwriter

from engine.study.importing import destinations, table_of
from engine.study.kinds.events import EventTable
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.history.table import OrderTable
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.load import LoadTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.outage import UnitTable
from engine.study.life.doubts import doubts_of_ages
from engine.study.links.sources.history import build_from_history
from engine.study.model import Info, Study
from engine.study.recipes.guessing import likely_destinations
from engine.tables.books.styles import hue_of
from engine.tables.reading import ReadOptions, examine, read_text
from engine.tables.source import Source


def question(content, kind, options=None):
    return examine(Source(content), kind, options or ReadOptions()).questions[0]


def answered(content, kind, *choices):
    """The import, after these answers to its questions in turn."""
    options = ReadOptions()
    for choice in choices:
        options = question(content, kind, options).answers[choice][1]
    return examine(Source(content), kind, options).settled()


def log(header, *values):
    rows = (
        f"A,2023-0{at + 1}-15 08:00,2023-0{at + 1}-16 08:00,forced,{value}"
        for at, value in enumerate(values)
    )
    return "\n".join([f"Unit,Start,End,Type,{header}", *rows])


def test_event_numbers_count_within_their_unit_and_year_and_x_deletes():
    text = """Unit,Event Number,Revision,Event Type,Start,End
A,1,0,U1,2022-02-01,2022-02-05
A,0001,1,U1,2022-02-01,2022-02-03
B,1,0,U1,2022-03-01,2022-03-11
A,1,2,U1,2023-03-01,2023-03-12
B,2,0,U1,2023-04-01,2023-04-11
B,2,X,U1,2023-04-01,2023-04-11"""
    imported = answered(text, EventTable, 0)
    table = imported.table
    assert ((table.numbers("end") - table.numbers("start")) / 86400).tolist() == [2, 10, 11]
    said = [one.message for one in imported.warnings if one.code == "revised_rows"]
    assert [one.rpartition(": ")[2] for one in said] == ["row 2.", "6, 7."]


def test_a_lone_deletion_is_asked_about_and_a_message_may_move_to_another_year():
    assert len(answered(log("Event No,Rev", "1,0", "2,X"), EventTable, 0).table) == 1
    text = "Message ID,Rev,Unit,Start,Type\nM1,A,U,2022-12-20,PO\nM1,X,U,2023-01-09,PO"
    table = read_text(text, EventTable, ReadOptions(latest=("Message ID", "Rev"))).table
    assert (len(table), table.text(0, "start")) == (1, "2023-01-09")


@pytest.mark.parametrize(
    ("header", "kept", "void"),
    [
        ("Approval", "Approved", "Postponed"),
        ("Freigabe", "genehmigt", "verschoben"),
        ("Resolución", "Aprobada", "Rechazada"),
        ("결재", "승인", "연기"),
        ("Approved", "Y", "N"),
        ("Cancelled", "", "x"),
    ],
)
def test_work_that_was_not_done_is_offered_for_skipping(header, kept, void):
    assert len(answered(log(header, void, void, kept), EventTable, 0).table) == 1
    rows = (f"P1,2023-01-0{at + 1},CM,{word}" for at, word in enumerate((void, void, kept)))
    orders = "\n".join([f"Asset,Date,Type,{header}", *rows])
    assert len(answered(orders, OrderTable, 0).table) == 1


@pytest.mark.parametrize("end", ["", "ongoing", "진행중"])
def test_a_last_outage_that_is_still_open_counts(write, answer, end):
    result = answer(
        "events", write("a.csv", log("Cause", "x") + f"\nA,2023-03-01 18:00,{end},forced,y")
    )
    codes = {one["code"] for one in result["warnings"]}
    assert (result["all_units"]["forced_h"], result["all_units"]["forced_outages"]) == (30, 2)
    assert codes & {"open_events", "outside_period"} == {"open_events"}


def test_lives_from_work_orders_speak_of_renewals_and_not_of_an_outage_log():
    rows = (f"P1,20{10 + at}-0{at + 1}-01,failure" for at in range(8))
    table = read_text("\n".join(["Asset,Date,Type", *rows]), OrderTable).table
    (data,) = build_from_history(Study(), WorkHistory(table=table)).all(LifeData)
    (doubt,) = doubts_of_ages(data)
    assert ("renewal" in str(doubt), "overhaul" in str(doubt)) == (True, False)


def lives(imported):
    """Such as "100 200+", in order of age."""
    table = imported.table
    rows = sorted(
        zip(table.numbers("time"), table.in_state("S"), table.numbers("count"), strict=True)
    )
    return " ".join(f"{t:g}" + "+" * bool(s) + f"×{n:g}" * bool(n > 1) for t, s, n in rows)


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("Pump,Hours\nP1,100\nP2 (in service),200\nP3,300", ()),
        ("설비명,운전시간\n1호 펌프,100\n2호 펌프(운전중),200\n3호 펌프,300", ()),
        ("Tag,Hours\nP1,100\nP2 - still running,200\nP3,300", ()),
        ("Pumppu,Hours\nP1,100\nP2 (käytössä),200\nP3,300", (0,)),
        ("Pump,Hours\nP1 (failed),100\nP2,200\nP3 (failed),300", (0,)),
        ("Hours\n100\n200*\n300\n\n* still running", (0,)),
        ("Hours\n100\n>200\n300", ()),
        ("Hours,Finding\n100,tube leak\n200,no leak found OK\n300,crack", (0, 1)),
        ("Hours,Befund\n100,Riss\n200,ohne Befund\n300,Leck", (0, 1)),
        ("Hours,Still running?\n100,no\n200,yes\n300,no", ()),
        ("Hours,Ausgefallen\n100,1\n200,0\n300,1", ()),
        ("Hours,State,Survived\n100,F,0\n200,S,1\n300,F,0", ()),
        ("Bomba,Horas,Estado\nB1,100,falla\nB2,200,en marcha\nB3,300,falla\nPromedio,200,", ()),
        ("Pumpe,Stunden\nP1,100\nP2,200+\nP3,300\nMittelwert,200\nMax,300", ()),
        ("Hours at failure,Hours to date\n100,\n,200\n300,300", ()),
        ("Hours at failure,Hours to date\n100,150\n,200\n300,", (0,)),
        ("Hours at failure,Hours to date\n100,300\n300,", (1,)),
        ("Hours at failure,Hours to date,State\n100,,F\n,200,S\n300,900,F", ()),
        ("Hours,Käynnissä\n100,\n,200\n300,", (0,)),
        ("Meter at fitting,Meter at removal,State\n0,100,F\n100,300,S\n300,600,F", ()),
        ("설치시 운전시간,교체시 운전시간,현재 운전시간\n50,150,650\n450,,650\n150,450,650", ()),
        ("Hours to failure,Installation hours\n100,4\n200+,5\n300,6", (-1,)),
        ("Meter in,Meter out,Life\n0,100,100\n100,300,200+\n300,600,300", ()),
        ("Alku,Hours,State\n0,100,F\n100,300,S\n300,600,F", (0,)),
    ],
)
def test_survivors_and_ages_however_they_are_told(text, choices):
    assert lives(answered(text, LifeTable, *choices)) == "100 200+ 300"


def test_a_name_is_not_taken_for_a_state():
    text = "Item,Hours\nB1 (left),100\nB1 (right),200\nB2 (left),300"
    assert lives(read_text(text, LifeTable)) == "100 200 300"
    duties = "Item,Hours\nP1 (running),100\nP2 (standby),200"
    assert question(duties, LifeTable).problem.code == "marked_rows"


def test_the_number_left_counts_each_survivor_once():
    text = "Hours,Failed,Survived\n100,2,18\n200,3,15\n300,1,14"
    assert lives(read_text(text, LifeTable)) == "100×2 200×3 300 300+×14"


@pytest.mark.parametrize("header", ["State", "Status"])
def test_a_remedy_puts_no_one_meaning_forward(header):
    cells = ("F", "kaputt") if header == "State" else (0, 1)
    remedy = question(f"Hours,{header}\n5,{cells[0]}\n9,{cells[1]}", LifeTable).problem.remedy
    assert ("=F (Failed)" in remedy, "=S (Suspended)" in remedy) == (True, True)


def formatted(style, rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, marked = book.add_worksheet(), book.add_format(style)
        sheet.write(0, 0, "Hours", book.add_format({"bold": True}))
        for row in range(1, 5):
            sheet.write(row, 0, 100 * row, marked if row in rows else None)
    return content.getvalue()


@pytest.mark.parametrize("style", [{"italic": True}, {"font_color": "blue"}, {"bg_color": "lime"}])
def test_survivors_that_are_marked_by_a_format(style):
    assert lives(answered(formatted(style, (2, 3)), LifeTable, 0)) == "100 200+ 300+ 400"
    assert lives(answered(formatted(style, (2, 3)), LifeTable, 1)) == "100+ 200 300 400+"
    assert lives(answered(formatted(style, (1, 2, 3, 4)), LifeTable)) == "100 200 300 400"


def test_banded_rows_are_no_marks_and_a_legend_without_its_formats_is_a_question():
    assert lives(answered(formatted({"bg_color": "gray"}, (2, 4)), LifeTable)) == "100 200 300 400"
    saved_as_text = "Hours\n100\n200\n\nItalics = still running"
    assert "Italics" in question(saved_as_text, LifeTable).problem.message


@pytest.mark.parametrize(
    ("header", "value", "minutes"),
    [
        ("Energy (MWh)", 250, 30),
        ("Load (MWh per half hour)", 250, 30),
        ("Verbrauch kWh", 125000, 15),
        ("수요(MWh)", 500, 60),
    ],
)
def test_the_energy_of_each_period_is_a_load(header, value, minutes):
    rows = (f"2023-08-15 {at // 60:02}:{at % 60:02},{value}" for at in range(0, 1440, minutes))
    table = read_text("\n".join([f"Timestamp,{header}", *rows]), LoadTable).table
    assert table.numbers("load_mw").tolist() == [500] * 24


@pytest.mark.parametrize("header", ["Total capacity (MW)", "Gesamtleistung", "설비용량(합계)"])
def test_a_total_capacity_is_shared_among_the_units_of_its_row(header):
    imported = answered(
        f"Count,{header},FOR\n3,1500,0.1\n,200,0.1", UnitTable, *[1] * ("(합" in header)
    )
    assert imported.table.numbers("capacity_mw").tolist() == [500, 200]


@pytest.mark.parametrize(
    ("header", "value", "choices"),
    [
        ("Capacity,Derate %", 25, ()),
        ("Capacity,Lost", "25%", ()),
        ("Nennleistung,Leistungsminderung (%)", 25, (0,)),
        ("Potencia instalada,Derating (%)", 0.25, (0, 0)),
    ],
)
def test_a_derating_in_per_cent_is_a_share_of_the_capacity(header, value, choices):
    table = answered(log(header, f"400,{value}", f",{value}"), EventTable, *choices).table
    assert table.numbers("lost_mw").tolist() == [100, 100]


@pytest.mark.parametrize(
    ("header", "keys"),
    [
        ("Bruttoleistung", ["capacity_mw"]),
        ("Nichtverfügbare Leistung", ["lost_mw"]),
        ("감발후 출력", ["available_mw"]),
        ("Derated capacity", ["available_mw", "lost_mw"]),
    ],
)
def test_a_power_is_offered_only_as_what_its_header_allows(header, keys):
    remedy = question(log(header, 400, 400), EventTable).problem.remedy
    assert re.findall(r"(\w+)=", remedy) == keys


@pytest.mark.parametrize(
    ("header", "cell", "in_millions"),
    [
        ("", "30억", 3000),
        ("", "3 million", 3),
        (" (천원)", "5000", 5),
        (" (원)", "7000000", 7),
        (" (million won)", "1억 5천만", 150),
        ("", "40", 40),
    ],
)
@pytest.mark.parametrize(
    ("item", "field", "key", "text"),
    [
        (WorkHistory(), "table", "cost", "Asset,Date,Type,Cost{}\nP,2020-01-01,CM,{}"),
        (MaintenancePlan(), "scenarios", "cost_a", "pattern,cycle_years,cost_a{}\nA-A,4,{}"),
        (FmecaSheet(), "table", "loss_cost", "Item,Failure mode,Cost per failure{}\nP,leak,{}"),
    ],
    ids=["orders", "scenarios", "fmeca"],
)
def test_costs_come_into_the_scale_of_the_currency(
    item, field, key, text, header, cell, in_millions
):
    destination = table_of(item, field)
    imported = read_text(text.format(header, cell), destination.kind)
    (made,) = destination.items(Study(Info(currency="백만 원")), imported, "", append=False)
    assert getattr(made, field).numbers(key).tolist() == [in_millions]


def test_bare_costs_beside_far_larger_ones_in_words_are_asked_about():
    text = "Asset,Date,Type,Cost\nP,2020-01-01,CM,30억\nP,2021-01-01,CM,500"
    assert answered(text, OrderTable, 2).table.numbers("cost").tolist() == [3e9, 5e8]


def test_the_dates_on_which_it_happened_come_before_the_planned_ones():
    text = "Unit,Type,Start,End,Actual start,Actual end\n"
    text += "A,PO,2023-01-10,2023-01-20,2023-01-12,2023-01-30"
    table = read_text(text, EventTable).table
    assert [table.text(0, key) for key in ("start", "end")] == ["2023-01-12", "2023-01-30"]


def test_struck_rows_and_comments_on_cells():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Hours", 100, 200, 300])
        sheet.write(4, 0, 400, book.add_format({"font_strikeout": True}))
        sheet.write_comment(1, 0, "from the logbook")
        sheet.write_comment(2, 0, "Kim: still running")
    assert lives(answered(content.getvalue(), LifeTable, 0, 0)) == "100 200+ 300"


def marked_book(names, times, style):
    """The fourth record has the style."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Pump", "Hours"])
        for at, cells in enumerate(zip(names.split(","), times.split(","), strict=True), 1):
            sheet.write_row(at, 0, cells, book.add_format(style) if at == 4 else None)
    return content.getvalue()


@pytest.mark.parametrize(
    ("names", "times"),
    [
        ("P1,P2 (in service),P3,P4,P5", "100,200,300,400,500"),
        ("P1,P2,P3,P4,P5", "100,200 (in service),300,400,500"),
        ("P1,P2,P3,P4,P5", "100,200+,300,400,500"),
    ],
)
def test_a_format_is_asked_about_though_other_survivors_are_marked_otherwise(names, times):
    green = marked_book(names, times, {"bg_color": "#C6EFCE"})
    assert "“fill #C6EFCE” (green): row 5." in question(green, LifeTable).problem.message
    assert lives(answered(green, LifeTable, 0)) == "100 200+ 300 400+ 500"
    assert lives(answered(green, LifeTable, 1)) == "100 200+ 300 400 500"
    struck = marked_book(names, times, {"font_strikeout": True})
    assert lives(answered(struck, LifeTable, 1, 0)) == "100 200+ 300 400+ 500"


def test_survivors_marked_in_two_columns_are_all_found_and_a_format_on_them_needs_no_answer():
    content = marked_book("P1,P2 (in service),P3,P4,P5", "100,200,300,400+,500", {"bold": True})
    assert lives(answered(content, LifeTable)) == "100 200+ 300 400+ 500"


def test_the_usual_colours_of_a_spreadsheet_have_their_plain_names():
    codes = ("C6EFCE", "FFC7CE", "FFEB9C", "FF0000", "0070C0", "7030A0", "ED7D31", "D9D9D9")
    assert " ".join(map(hue_of, codes)) == "green red yellow red blue purple orange grey"


@pytest.mark.parametrize(
    ("header", "cell", "currency"),
    [
        ("정비비용(천원)", "5", "won"),
        ("Cost (EUR)", "5", "euros"),
        ("Cost", "$5", "dollars"),
        ("Cost", "¥5", ""),
        ("실제원가", "5", ""),
        ("Cost (thousand)", "5", ""),
    ],
)
def test_a_file_tells_its_currency_only_where_it_names_one(header, cell, currency):
    text = f"Asset,Date,Type,{header}\nP,2020-01-01,CM,{cell}"
    assert read_text(text, OrderTable).currency == currency


def test_a_format_marks_survivors_in_an_open_document_too():
    spaces = {"office": "office", "table": "table", "style": "style", "fo": "xsl-fo-compatible"}
    names = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in spaces.items()
    )
    rows = "".join(
        f'<table:table-row><table:table-cell {style} office:value-type="float" '
        f'office:value="{time}"/></table:table-row>'
        for time, style in ((100, ""), (200, 'table:style-name="ce1"'), (300, ""))
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {names}><style:style style:name="ce1">'
            '<style:text-properties fo:font-style="italic"/></style:style>'
            f'<table:table table:name="A">{rows}</table:table></office:document-content>',
        )
    assert lives(answered(content.getvalue(), LifeTable, 0)) == "100 200+ 300"


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("MWh per half hour\n" + "250\n" * 48, ()),
        (
            "(단위: MWh)\n날짜,"
            + ",".join(f"{n // 2}:{n % 2 * 3}0" for n in range(1, 49))
            + "\n2023-08-15"
            + ",250" * 48,
            (),
        ),
        ("Period,Consumption\n" + "".join(f"{n},250\n" for n in range(1, 49)), (0, 0)),
    ],
    ids=["no times", "a row a day", "no unit"],
)
def test_half_hours_of_energy_in_other_shapes(text, choices):
    assert answered(text, LoadTable, *choices).table.numbers("load_mw").tolist() == [500] * 24


@pytest.mark.parametrize(
    ("kind", "text", "code"),
    [
        (
            EventTable,
            log("Remarks", "done", "the grid operator cancelled this outage"),
            "possibly_void",
        ),
        (LifeTable, "Hours,Remarks\n1,akseli\n2,tiiviste\n3,käy yhä", "all_failed"),
        (LifeTable, "Pumppu,Hours\nA,110\nB,250\nC,370\nD,490\nKeskiarvo,305", "possible_total"),
        (UnitTable, "Capacity,EFOR\n500,0.9\n300,0.6", "high_outage_rates"),
        (UnitTable, "Installed capacity,Count,FOR\n1500,3,0.1", "capacity_of_each"),
    ],
    ids=lambda value: value if str(value).isidentifier() else "",
)
def test_what_cannot_be_told_is_warned_of(kind, text, code):
    assert code in [one.code for one in read_text(text, kind).warnings]


def kinds_offered(text):
    sheet = examine(Source(text), LifeTable, ReadOptions()).opened.sheet
    return [one.kind for one in likely_destinations(sheet, list(destinations(Study())))]


def test_a_column_of_states_alone_makes_no_markov_model():
    assert kinds_offered("Svc,state\n100,F\n250,S\n300,F")[0] is LifeTable


def test_calendar_years_are_not_taken_for_ages_unsaid():
    years = "year,failures\n2019,2\n2020,3\n2021,5"
    assert kinds_offered(years) != [LifeTable]
    assert "calendar_years" in [one.code for one in answered(years, LifeTable, 0).warnings]
    assert not read_text("Hours\n1950\n2010\n2040", LifeTable).warnings


def test_a_lone_hour_that_lacks_a_reading_is_named_by_its_row():
    times = [f"{hour:02}:{minute:02}" for hour in range(24) for minute in (0, 15, 30, 45)]
    times.remove("01:15")
    text = "Time,Load (MW)\n" + "\n".join(f"2023-01-01 {time},100" for time in times)
    [said] = [one for one in read_text(text, LoadTable).warnings if one.code == "short_hours"]
    assert said.message.endswith("See these rows: row 6.")
