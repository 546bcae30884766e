"""A study that answers every question of the brief."""

from engine.core.i18n import speaking
from engine.examples.base import examples
from engine.study.kinds.life import LifeData


def example(key, language="en"):
    with speaking(language):
        return next(one for one in examples() if one.key == key).build().followed()


def answering_everything(language="en"):
    """The station, with the seals' data sets, one of which has its costs."""
    return example("station", language).put(*example("pump-seals", language).all(LifeData))
