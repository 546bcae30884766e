"""The outage log on the Data tab."""

from functools import partial

from engine.study.kinds.events import TYPES
from gui.kinds import own_words

OwnWords = partial(own_words.OwnWords, choices=TYPES)  # a released name
