import gc
from dataclasses import dataclass

import numpy as np
import pytest

from engine.core.memo import remembered
from engine.examples.base import examples
from engine.outage.demand import Demand
from engine.study.events import analyse_log
from engine.study.kinds.events import OutageLog
from engine.study.maintenance.advice import advise_plan


def arrays_in(result):
    """By the collector's own walk, after asking for everything that is worked out late."""
    seen, waiting = {}, [result]
    while waiting:
        one = waiting.pop()
        is_ours = type(one).__module__.startswith("engine.")
        if id(one) not in seen and (is_ours or isinstance(one, tuple | list | dict | np.ndarray)):
            seen[id(one)] = one
            for name, member in vars(type(one)).items():
                if type(member).__name__ == "cached_property":
                    getattr(one, name)
            waiting += gc.get_referents(one)
    return [one for one in seen.values() if isinstance(one, np.ndarray)]


def test_no_array_of_a_shared_result_can_be_written():
    study = examples()[0].build()
    for result in (analyse_log(study.only(OutageLog)), advise_plan(study)):
        arrays = arrays_in(result)
        assert len(arrays) > 30
        assert not [array for array in arrays if array.flags.writeable]


def test_the_caller_s_own_arrays_stay_writable():
    @remembered()
    def doubled(demand):
        return {"same": demand.load, "made": [2 * demand.load], "part": demand.load[:2]}

    mine = np.ones(24)
    result = doubled(Demand(mine))
    mine[5] = 3
    for array in (result["made"][0], result["part"]):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 7


def test_an_array_that_is_handed_back_whole_is_a_read_only_view():
    @dataclass(eq=False)
    class Box:
        values: np.ndarray

    box = Box(np.ones(3))
    assert not remembered()(lambda box: box.values)(box).flags.writeable
    assert box.values.flags.writeable
