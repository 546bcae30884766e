import pytest

from engine.study.kinds.history.table import OrderTable
from engine.tables.reading import read_table


def assets(write, header, *rows):
    lines = (f"{row},2021-03-0{day},failure" for day, row in enumerate(rows, 1))
    path = write("orders.csv", "\n".join([f"{header},Date,Order type", *lines]))
    return read_table(path, OrderTable).table.texts("asset").tolist()


@pytest.mark.parametrize(
    "header",
    [
        "Equipment,Description of technical object",
        "Tag,Equipment name",
        "ASSETNUM,Asset description",
        "설비번호,설비명",
    ],
)
def test_a_number_takes_its_commonest_description_and_stays_one_asset(write, header):
    rows = ("101,Mill A", "101,Mill A", "101,Old mill", "101,", "102,Mill A", "103,", ",Fan")
    assert assets(write, header, *rows) == [*["101 Mill A"] * 4, "102 Mill A", "103", "Fan"]


@pytest.mark.parametrize("header", ["설비명", "Equipment name", "Equipment description"])
def test_a_description_alone_is_the_asset(write, header):
    assert assets(write, header, "Mill 1", "Fan") == ["Mill 1", "Fan"]


def test_one_number_in_two_units_keeps_both_descriptions(write):
    found = assets(write, "Unit,Equipment,Equipment description", "U1,7,Mill", "U2,7,Fan")
    assert found == ["U1 7 Mill", "U2 7 Fan"]


def test_a_kind_of_equipment_is_told_apart_by_its_descriptions(write):
    found = assets(write, "설비,설비명", "펌프,급수펌프", "펌프,복수펌프")
    assert found == ["펌프 급수펌프", "펌프 복수펌프"]
