import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.currency import USUAL_CURRENCIES, Currency, currency_named
from engine.core.formatting import (
    for_spreadsheet,
    money,
    money_span,
    number,
    numeral,
    per,
    percent,
    quantity,
    whole,
)
from engine.core.i18n import _, speaking
from engine.report.blocks import Listing
from engine.report.csv_file import write_csv
from engine.report.money import money_axis, money_field
from engine.tables.amounts import read_amount


@pytest.mark.parametrize(
    ("value", "currency", "english", "korean"),
    [
        (4.05e9, "won", "4.05 billion won", "40.5억 원"),
        (6.1e8, "원", "610 million won", "6.1억 원"),
        (4.05e6, "USD", "$4.05 million", "405만 달러"),
        (-4.05e6, "$", "−$4.05 million", "−405만 달러"),
        (4050, "million won", "4.05 billion won", "40.5억 원"),
        (4050, "백만 원", "4.05 billion won", "40.5억 원"),
        (0.25, "백만원", "250,000 won", "250,000원"),
        (40.5, "억원", "4.05 billion won", "40.5억 원"),
        (4050, "k€", "€4.05 million", "405만 유로"),
        (12.5, "EUR", "€12.50", "12.5유로"),
        (999.9e6, "won", "1 billion won", "10억 원"),
        (1.234e12, "KRW", "1.23 trillion won", "1.23조 원"),
        (2500, "MSEK", "2.5 billion SEK", "25억 SEK"),
        (40_500, "MXN", "40,500 MXN", "40,500 MXN"),
        (4.05e9, "", "4.05 billion", "40.5억"),
        (0, "million won", "0 won", "0원"),
        (None, "won", "–", "–"),
    ],
)
def test_money_is_counted_as_each_language_counts_it(value, currency, english, korean):
    assert money(value, currency) == english
    with speaking("ko"):
        assert money(value, currency) == korean


@pytest.mark.parametrize(
    ("text", "name", "power"),
    [
        ("thousands of dollars", "dollars", 3),
        ("KRW million", "won", 6),
        ("USD (millions)", "dollars", 6),
        ("$M", "dollars", 6),
        ("천원", "won", 3),
        ("million CHF", "CHF", 6),
        ("million", "", 6),
        *((name, name, 0) for name in ("kr", "MYR", "BRL", "baht", "MWh", "krona", "RM", "만족도")),
    ],
)
def test_a_scale_in_the_name_of_a_currency_is_found_and_none_is_imagined(text, name, power):
    found = currency_named(text)
    assert (found.name, found.power) == (name, power)


def test_the_usual_currencies_mean_the_same_in_korean():
    for name in USUAL_CURRENCIES:
        with speaking("ko"):
            assert currency_named(_(name)) == currency_named(name) != Currency(name.upper())


def test_a_range_has_one_scale_and_one_currency():
    assert money_span((6.1e8, 4.05e9), "won") == "0.61 to 4.05 billion won"
    assert money_span((-500, 4000), "k$") == "−$0.5 to +$4 million"
    assert money_span((2e6, 4.05e9), "won") == "0.002 to 4.05 billion won"
    assert money_span((4.0501e9, 4.0502e9), "won") == "4.05 billion won"
    with speaking("ko"):
        assert money_span((610, 4050), "million won") == "6.1~40.5억 원"


def test_a_column_names_its_scale_once_and_a_file_gets_the_raw_amounts(tmp_path):
    with speaking("ko"):
        field = money_field("비용", [4050.0, 610.0, -20.0, 0.0, math.nan], "백만 원")
    assert field.label == "비용 (억 원)"
    assert [field.text(row) for row in range(5)] == ["40.5", "6.1", "−0.2", "0", "–"]
    write_csv(Listing("", [field]), tmp_path / "costs.csv")
    lines = (tmp_path / "costs.csv").read_text("utf-8-sig").splitlines()
    assert lines[:4] == ["비용 (백만 원)", "4050", "610", "-20"]


def test_an_axis_names_its_scale_once():
    axis = money_axis("Cost", [1e5, 4.05e6], "USD")
    assert (axis.title, axis.format(2.5e6)) == ("Cost ($ million)", "2.5")


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (number(0.000105), "0.000105"),
        (number(5.81e-7), "5.81×10⁻⁷"),
        (number(1e-300), "≈0"),
        (number(4.05e9), "4,050,000,000"),
        (number(3e200), ">10¹⁵"),
        (number(-0.23), "−0.23"),
        (number(-0.0), "0"),
        (numeral(1e-20), "10⁻²⁰"),
        (whole(-1234.4), "−1,234"),
        (whole(math.nan), "–"),
        (percent(5.81e-9), "<0.0001%"),
        (percent(3.41e6), ">1,000%"),
        (percent(0.9997), "99.97%"),
        (quantity(1, "years"), "1 year"),
        (quantity(8.5, "년"), "8.5년"),
        (quantity(1600, "MW"), "1,600 MW"),
    ],
)
def test_numbers_read_at_once(shown, expected):
    assert shown == expected


def test_korean_joins_its_units_to_the_number():
    assert quantity(0.000105, per("days")) == "0.000105 per day"
    with speaking("ko"):
        assert (quantity(2700, "h"), quantity(0.000105, per("h"))) == ("2,700시간", "0.000105/h")


@given(st.floats(), st.sampled_from(["", "won", "k€", "조 원"]))
def test_nothing_is_written_as_a_programmer_would(value, currency):
    for text in (number(value), whole(value), percent(value), money(value, currency)):
        assert not re.search(r"\de|nan|inf|-", text)
        assert len(text) < 36


@given(st.floats(1e-15, 1e15), st.sampled_from([1, -1]))
def test_a_spreadsheet_reads_a_copied_number(size, sign):
    copied = for_spreadsheet(number(sign * size)).replace(",", "")
    assert float(copied) == pytest.approx(sign * size, rel=1e-3, abs=0)


@given(st.floats(1, 1e15), st.sampled_from(["en", "ko"]))
def test_an_amount_can_be_typed_as_it_is_shown(value, code):
    with speaking(code):
        assert read_amount(money(value, "won")) == pytest.approx(value, rel=0.005)
