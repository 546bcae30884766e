import pytest

from engine.study.kinds.history.history import OrderTable
from engine.tables.reading import read_table

NOTE = "Amounts in thousands"
ORDERS = "Asset,Date,Type,Cost,Remarks\nP1,2020-01-05,CM,2,{}\nP2,2020-02-05,CM,3,{}\n"


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        (f"{NOTE}\n" + ORDERS.format("", ""), [2000, 3000]),
        (ORDERS.format(NOTE, ""), [2, 3]),
        (ORDERS.format("", NOTE), [2, 3]),
    ],
    ids=["above", "first order", "last order"],
)
def test_a_note_scales_the_costs_from_above_the_table_and_not_from_an_order(write, text, costs):
    assert read_table(write("a.csv", text), OrderTable).table.numbers("cost").tolist() == costs
