"""The offer to build linked items from a data set."""

from collections.abc import Callable
from typing import Any

from engine.core.i18n import _
from engine.study.model import DataSet, Study
from gui.context import Context
from gui.widgets.basics import Offer, Subject


def build_offer(
    context: Context, subject: Subject, build: Callable[[Study, Any], Study], text: str, detail: str
) -> Offer:
    def act() -> None:
        study = context.study
        if source := study.find(DataSet, subject().id):
            with context.attempting():
                built = context.wait_for(_("Building the study…"), lambda: build(study, source))
                context.document.edit(built, text)
                context.said.emit(
                    _("The other tabs now follow “{name}”.").format(name=source.title)
                )

    return Offer(text, act, detail)
