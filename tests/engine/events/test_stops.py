import numpy as np
import pytest

from engine.events.stops import proposed_threshold


@pytest.mark.parametrize(
    ("days", "proposed"),
    [
        ([12, 12, 14, 45, 52], 30),
        ([0.1, 1, 12, 45], 20),  # the gap below a minor inspection is wider, but marks nothing
        ([9, 11, 35, 40, 700], 20),
        ([6, 6.5, 9, 9.5], 8),
        ([43, 44, 45, 48], 30),  # all of one kind
        ([], None),
    ],
)
def test_the_proposed_threshold_is_a_round_number_in_the_gap(days, proposed):
    assert proposed_threshold(np.array(days, float)) == proposed
