"""What could change the answer is asked about, and every refusal's remedy works."""

import io
import re
import shlex
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

import engine
from engine.study.kinds.events import EventTable
from engine.study.kinds.life import LifeTable
from engine.study.kinds.load import LoadTable
from engine.study.kinds.outage import UnitTable
from engine.tables.reading import ReadOptions, examine, read_text
from engine.tables.source import Source
from gui.transfer.import_dialog import question_text
from main import main

TIMES = (120, 340, 560, 780, 910, 1150)
UNITS = "name,capacity_mw,for,mttr_h\nG,900,0.1,50"


def life(header, *values):
    rows = (f"{time},{values[at % len(values)]}" for at, time in enumerate(TIMES))
    return "\n".join([f"Hours,{header}", *rows])


def log(header, *values, end=True):
    rows = [
        f"{values[at % len(values)]},U{at // 4},2023-0{at + 1}-15 08:00,"
        + f"2023-0{at + 1}-16 08:00," * end
        + "forced"
        for at in range(8)
    ]
    return "\n".join([f"{header},Unit,Start,{'End,' * end}Type", *rows])


def load(header, *values):
    rows = (f"2023-08-15 {hour:02}:00,{value},500" for hour in range(24) for value in values)
    return "\n".join([f"Timestamp,{header},Load", *rows])


def book(sheets, hidden=False, formula=False, struck=False):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
                sheet.set_row(at, options={"hidden": hidden and at > 0})
            if struck:
                sheet.write_row(2, 0, rows[2], workbook.add_format({"font_strikeout": True}))
            if formula:
                sheet.write_formula(1, 0, "=100+20")
    return content.getvalue()


def zipped(name):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(name, "time\n1")
    return content.getvalue()


@pytest.mark.parametrize(
    ("kind", "text", "remedy"),
    [
        (LifeTable, life("Outcome", "broke", "fine"), "--column state=Outcome"),
        (LifeTable, life("Tila", "rikki", "ehjä"), "--column state=Tila"),
        (
            LifeTable,
            life("Remark", "seal", "shaft", "still in use", "nut"),
            "--column state=Remark",
        ),
        (LifeTable, life("d", 1, 2), "--column state=d"),
        (
            LifeTable,
            life("Failure mode", "leak", "preventive change"),
            '--state "preventive change=F"',
        ),
        (LifeTable, life("state", "F", "S", ""), "--state =F"),
        (
            LifeTable,
            life("Running hours", 500, 800, 650, 700, 20, 9),
            "suspension_time=Running hours",
        ),
        (LifeTable, "Hours,Ehjät\n100,300\n200,\n400,", "--column suspension_time=Ehjät"),
        (LifeTable, life("Failure mode", "leak", "wear", ""), "--state =F"),
        (LifeTable, life("Group", "Failed", "Censored"), "--state Censored=F"),
        (LifeTable, life("Failed", 1, 2, 0, 7, 12, 3), "--column count=Failed"),
        (UnitTable, "Status,capacity_mw\nRetired,400\nOperating,300", "--skip Status=Retired"),
        (LoadTable, "Region,Load\n" + "A,5\nB,6\n" * 24, "--keep Region=A"),
        (LoadTable, "HH,Load\n" + "".join(f"{n % 48},5\n" for n in range(96)), "interval=HH"),
        (LifeTable, life("Kpl", 1, 4, 3, 1), "--column count=Kpl"),
        (UnitTable, "Anzahl,capacity_mw,for,mttr_h\n3,400,0.1,9", "--column count=Anzahl"),
        (EventTable, log("Voimala", "Alder", "Cedar"), "--column station=Voimala"),
        (EventTable, log("Verfügbare Leistung", 100, 250), "available_mw=Verfügbare Leistung"),
        (EventTable, log("처리", "완료", "취소"), "--skip 처리=취소"),
        (EventTable, log("Status", "Gültig", "Ersetzt"), "--keep Status=Gültig"),
        (EventTable, log("No,Version", "1,1", "1,2"), "--latest No=Version"),
        (EventTable, log("Loppu", "2024-01-01", end=False), "--column end=Loppu"),
        (EventTable, log("Ausfalldauer", 5, 7, end=False), "--column duration=Ausfalldauer"),
        (LoadTable, load("Zone", "North", "South"), "--keep Zone=North"),
    ],
    ids=lambda value: value if str(value).startswith("--") else "",
)
def test_what_could_change_the_answer_is_one_question(kind, text, remedy):
    (question,) = examine(Source(text), kind, ReadOptions()).questions
    assert remedy in question.problem.remedy
    for _words, options in question.answers:
        assert question.problem not in [
            q.problem for q in examine(Source(text), kind, options).questions
        ]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (LifeTable, life("Supplier", "Ebara", "Sulzer")),
        (LifeTable, life("Plant", 1, 2)),
        (LifeTable, life("No", 1, 2, 3, 4, 5, 6)),
        (LifeTable, life("Repair hours", 5, 8, 13, 4, 21, 9)),
        (LifeTable, life("Cost", 510, 820, 130, 440, 210, 95)),
        (LifeTable, life("Failure mode", "A", "B", "C", "S")),
        (LifeTable, life("Weeks in use", *(round(time / 168, 2) for time in TIMES))),
        (EventTable, log("Status", "Open", "Closed")),
        (EventTable, log("Approved by", "Kim", "Lee")),
        (EventTable, log("Shift", "Early", "Late")),
        (EventTable, log("Lost energy (MWh)", 100, 250)),
        (EventTable, log("Duration (fortnights)", 1, 2)),
    ],
    ids=lambda value: value.split("\n")[0] if isinstance(value, str) else "",
)
def test_what_cannot_is_not_asked_about(kind, text):
    imported = read_text(text, kind)
    assert len(imported.table) == text.count("\n")
    assert not imported.steps


