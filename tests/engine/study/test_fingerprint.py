import pytest

from engine.examples.base import examples
from engine.study import model
from engine.study.file import decode_study, encode_study, fingerprint
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.outage import OutageCase
from engine.study.model import Info, Study


def with_other_ids(study):
    content = encode_study(study)
    for old in {one for item in study.items for one in model.RANDOM_ID.findall(item.id)}:
        content = content.replace(old.encode(), model.new_id().encode())
    return decode_study(content)


def case_linked_to(item_id):
    blank = OutageCase()
    link = next(column.key for column in blank.units.columns if column.links_to)
    return blank.changed(units=blank.units.with_text(0, link, item_id))


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.key)
def test_ids_do_not_count_even_in_links_to_what_is_deleted(example):
    study = example.build().followed()
    assert fingerprint(study) == fingerprint(example.build().followed())
    for one in (study, study.without(study.items[0].id).followed()):
        assert fingerprint(one) == fingerprint(with_other_ids(one))


def test_every_input_counts_and_the_title_block_does_not():
    pumps, fans = (LifeData(name=name, table=LifeTable.of(time=[1, 2])) for name in "AB")
    study = Study().put(pumps, fans)
    variants = [
        study,
        study.put(pumps.changed(name="123456789012")),
        study.put(pumps.changed(name="123456789013")),
        study.put(pumps.changed(table=pumps.table.with_text(0, "time", "1.5"))),
        study.put(pumps.changed(table=pumps.table.with_text(0, "group", "123456789012"))),
        study.put(pumps.changed(table=pumps.table.with_text(0, "group", "123456789013"))),
        study.put(pumps.changed(fit=pumps.fit.changed(confidence=0.8))),
        *(study.put(case_linked_to(link)) for link in (pumps.id, fans.id, model.new_id(), "")),
    ]
    assert len(set(map(fingerprint, variants))) == len(variants)
    assert fingerprint(study.changed(info=Info(title="Other"))) == fingerprint(study)
