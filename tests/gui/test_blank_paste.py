import pytest

from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study


@pytest.mark.parametrize(("first", "times"), [("", ["", ""]), ("5\n6\n\n8", ["5", "6", "", "8"])])
def test_the_blanks_that_end_a_pasted_column_clear_cells_and_add_no_rows(user, first, times):
    table = LifeTable.of(time=[100, 200], state=["F", "S"])
    grid = user.open(Study().put(LifeData(table=table))).grid
    user.click_cell(grid, 0, "time")
    user.paste(first + "\r\n" * 5000)
    table = user.study.only(LifeData).table
    assert [table.text(row, "time") for row in range(len(table))] == times
