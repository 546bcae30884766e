import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.formatting import exact
from engine.tables.amounts import in_currency, read_amount, with_separators
from engine.tables.cells import parse_cells, parse_number
from engine.tables.columns import Column

AMOUNTS = {
    "40,000": 40_000,
    "30억": 3_000_000_000,
    "1.5만": 15_000,
    "3.5M": 3_500_000,
    "1.1k": 1100,
    "40.5억 원": 4_050_000_000,
    "1억 5천만원": 150_000_000,
    "1억5,000만": 150_000_000,
    "2조 3000억": 2_300_000_000_000,
    "1만 2천 5백": 12_500,
    "350백만원": 350_000_000,
    "1,200천원": 1_200_000,
    "$4.05 million": 4_050_000,
    "-₩3,000": -3000,
    "３０억": 3_000_000_000,
    "2e6": 2_000_000,
}


@pytest.mark.parametrize(("text", "amount"), AMOUNTS.items())
def test_an_amount_is_read_as_people_write_it(text, amount):
    assert read_amount(text) == parse_number(text) == amount


@pytest.mark.parametrize(
    "text",
    ["", "억", "3m", "3 MW", "1억 5천", "1만 20000", "3만 2억", "1,23만", "nan", "1e999", "--3"],
)
def test_what_is_no_amount_or_reads_two_ways_is_refused(text):
    assert read_amount(text) is None


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_is_shown_with_separators_reads_back(value):
    assert parse_number(with_separators(exact(value))) == value


def test_a_cell_takes_amounts_but_not_where_they_may_mean_something_else():
    def read(*texts, unit=""):
        return np.nan_to_num(parse_cells(Column("x", "X", unit=unit), texts).values).tolist()

    assert read("40,000", "30억", "7") == [40_000, 3e9, 7]
    assert read("1,250", "0,5") == [1.25, 0.5]
    assert read("1,250", "0,5", "0.5")[0] == 0
    assert read("6M", unit="years") == [0]
    assert read("1.5만", "$3k", unit="h") == [15_000, 0]


@pytest.mark.parametrize(
    ("text", "currency", "amount"),
    [
        ("30억", "백만 원", 3000),
        ("30억 원", "원", 3e9),
        ("3,000", "백만 원", 3000),
        ("3,000 million won", "million won", 3000),
        ("4.05 billion won", "million won", 4050),
        ("€3.5M", "k€", 3500),
        ("3백만 원", "만 원", 300),
        ("3.5M CHF", "CHF", 3.5e6),
        ("3.5M", "", 3.5e6),
    ],
)
def test_an_amount_with_its_own_scale_is_turned_into_the_study_s(text, currency, amount):
    assert parse_number(in_currency(text, currency)) == amount
