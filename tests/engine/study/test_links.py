import importlib
import json

import numpy as np
import pytest

from engine.core.discovery import modules_of
from engine.core.moved import MOVED
from engine.core.problems import InputError
from engine.study import migrations
from engine.study.file import decode_study, encode_study
from engine.study.kinds.events import OutageLog
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.yearly import YearlyData, YearlyTable
from engine.study.links.lives import life_of, life_sources
from engine.study.model import A_LIFE, Info, Study
from engine.study.registry import item_kinds


def test_every_kind_that_offers_a_life_declares_it():
    assert {kind for kind in item_kinds() if A_LIFE in kind.offers} == set(life_sources())


def test_a_kind_with_no_life_is_refused_by_name():
    with pytest.raises(InputError, match="Station"):
        life_of(OutageLog(name="Station"))


def test_lives_are_offered_in_calendar_years():
    table = LifeTable.of(time=[4380.0] * 4 + [8760.0] * 4)
    records = LifeData(table=table, running_share=0.5)
    records = records.changed(fit=records.fit.changed(method="known_shape", known_shape=1))
    assert life_of(records).weibull.scale == pytest.approx(1.5)
    assert life_of(records).law.mean_hazard(3) == pytest.approx(2)
    totals = YearlyTable.of(period=["1"], failures=[4], repair_hours=[0], planned_hours=[4380])
    life = life_of(YearlyData(table=totals))
    assert (life.weibull.scale, life.law.mean_hazard(1)) == pytest.approx((0.125, 9))
    low, high = life.failure_bounds(np.array([0.125]))
    assert low < 1 - np.exp(-1) < high


@pytest.mark.parametrize("old", MOVED)
def test_an_old_import_path_gives_the_same_objects(old):
    module, home = importlib.import_module(old), importlib.import_module(MOVED[old][0])
    public = [name for name in vars(home) if not name.startswith("_")]
    assert public
    assert all(getattr(module, name) is getattr(home, name) for name in public)


def test_discovery_looks_into_subfolders():
    found = {module.__name__ for module in modules_of("engine.study.links")}
    assert {"engine.study.links.feed", "engine.study.links.sources.life"} <= found


def test_an_older_file_passes_through_its_migration(monkeypatch):
    def rename(document):
        document["info"]["plant"] = document["info"].pop("site")

    monkeypatch.setitem(migrations.STEPS, 1, (rename,))
    current = encode_study(Study(Info(plant="North")))
    old = json.loads(current) | {"version": 1, "info": {"site": "South"}}
    assert decode_study(json.dumps(old).encode()).info.plant == "South"
    assert decode_study(current).info.plant == "North"
    with pytest.raises(InputError, match="damaged"):
        decode_study(json.dumps(old | {"info": {}}).encode())
