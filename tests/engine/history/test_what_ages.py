"""Among several assets, one that only chance marks is not named as ageing without a word."""

import numpy as np

from engine.life.repaired.process import Process
from engine.report.repaired.shapes import ageing_finding
from engine.study.repaired import shapes_of


def finding(random, shapes, failures=15):
    """Of power-law assets watched to age 1, whose failure ages are then U^(1/β)."""
    owner, processes = np.zeros(failures, int), {}
    for at, shape in enumerate(shapes):
        ages = np.sort(random.random(failures) ** (1 / shape))
        processes[f"M{at}"] = Process(np.zeros(1), np.ones(1), owner, ages)
    return ageing_finding(shapes_of(processes, 0.9)).text


def test_steady_assets_are_seldom_said_to_age_without_the_caveat():
    random = np.random.default_rng(1)
    said = [finding(random, [1] * 6) for _plant in range(80)]
    named = [text for text in said if text.startswith("These age")]
    assert len(named) >= 12  # 1 − 0.95⁶ of 80 is 21
    assert sum("could be chance" not in text for text in named) <= 8  # 5% of 80 is 4


def test_plain_wear_out_gets_no_caveat():
    said = finding(np.random.default_rng(2), [4, 0.3, 0.3], failures=40)
    assert said == "These age: M0."