def test_bounds_and_late_entry_under_bare_letters():
    source, options = Source("L,U,T\n122,131,15\n19,inf,13\n135,140,18"), ReadOptions()
    for _question in range(3):
        options = examine(source, LifeTable, options).questions[0].answers[0][1]
    assert examine(source, LifeTable, options).settled().table == LifeTable.of(
        time=[122, 19, 135], state=["I", "S", "I"], time_end=[131, None, 140], entry=[15, 13, 18]
    )


@pytest.mark.parametrize(
    ("text", "questions"),
    [
        ("Päivä,Klo,Loppu,Kello\n2023-01-15,08:30,2023-01-16,02:00", 1),
        ("Päivä,Loppu,Type 2,Klo,Kello\n2023-01-15,2023-01-16,x,08:30,02:00", 3),
    ],
)
def test_times_of_day_join_their_dates_however_those_were_chosen(text, questions):
    options = ReadOptions({"start": "Päivä"}, constants={"unit": "A", "type": "forced"})
    for _question in range(questions):
        options = examine(Source(text), EventTable, options).questions[0].answers[0][1]
    table = read_text(text, EventTable, options).table
    assert [table.text(0, key) for key in ("start", "end")] == [
        "2023-01-15 08:30",
        "2023-01-16 02:00",
    ]


def test_near_names_are_offered_and_not_merged():
    names = ["Boiler feed pump", "HP turbine", "Pump A", "Unit 11"] * 3
    names += ["Boiler fed pump", "LP turbine", "Pump B", "Unit 1-1"]
    text = "\n".join(["time,group", *(f"9,{name}" for name in names)])
    reading = examine(Source(text), LifeTable, ReadOptions())
    (offer,) = reading.offers
    assert reading.settled().table.texts("group").tolist() == names
    merged, apart = (examine(Source(text), LifeTable, way) for _words, way in offer.answers)
    assert merged.imported.table.text(12, "group") == "Boiler feed pump"
    assert not merged.offers + apart.offers


ROWS = [["time"], *([time] for time in TIMES)]
REGISTER = "installed,ended,cause\n" + "\n".join(
    f"199{n}-03-13,201{n * 7 % 10}-05-14,wear" for n in range(6)
)

