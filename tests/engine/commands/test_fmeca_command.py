import json

import pytest

from engine.core.resources import RESOURCES
from main import main

HEADER = "item,shape,scale_years,age_years,f1,f2,f3,f4,f5\n"


def test_the_combined_cycle_unit_gives_the_published_figures(answer):
    result = answer("fmeca", RESOURCES / "examples" / "combined_cycle_fmeca.csv", "--ahead", 4.083)
    rows = {key: [row[key] for row in result["rows"]] for key in result["rows"][0]}
    assert rows["ioc"] == pytest.approx([0.0021134, 0.0035693, 0.0037018, 0.178926], abs=1e-7)
    ahead = [0.0402201, 0.0511274, 0.0458832, 0.9825429]
    assert rows["probability_ahead"] == pytest.approx(ahead, abs=1e-7)
    assert (rows["rank"], rows["rank_ahead"]) == ([4, 3, 2, 1], [4, 2, 3, 1])
    assert result["rank_changes"][0]["rises"] == "Boiler"


def test_a_bad_row_is_named_and_the_others_are_ranked(capsys, write):
    rows = "A,2,10,5,1,1,1,1,1\nB,2,10,5,7,1,1,1,1\nC,2,10,5,,,,,\n"
    assert main(["fmeca", str(write("s.csv", HEADER + rows)), "--json"]) == 1
    printed = capsys.readouterr()
    assert "row 3, column “f1”" in printed.err
    result = json.loads(printed.out)
    assert [(row["rank"], row["status"]) for row in result["rows"]] == [
        (1, "ranked"),
        (None, "bad_cell"),
        (None, "unscored"),
    ]
    said = {warning["code"]: warning["message"] for warning in result["warnings"]}
    assert "row 3, column “f1”" in said["off_the_scale"]
    assert "row 4" in said["unscored"]


def test_a_sheet_with_nothing_to_rank_is_refused(refused, write):
    assert "row 2" in refused("fmeca", write("s.csv", HEADER + "B,2,10,5,7,1,1,1,1\n"))
    assert "Give a shape" in refused("fmeca", write("s.csv", "item,severity\nA,1.2\n"))


def test_a_plant_s_own_scales(answer, write):
    levels = "".join(f"f{factor},bad,0.9\n" for factor in range(1, 6))
    scales = write("scales.csv", "factor,level,score\n" + levels)
    sheet = write("s.csv", HEADER + "A,2,10,5,bad,Bad,0.9,bad,bad\n")
    [row] = answer("fmeca", sheet, "--scales", scales)["rows"]
    assert row["severity"] == pytest.approx(1 + 0.9**5)


def test_an_incomplete_row_fails_the_command_after_the_files_are_written(refused, write, tmp_path):
    sheet = write("s.csv", HEADER + "A,2,10,5,1,1,1,1,1\nB,2,10,,1,1,1,1,1\n")
    assert "row 3, column “age_years”" in refused("fmeca", sheet, "--xlsx", tmp_path / "out.xlsx")
    assert (tmp_path / "out.xlsx").exists()


SCORED = "Item,S,O,D,RPN,Failures a year,MWh per failure\nA,7,5,4,140,2,10\nB,9,2,8,96,0.1,50\n"


def test_a_scored_sheet_is_ranked_by_rpn_unless_another_ranking_is_asked_for(answer, write):
    path = write("s.csv", SCORED)
    result = answer("fmeca", path)
    assert result["ranked_by"] == "rpn"
    assert [(row["rpn"], row["rank"]) for row in result["rows"]] == [(140, 2), (144, 1)]
    assert "rpn_disagrees" in [warning["code"] for warning in result["warnings"]]
    result = answer("fmeca", path, "--rank-by", "loss", "--ahead", 1, "--mwh-cost", 3)
    assert [(row["loss"], row["rank"]) for row in result["rows"]] == [(60, 1), (15, 2)]
    assert result["loss_in"] == "money"


def test_a_ranking_that_the_file_cannot_give_is_refused(refused, write):
    assert "Give a class" in refused("fmeca", write("s.csv", SCORED), "--rank-by", "criticality")


def test_a_plant_s_own_score_scales(answer, refused, write):
    scales = write("scales.csv", "scale,score,meaning\nS,1,\nS,40,Trip\nO,3,\n")
    sheet = write("s.csv", "Item,S,O\nA,trip,3\n")
    assert answer("fmeca", sheet, "--score-scales", scales)["rows"][0]["rpn"] == 120
    assert "row 2, column “S”" in refused("fmeca", sheet)


def test_a_bad_cell_that_the_ranking_does_not_need_is_only_a_warning(answer, write):
    result = answer("fmeca", write("s.csv", "Item,S,O,Failure rate\nA,7,3,high\n"))
    assert result["rows"][0]["rank"] == 1
    assert "not_a_number" in [warning["code"] for warning in result["warnings"]]
