"""A search or an import that is done a second time."""

from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.load import Load
from engine.study.kinds.load_table import LoadTable
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Study
from engine.study.outage.planning import find_calendar
from engine.study.recipes.merging import prints_of
from engine.study.recipes.refreshing import lost_columns
from engine.study.recipes.saved import Recipe
from engine.tables.options import ReadOptions
from engine.tables.reading import examine
from engine.tables.source import Source


def test_a_calendar_that_is_already_the_best_has_nothing_moved():
    case = OutageCase(
        units=UnitTable.of(name=["A", "B"], capacity_mw=[100, 100], **{"for": [0.1, 0.1]}),
        overhauls=OverhaulTable.of(name=["A", "B"], weeks=[2, 3]),
    )
    study = Study().put(
        Load(table=LoadTable.of(load_mw=[60 + hour // 168 for hour in range(8736)]))
    )
    first = find_calendar(study.put(case), case)
    again = find_calendar(study.put(first.case), first.case)
    assert (first.moved, again.moved, again.case) == (2, 0, first.case)


def test_a_later_load_file_lacks_only_columns_that_the_last_one_filled(write):
    def read(text):
        return examine(Source.of_file(write("load.csv", text)), LoadTable, ReadOptions())

    with_hours, bare = read("Hour,Load\n1,50\n2,60"), read("Load\n50\n60")
    recipe = Recipe("load", "load.csv", prints=prints_of(with_hours.imported.table))
    assert (lost_columns(recipe, with_hours), lost_columns(recipe, bare)) == ("", "Hour")