# By code: a command and a file that it refuses. The remedy's own options must settle it.
BY_OPTIONS = {
    "ambiguous_column": [("weibull", life("Age", 5, 9, 14, 3, 8, 2))],
    "ambiguous_date": [("ageing", re.sub(r"(\d{4})-(..)-..", r"\2/07/\1", REGISTER))],
    "ambiguous_flag": [("weibull", life("status", 1, 0))],
    "ambiguous_number": [("weibull", "time\n1,250\n2,400\n3,100")],
    "ambiguous_sheet": [("weibull", book({"First year": ROWS, "Second": ROWS}))],
    "ambiguous_survivors": [
        ("weibull", "Hours at failure,Hours to date\n100,150\n200,900\n,500\n400,"),
        ("weibull", "Hours,Failed,Survived\n100,2,30\n200,3,20\n300,1,9"),
    ],
    "blank_choice": [("weibull", life("state", "F", "S", ""))],
    "bounds_of_survivors": [("weibull", "start,stop,event\n0,50,1\n20,90,0\n10,70,1\n5,120,1")],
    "hidden_rows": [("weibull", book({"Data": ROWS}, hidden=True))],
    "marked_rows": [("weibull", life("Pump", "P1", "P2*", "P3", "P4", "P5", "P6*"))],
    "missing_column": [
        ("weibull", "Pump,Svc\nA,120\nB,340\nC,500"),
        ("events", "Unit,Start,End\nA,2023-01-01,2023-01-02"),
        ("outage --load", "Zone,Grid total\n" + "A,500\n" * 24),
    ],
    "not_a_duration": [("events", log("Downtime (h)", 5, 7, 9, "long", end=False))],
    "ragged_row": [("weibull", life("state", "F") + "\n1,250,F")],
    "repeated_hour": [
        ("outage --load", load("Zone", "North", "South")),
        ("outage --load", load("Note", "", "")),
    ],
    "stand_in_date": [("ageing", REGISTER + "\n1900-01-01,")],
    "struck_rows": [("weibull", book({"Data": [[*row, "F"] for row in ROWS[1:]]}, struck=True))],
    "unknown_choice": [("weibull", life("state", "F", "gone bad"))],
    "unknown_encoding": [("weibull", life("mode", "Износ вала").encode("cp1251"))],
    "unknown_unit": [
        ("events", log("Duration", 90, end=False)),
        ("outage", UNITS.replace("capacity_mw", "Capacity (MVA)")),
    ],
    "unread_column": [
        ("outage", "Number of sets,capacity_mw,for,mttr_h\n3,400,0.1,9"),
        ("weibull", life("Running hours", 500, 800, 650, 700, 20, 9)),
        ("events", log("Event status", "Active", "Cancelled")),
        ("events", log("No,Version", "1,1", "1,2")),
        ("events", log("Voimala", "Alder", "Cedar")),
    ],
}
# By code: a file that is refused, a word of the remedy, and the file once that is done.
GOOD = life("state", "F")
BY_HAND = {
    "damaged_workbook": (book({"Data": ROWS})[:300], "save it again", book({"Data": ROWS})),
    "empty_file": ("\n", "another file", GOOD),
    "not_a_table": (zipped("a.csv"), "Unpack it", GOOD),
    "open_quote": (GOOD + '\n5,"F\n6,F', "close it", GOOD + '\n5,"F"\n6,F'),
    "protected_workbook": (
        b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        "without the password",
        book({"Data": ROWS}),
    ),
    "too_large": ("time" + ",x" * 2000 + "\n1\n2", "that are needed", GOOD),
    "uncalculated_formula": (book({"Data": ROWS}, formula=True), "save it", book({"Data": ROWS})),
    "wrong_encoding": (
        life("mode", "베어링").encode() + b"\xe9",
        "Retype it",
        life("mode", "베어링"),
    ),
}
# By code: a wrong option. The remedy lists what it may be.
BY_LIST = {
    "missing_column": (GOOD, "--column", "time={}"),
    "no_rows": (GOOD, "--keep", "state={}"),
    "unknown_sheet": (book({"Data": ROWS}), "--sheet", "{}"),
}
_OPTION = re.compile(r"--[a-z-]+(?: (?!--)(?:\"[^\"]*\"|[^\s,]*[^\s,.]))?")


def test_every_refusal_has_its_case():
    folders = [Path(engine.__file__).parent / name for name in ("tables", "study/kinds/shapes")]
    sources = "".join(path.read_text("utf-8") for one in folders for path in one.rglob("*.py"))
    codes = set(re.findall(r'(?:refusal|Problem)\(\s*"(\w+)"', sources))
    assert len(codes) > 20
    assert codes <= {*BY_OPTIONS, *BY_HAND, *BY_LIST, "uneven_stacks"}


