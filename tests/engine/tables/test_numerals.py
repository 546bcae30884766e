import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.formatting import exact
from engine.tables.cells import cell_text, parse_cells, parse_number
from engine.tables.columns import Column
from engine.tables.numerals import Numerals
from engine.tables.units import unit_named

HOURS, SHARE = Column("t", "T", unit="h"), Column("p", "P", unit="0 to 1")
STYLES = {",.": "point", "'.": "point", " .": "point", ".,": "comma", "\u202f,": "comma"}


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_a_cell_shows_reads_back_exactly(value):
    assert parse_number(exact(value)) == value


@given(st.decimals(-(10**9), 10**9, places=3), st.integers(0, 3), st.sampled_from(list(STYLES)))
def test_any_style_gives_the_number(value, places, style):
    text = f"{value:,.{places}f}".translate(str.maketrans(",.", style))
    assert Numerals([text]).values(STYLES[style])[0] == float(f"{value:.{places}f}")


@given(st.lists(st.text("0123456789.,e-+ %h\n:x", max_size=7), max_size=6))
def test_a_cell_is_a_finite_number_or_keeps_its_text(texts):
    cells = parse_cells(HOURS, texts)
    for row, text in enumerate(texts):
        assert math.isfinite(cells.values[row]) or cell_text(HOURS, cells, row) == text.strip()


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        (SHARE, "7%", 0.07),
        (SHARE, "0,5 %", 0.005),
        (HOURS, "2 days", 48),
        (HOURS, "36시간", 36),
        (HOURS, "27:30", 27.5),
        (HOURS, "１２５０．５", 1250.5),
        (HOURS, "−3", -3),
        (HOURS, "1.250", 1.25),
        (HOURS, "1,250,000", 1_250_000),
        (Column("c", "Cost"), "₩1,200.50", 1200.5),
    ],
)
def test_typed_numbers(column, text, value):
    assert parse_cells(column, [text]).values[0] == value


@pytest.mark.parametrize(
    "text",
    ["2O0", "1_000", "nan", "inf", "1e999", "4%", "5 MW", "12,34,56", "1.2.3", ">5"],
)
def test_doubtful_typing_is_kept_as_it_is(text):
    assert parse_cells(HOURS, [text]).unread.tolist() == [text]


@pytest.mark.parametrize(
    ("unit", "texts"),
    [
        ("per year", ["1/yr", "failures/year", "/y", "회/년", "yr^-1", "Per Year"]),
        ("per million hours", ["per 1e6 h", "failures per million hours", "/10^6 h"]),
        ("h", ["Hrs.", "in hours", "시간"]),
        (None, ["per 500 h", "MVA", "MWh", ""]),
    ],
)
def test_spellings_of_units(unit, texts):
    assert {unit_named(text) for text in texts} == {unit}
