"""Studies saved by each format version. These files are never written again."""

import json
from pathlib import Path

import pytest

from engine.report.compose import compose_report
from engine.study.file import FORMAT_VERSION, encode_study, open_study

FOLDER = Path(__file__).parents[2] / "studies"


def holds(whole, part):
    """Whether everything in `part` stands in `whole`, which may have gained keys."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_study_of_each_version_opens_whole(version):
    path = FOLDER / f"version-{version}.plantrel"
    saved, kept = json.loads(path.read_bytes()), json.loads(encode_study(open_study(path)))
    assert saved["version"] == version
    assert holds(kept["info"], saved["info"])
    assert holds(kept["items"], saved["items"])


def test_the_first_version_gives_the_findings_that_it_gave():
    sections = compose_report(open_study(FOLDER / "version-1.plantrel")).sections
    said = " ".join(finding.text for section in sections for finding in section.findings)
    for words in (
        "EAF 91.7%",
        "MTBF is 4,802 h",
        "Maintain Boiler first",
        "Expected cost is least with A-B-A",
    ):
        assert words in said
    (error,) = (problem for one in sections for problem in one.problems if problem.is_error)
    assert "“2O0” is not a number" in error.message
