import pytest

from engine.study.kinds.events.cause_codes import CauseRanges
from engine.study.model import Study
from tests.engine.study.events.logs import log_of

GOOD = {"first": "0", "last": "0", "subsystem": "Boiler"}


def faulty_columns(**cells):
    row = GOOD | cells
    ranges = CauseRanges.from_rows(list(row), [list(row.values())])
    log = log_of("unit,start,end,type", "A,2,3,trip")
    field = next(name for name, table in log.tables().items() if isinstance(table, CauseRanges))
    found = log.changed(**{field: ranges}).problems(Study())
    return {one.place.column for one in found if one.place.table == field}


def test_a_range_may_be_one_code_but_not_run_backwards():
    assert faulty_columns() == set()
    assert faulty_columns(first="20", last="19") == {"last"}


@pytest.mark.parametrize("key", GOOD)
def test_a_range_needs_both_ends_and_a_subsystem(key):
    assert faulty_columns(**{key: ""}) == {key}


@pytest.mark.parametrize("key", ["first", "last"])
@pytest.mark.parametrize("code", ["-1", "0.5"])
def test_a_code_is_a_whole_number_from_zero(key, code):
    assert faulty_columns(**{"last": "9", key: code}) == {key}
