"""Every command's sample file, in every form, gives the table of the clean file."""

import csv
import random
from collections import Counter

import numpy as np
import pytest
from engine.study.kinds.fmeca_table import FmecaTable

from engine.core.resources import RESOURCES
from engine.study.kinds.events import EventTable
from engine.study.kinds.life import LifeTable
from engine.study.kinds.load import LoadTable
from engine.study.kinds.maintenance_mechanisms import HistoryTable, MechanismTable
from engine.study.kinds.maintenance_modes import ModeTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.kinds.outage import UnitTable
from engine.study.kinds.register import RegisterTable
from engine.study.kinds.yearly import YearlyTable
from engine.study.markov.file import ModelFile
from engine.tables.reading import ReadOptions, examine
from engine.tables.source import Source
from tests.engine.tables.forms import FORMS, GROUPS, Draft


def example(name):
    return "\n".join((RESOURCES / "examples" / name).read_text("utf-8").splitlines()[:13])


SAMPLES = {
    "weibull": (
        LifeTable,
        "time,state,count\n1250.5,F,1\n2400,F,2\n980,S,1\n3310.25,F,1\n7800,S,3",
    ),
    "weibull, whole hours": (LifeTable, "time,state\n6700,F\n6950,S\n9120,F\n12200,F\n14300,S"),
    "yearly": (
        YearlyTable,
        "period,failures,repair_hours,planned_hours\n2019,5,27,2724\n2020,2,7.5,2188\n2021,4,90,960",
    ),
    "ageing": (RegisterTable, example("pole_transformers_illustrative.csv")),
    "fmeca": (FmecaTable, example("combined_cycle_fmeca.csv")),
    "fmeca, by factors": (FmecaTable, example("steam_auxiliaries_fmeca_illustrative.csv")),
    "markov": (
        ModelFile,
        "model,state,capacity_mw,to,rate_per_hour\nA,full,1000,part,0.002\nA,full,1000,down,0.001\n"
        "A,part,600,full,0.05\nA,down,0,full,0.02\nB,up,80,down,0.004\nB,down,0,up,0.1",
    ),
    "outage": (UnitTable, example("ieee_rts79_units.csv")),
    "outage, by rates": (UnitTable, example("kim_24_units_as_run.csv")),
    "outage, by FOR": (UnitTable, "name,capacity_mw,for,mttr_h\nG1,100,0.02,45\nG2,1400,0.005,60"),
    "outage --load": (LoadTable, "load_mw\n1530.77\n1439.4\n1370\n980.25\n1347.5"),
    "maintenance": (MechanismTable, example("pumped_storage_mechanisms.csv")),
    "maintenance --history": (HistoryTable, example("pumped_storage_history.csv")),
    "maintenance --modes": (ModeTable, example("pumped_storage_modes.csv")),
    "maintenance --scenarios": (ScenarioTable, example("pumped_storage_scenarios.csv")),
    "events": (
        EventTable,
        "unit,capacity_mw,start,end,type,lost_mw\nUnit 1,1000,2019-01-03,2019-02-01,overhaul,\n"
        "Unit 1,1000,2019-03-04 20:53,2019-03-06 00:34,U2,\n"
        "Unit 2,500,2019-05-06 12:10,2019-05-07,D1,120.5\nUnit 2,500,2019-11-09 08:00,,forced,",
    ),
}


def outcome(kind, draft, content, clean):
    """Fails on a misread, and on a question that the form gives no cause for."""
    reading = examine(Source(content, "sample"), kind, ReadOptions())
    asked = bool(reading.questions)
    if asked:
        reading = examine(Source(content, "sample"), kind, ReadOptions(**draft.answers))
    table = reading.settled().table
    assert len(table) == len(clean)
    for column in kind.columns:
        if column.is_numeric:
            assert table.cells(column.key).unread is None
            found, wanted = table.numbers(column.key), clean.numbers(column.key)
            np.testing.assert_allclose(found, wanted, rtol=1e-14, err_msg=column.key)
        elif column.key != kind.kept_column:
            assert list(table.texts(column.key)) == list(clean.texts(column.key))
    return "asked" if asked else "read"


def outcomes(sample, combinations):
    kind, text = SAMPLES[sample]
    keys, *rows = csv.reader(text.splitlines())
    clean, counts, seen = kind.from_rows(keys, rows), Counter(), set()
    for names in combinations:
        draft = Draft(kind, keys, rows)
        for name in names:
            answers = draft.answers
            FORMS[name](draft)
            draft.answers = answers | draft.answers
        grid, as_text = repr(draft.grid()), draft.as_csv()
        for key, content in ((as_text, lambda: as_text), (grid, draft.as_xlsx)):  # noqa: B023
            if key not in seen:  # a form of dates changes nothing in a file without any
                seen.add(key)
                try:
                    counts[outcome(kind, draft, content(), clean)] += 1
                except Exception as error:
                    error.add_note(f"{names}, as {'xlsx' if key is grid else 'CSV'}: {grid}")
                    raise
    return counts


@pytest.mark.parametrize("sample", SAMPLES)
def test_each_form_gives_the_clean_table(sample):
    counts = outcomes(sample, [[], *([name] for name in FORMS)])
    assert counts["read"] >= 35


@pytest.mark.parametrize("sample", SAMPLES)
def test_forms_together_give_the_clean_table(sample):
    chance = random.Random(sample)
    combinations = [
        [chance.choice(list(group)) for group in GROUPS if chance.random() < 0.5] for _ in range(6)
    ]
    assert outcomes(sample, combinations).total() >= 10
