"""The options that a refusal about cells names do what it says."""

import re

import pytest

ASSETS = """asset,installed,ended,cause
A,1990-03-01,2018-05-01,wear
B,1992-06-01,2022-01-10,wear
C,1995-01-15,,
D,1996-09-01,2019-07-01,wear
"""


@pytest.mark.parametrize(
    ("row", "meant"),
    [
        ("E,1900-01-01,,", ""),
        ("E,1753-01-01,,", ""),
        ("E,2001-02-03,1900-01-01,", "E,2001-02-03,,"),
    ],
)
def test_the_remedy_for_a_stand_in_date_works(answer, refused, write, row, meant):
    command = ["ageing", write("a.csv", ASSETS + row), "--as-of", "2025-01-01"]
    options = re.search(r"with (--[^.]+)\.", refused(*command))[1].split()
    clean = answer("ageing", write("b.csv", ASSETS + meant), "--as-of", "2025-01-01")
    assert answer(*command, *options)["shape"] == clean["shape"]


def test_the_remedy_for_a_wholly_hidden_table_works(answer, refused, write):
    rows = "".join(f"<tr hidden><td>{hours}" for hours in (100, 250, 300))
    path = write("a.xls", f"<table><tr><td>Hours{rows}</table>")
    (option,) = re.findall(r"--[\w-]+", refused("weibull", path))
    assert answer("weibull", path, option)["failures"] == 3
