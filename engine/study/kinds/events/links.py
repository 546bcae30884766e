"""The links from an outage log to the items that were built from it."""

from typing import ClassVar

from engine.core.i18n import N_
from engine.study.links.feed import Links
from engine.study.links.records import FedRow, FedTable
from engine.study.model import Study

__all__ = ["FedRow", "FedTable", "LogLinks", "links_of"]


class LogLinks(Links, frozen=True, kw_only=True, tag="log_links"):
    noun: ClassVar[str] = N_("Links to an outage log")

    log: str

    @property
    def source_id(self) -> str:
        return self.log


def links_of(study: Study, log_id: str) -> LogLinks | None:
    return next((links for links in study.all(LogLinks) if links.log == log_id), None)
