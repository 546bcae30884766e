"""A later file is merged into its table, and the user's own work is kept."""

import random

import pytest

from engine.study.file import fingerprint, open_study
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.life import LifeTable
from engine.study.recipes.merging import merge, prints_of

KEYS = ("unit", "start", "end", "type", "cause")


def table_of(rows):
    return EventTable.from_rows(KEYS, rows)


@pytest.mark.parametrize("seed", range(25))
def test_a_merge_agrees_with_the_fate_of_each_row(seed):
    rng = random.Random(seed)
    old, own, new, expected, counts = [], [], [], [], dict.fromkeys("ngcb", 0)
    for day in range(1, 29):
        row = (rng.choice("AB"), f"2023-02-{day:02}", "2023-03-01", "U1", "")
        noted, edited = (*row[:4], "my note"), (*row[:3], "MO", "")
        revised = (*row[:2], "2023-03-02", *row[3:])
        fate, *versions = rng.choice(
            [
                # the last file's row, the table's, this file's, and the result's
                ("", row, row, row, row),
                ("", row, noted, row, noted),
                ("", row, edited, row, edited),
                ("", row, None, row, None),
                ("", None, noted, None, noted),
                ("", None, row, row, row),
                ("n", None, None, row, row),
                ("g", row, row, None, None),
                ("c", row, noted, revised, (*revised[:4], "my note")),
                ("b", row, edited, revised, revised),
            ]
        )
        counts[fate] = counts.get(fate, 0) + 1
        for rows, version in zip((old, own, new, expected), versions, strict=True):
            rows += filter(None, [version])
    rng.shuffle(own)
    merged = merge(table_of(own), prints_of(table_of(old)), table_of(new))
    assert merged.table.take(~merged.gone).sorted_by("start") == table_of(expected)
    assert (merged.added, merged.gone.sum()) == (counts["n"], counts["g"])
    assert (merged.changed, merged.overruled) == (counts["c"] + counts["b"], counts["b"])


def test_rows_that_are_alike_are_counted_and_a_note_never_moves_to_another_row():
    old = LifeTable.of(time=[5, 5, 9])
    merged = merge(
        old.with_text(2, "mode", "leak"), prints_of(old), LifeTable.of(time=[5, 5, 5, 12])
    )
    assert merged.table.take(~merged.gone) == LifeTable.of(time=[5, 5, 5, 12])


def test_the_hashes_that_studies_hold_never_change():
    prints = prints_of(LifeTable.of(time=[1250.5], group=["급수펌프"]))
    assert prints.rows.hex() == "1999c8a32d70f249"


def test_a_command_saves_its_recipe_apart_from_the_fingerprint(write, answer, tmp_path):
    text = "Unit,Start,End\nA,2023-01-01,2023-01-02\nB,2023-01-03,2023-01-04"
    saved = tmp_path / "a.plantrel"
    answer(
        "events", write("a.csv", text), "--set", "type=forced", "--keep", "Unit=A", "--save", saved
    )
    study = open_study(saved)
    log = study.only(OutageLog)
    (recipe,) = log.recipes
    assert (recipe.path, recipe.options.constants) == (str(tmp_path / "a.csv"), {"type": "forced"})
    assert recipe.options.filters[0].values == ("A",)
    assert fingerprint(study) == fingerprint(study.put(log.changed(recipes=())))