@pytest.mark.parametrize(
    ("code", "command", "content"),
    [(code, *case) for code, cases in BY_OPTIONS.items() for case in cases],
    ids=lambda value: value if value in BY_OPTIONS else "",
)
def test_the_options_in_a_remedy_work(write, refused, monkeypatch, code, command, content):
    asked = []

    def watched(*arguments):
        reading = examine(*arguments)
        asked.extend(reading.questions)
        return reading

    monkeypatch.setattr("engine.commands.files.examine", watched)
    name, *flag = command.split()
    arguments = [
        name,
        *([write("units.csv", UNITS), *flag] if flag else []),
        write("a.xls", content),
    ]
    message, question = refused(*arguments), asked[0]
    assert (question.problem.code, message.count("\n")) == (code, 1)
    assert "--" not in question_text(question)
    # Options side by side belong together; words between them part the ways.
    ways = re.findall(f"{_OPTION.pattern}(?: {_OPTION.pattern})*", question.problem.remedy)
    assert ways
    for way in ways:
        assert main([*map(str, arguments), *shlex.split(way), "--json"]) == 0, way


@pytest.mark.parametrize("code", BY_HAND)
def test_what_a_remedy_says_to_do_works(write, refused, answer, code):
    content, said, mended = BY_HAND[code]
    message = refused("weibull", write("a.xls", content))
    assert said in message
    assert "--" not in message
    assert answer("weibull", write("a.xls", mended))["failures"] >= len(TIMES)


@pytest.mark.parametrize("code", BY_LIST)
def test_what_a_remedy_lists_works(write, refused, answer, code):
    content, flag, form = BY_LIST[code]
    arguments = "weibull", write("a.xls", content), flag
    first = re.search(r"Use one of: “?(\w+)", refused(*arguments, form.format("Wrong")))[1]
    assert answer(*arguments, form.format(first))["failures"] == len(TIMES)


def test_blocks_side_by_side_are_stacked_alike(write, refused, answer):
    path = write("a.csv", "t1,s1,t2,s2\n10,F,30,S\n20,F,,")
    arguments = "weibull", path, "--stack", "time=t1+t2", "--stack"
    assert "as many" in refused(*arguments, "state=s1")
    result = answer(*arguments, "state=s1+s2")
    assert (result["failures"], result["suspensions"]) == (2, 1)


def test_one_cause_gives_one_message(write, refused):
    message = refused("weibull", write("a.csv", "time\n" + "5\n-1\n" * 40))
    assert ("row 3," in message, "39 more rows" in message, message.count("\n")) == (True, True, 1)


def test_skipped_rows_are_listed(write, answer):
    result = answer("weibull", write("a.csv", GOOD + "\n2O0,F\n1,250,F"), "--skip-bad-rows")
    (said,) = (one["message"] for one in result["warnings"] if one["code"] == "skipped_rows")
    assert (result["failures"], said.endswith(": 8, 9.")) == (6, True)


def test_an_option_serves_whichever_file_has_its_header(write, answer, refused):
    units = write("units.csv", "Fleet,capacity_mw,for,mttr_h\nA,900,0.1,50\nB,77,0.1,50")
    arguments = "outage", units, "--load", write("load.csv", load("Zone", "North", "South"))
    result = answer(*arguments, "--keep", "Fleet=A", "--keep", "Zone=South")
    assert (result["installed_mw"], result["adequacy"]["lole_h"]) == (900, pytest.approx(2.4))
    assert "“Flete”" in refused(*arguments, "--keep", "Flete=A", "--keep", "Zone=South")


def test_a_sheet_a_year_is_one_table():
    first = [["Lives"], ["time", "state"], [10, "F"]]
    content = book({"2022": first, "2023": [["State", "Time"], ["S", 20]], "Notes": [["Ask Kim"]]})
    options = ReadOptions(sheet="*").with_column("group", "Sheet")
    table = examine(Source(content), LifeTable, options).settled().table
    assert table == LifeTable.of(time=[10, 20], state=["F", "S"], group=["2022", "2023"])
