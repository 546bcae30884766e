"""Every example says what is stored for it. `python -m tests.tools.stored_texts` remakes that."""

import difflib
import re

import pytest

from engine.examples.base import examples
from tests.tools.stored_texts import FOLDER, stored_file, texts_of

NUMBER = re.compile(r"(\d{4}-\d\d-\d\d|\d+(?:,\d{3})*(?:\.\d+)?)")


def last_place(number):
    """The worth of its last digit. Counts under 100, years and dates have none to spare."""
    whole, _point, decimals = number.replace(",", "").partition(".")
    if decimals:
        return 10.0 ** -len(decimals)
    if len(whole) < 3 or re.fullmatch(r"(19|20)\d\d", number):
        return 0.0
    return 10.0 ** min(len(whole) - len(whole.rstrip("0")), len(whole) - 3)


def same_number(one, other):
    if one == other or "-" in one + other:
        return one == other
    places = [last_place(number) for number in (one, other)]
    gap = abs(float(one.replace(",", "")) - float(other.replace(",", "")))
    return gap <= 1.01 * min(filter(None, places), default=0)


def reads_alike(stored, made):
    """Another machine may round a last digit the other way, and so break its lines elsewhere."""
    one, other = (NUMBER.split(" ".join(text.split())) for text in (stored, made))
    return one[::2] == other[::2] and all(map(same_number, one[1::2], other[1::2]))


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.key)
def test_an_example_says_what_is_stored(example):
    for form, made in texts_of(example).items():
        stored = stored_file(example, form).read_text("utf-8")
        if not reads_alike(stored, made):
            changes = difflib.unified_diff(stored.splitlines(), made.splitlines(), n=0, lineterm="")
            pytest.fail("\n".join([f"{form}: {__doc__}", *list(changes)[2:60]]), pytrace=False)


def test_nothing_is_stored_for_an_example_that_is_gone():
    assert {path.name for path in FOLDER.iterdir()} == {example.key for example in examples()}


@pytest.mark.parametrize(
    ("stored", "made", "alike"),
    [
        ("β 2.49 (1,720,000 MWh)", "β  2.5\n(1,730,000 MWh)", True),
        ("3 a year", "2.99 a year", True),
        ("β 2.48", "β 2.5", False),
        ("1,239,530", "1,239,630", False),
        ("7 failures", "8 failures", False),
        ("200 h", "300 h", False),
        ("in 2015", "in 2016", False),
        ("2015-01-10", "2015-01-11", False),
        ("saves 5.1", "saves −5.1", False),
        ("5.1 million", "5.1 billion", False),
    ],
)
def test_only_a_last_digit_may_differ(stored, made, alike):
    assert reads_alike(stored, made) == alike
