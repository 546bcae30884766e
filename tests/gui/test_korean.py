import dataclasses
import re

import pytest
from PySide6.QtCore import QEvent, QObject, QSizeF, Qt
from PySide6.QtWidgets import QApplication, QComboBox, QGraphicsScene, QTableView, QTabWidget
from python_calamine import CalamineWorkbook

from engine.core.i18n import LANGUAGES, language, speaking
from engine.examples.base import examples
from engine.report import sources
from engine.report.compose import compose_report
from gui.pdf.layout import lay_out
from gui.tabs import TAB_TITLES

# Names and symbols that Korean writes in Latin letters.
KEPT = {
    *("Word", "Maximo", "Nelson", "Lawless", "Nadeau"),
    *("PlantRel", "Excel", "Language", "English", "Letter", "Ctrl", "Shift"),
    *("exp", "ln", "km", "csv", "MWh", "AICc"),
    *("Choi", "Crow", "Hall", "Joo", "Kim", "Lee", "Moon", "Park", "Ringlee", "Shin", "Wood"),
}
PROPERTIES = ("text", "title", "toolTip", "placeholderText", "windowTitle", "accessibleName")
ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
A4 = QSizeF(794, 1123)


def english_in(texts, notes=""):
    """Notes and methods cite papers by their English titles."""
    cited = "\n".join(text for name, text in vars(sources).items() if name.isupper())

    def is_english(text):
        plain = re.sub(r"<[^>]*>|&\w+;|\b[0-9a-f-]{8,}\b", " ", text)
        words = set(re.findall(r"[A-Za-z]*[a-z]{2}[A-Za-z]*", plain)) - KEPT
        return (
            words
            and not (text in cited and re.search(r"[ -]", text))
            and not (notes and (text in notes or notes in text))
        )

    return sorted({text for text in texts if isinstance(text, str) and is_english(text)})


def texts_in(widget):
    for part in (widget, *widget.findChildren(QObject)):
        if isinstance(part.parent(), QGraphicsScene):
            continue  # pyqtgraph's own menu, which is never shown
        yield from map(part.property, PROPERTIES)
        if isinstance(part, QTabWidget):
            yield from map(part.tabText, range(part.count()))
        elif isinstance(part, QComboBox):
            yield from map(part.itemText, range(part.count()))
        elif isinstance(part, QTableView) and (model := part.model()):
            for column, role in ((at, role) for at in range(model.columnCount()) for role in ROLES):
                yield model.headerData(column, Qt.Orientation.Horizontal, role)
                yield from (model.index(row, column).data(role) for row in range(3))


def texts_on_every_page(user, holder):
    yield from texts_in(holder)
    for book in holder.findChildren(QTabWidget):
        for page in range(book.count()):
            book.setCurrentIndex(page)
            user.wait()
            yield from texts_in(book)


def words_of(value):
    """What a reader sees of a section, its charts included. Other strings are keys."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple):
        for part in value:
            yield from words_of(part)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            if "Literal" not in str(field.type) and field.name not in ("code", "place", "steps"):
                yield from words_of(getattr(value, field.name))


@pytest.fixture
def korean(user):
    user.window.prefer("language", "ko")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # the English tabs
    return user


def test_the_empty_window_and_its_dialogs_are_korean(korean, write):
    texts = []
    for key in TAB_TITLES:
        korean.go_to(key)
    texts += texts_in(korean.window)

    def read_and_cancel(dialog):
        korean.wait()
        texts.extend(texts_in(dialog))
        return False

    korean.open("two-units")
    korean.dialogs.handlers = [read_and_cancel] * 4
    for entry in ("details", "report", "workbook"):
        korean.choose(entry)
    korean.window.open_file(write("기록.csv", "시간,상태\n100,고장\n오타,중도절단\n"))
    assert korean.dialogs.handlers == []
    assert "파일(&F)" in texts
    assert english_in(texts, korean.study.info.notes) == []


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.key)
def test_an_example_is_korean_on_screen_and_on_paper(korean, example):
    korean.open(example.key, example.tabs[0])
    texts = [
        text for key in example.tabs for text in texts_on_every_page(korean, korean.go_to(key))
    ]
    report = compose_report(korean.study)
    assert [p for section in report.sections for p in section.problems if p.is_error] == []
    texts += texts_in(korean.go_to("overview"))
    texts += [*words_of(report.sections), *lay_out(report, A4)[1]]
    assert english_in(texts, korean.study.info.notes) == []


@pytest.mark.parametrize(("window", "report"), [("en", "ko"), ("ko", "en")])
def test_the_report_has_a_language_of_its_own(user, tmp_path, window, report):
    with speaking(report):
        study = next(example for example in examples() if example.key == "two-units").build()
    user.window.prefer("language", window)
    user.open(study, "weibull")
    user.dialogs.handlers = [lambda dialog: dialog.language.offer(LANGUAGES, report)]
    user.dialogs.paths = [tmp_path / "report.xlsx"]
    user.choose("workbook")
    with CalamineWorkbook.from_path(tmp_path / "report.xlsx") as book:
        sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    texts = list(words_of(list(sheets.items())))
    texts += words_of(compose_report(study, in_language=report).sections)
    assert bool(english_in(texts, study.info.notes)) == (report == "en")
    assert bool(re.search("[가-힣]", str(texts))) == (report == "ko")
    assert language() == window
