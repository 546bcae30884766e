from collections import Counter
from string import Formatter

import pytest
from engine.report.fmeca_sheet import export_listing

from engine.core.discovery import modules_of
from engine.core.i18n import _, speaking
from engine.examples.base import examples
from engine.examples.fmeca import LINKED as LINKED_FMECA
from engine.examples.station import EXAMPLE as STATION
from engine.report.csv_file import write_csv
from engine.report.inputs import input_listing
from engine.study.fmeca import analyse_sheet
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeTable
from engine.study.kinds.markov import MarkovModel
from engine.study.labels import with_labels
from engine.study.markov.file import ModelFile, file_table
from engine.tables.reading import read_table
from engine.tables.table import Table
from engine.tables.units import UNITS, USAGE_UNITS, unit_named
from engine.tables.words import squashed
from tests.tools.translations import (
    TRANSLATED,
    compiled,
    forms,
    messages_in_source,
    po_file,
    read_catalogue,
    untranslated,
)

pytestmark = pytest.mark.parametrize("code", TRANSLATED)

REMEDY = "run python -m tests.tools.translations, fill in the .po, and run it again"


def fields(text):
    return {parts[1:] for parts in Formatter().parse(text) if parts[1] is not None}


def table_kinds():
    held = (value for module in modules_of("engine.study.kinds") for value in vars(module).values())
    return {ModelFile} | {
        kind for kind in held if isinstance(kind, type) and Table in kind.__mro__[1:]
    }


def test_every_message_is_translated(code):
    catalogue = read_catalogue(code)
    assert {one.id for one in catalogue if one.id} == set(messages_in_source()), REMEDY
    assert [message for message in untranslated(catalogue) if message] == [], REMEDY


def test_a_translation_has_the_fields_of_its_message(code):
    for one in read_catalogue(code):
        for translation in forms(one.string):
            assert fields(translation) == fields(forms(one.id)[-1]), one.id


def test_the_compiled_catalogue_is_up_to_date(code):
    assert po_file(code).with_suffix(".mo").read_bytes() == compiled(read_catalogue(code)), REMEDY


def test_a_translated_label_names_one_column_or_choice(code):
    """Labels are read back on import, so none may be a name of its neighbour."""
    groups = [kind.columns for kind in table_kinds()]
    groups += [column.choices for columns in groups for column in columns]
    with speaking(code):
        for group in groups:
            names = [{*map(squashed, (_(one.label), *one.spellings))} for one in group]
            users = Counter(name for own in names for name in own)
            labels = {_(one.label) for one in group if _(one.label) != one.label}
            assert [label for label in labels if users[squashed(label)] > 1] == []


def test_a_translated_unit_is_read_back(code, write):
    units = [*UNITS, *USAGE_UNITS]
    with speaking(code):
        assert [unit_named(_(unit)) for unit in units] == units
        path = write("starts.csv", f"{LifeTable.column('time').heading(_('starts'))}\n10\n")
        assert read_table(path, LifeTable).own_unit == "starts"


def test_a_linked_study_is_the_same_in_every_language(code):
    """Or a report in another language would bear another fingerprint."""
    with speaking(code):
        study = STATION.build().followed()
    assert study.followed() == study


def test_a_translated_fmeca_sheet_with_its_results_imports_back(code, tmp_path):
    with speaking(code):
        study = LINKED_FMECA.build()
        sheet = study.only(FmecaSheet)
        write_csv(export_listing(study, sheet, analyse_sheet(study, sheet)), tmp_path / "a.csv")
        read = read_table(tmp_path / "a.csv", type(sheet.table)).table
    for key in ("item", "failure_mode", "effect", "shape", "scale_years", "last_overhaul"):
        assert read.cells(key).same_as(sheet.table.cells(key)), key


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.key)
def test_a_translated_example_is_right_and_its_tables_import_back(code, example, tmp_path):
    with speaking(code):
        study = example.build().followed()
        assert [check for check in example.checks(study) if not check.holds] == []
        tables = [(item, table) for item in study.items for table in item.tables().values()]
        if models := study.all(MarkovModel):
            tables.append((models[0], file_table(models)))
        for item, table in (pair for pair in tables if len(pair[1])):
            write_csv(input_listing(study, item, table), tmp_path / "table.csv")
            read = read_table(tmp_path / "table.csv", type(table)).table
            shown = [with_labels(study, item, one) for one in (read, table)]
            assert shown[0] == shown[1], (item.name, table.title)
