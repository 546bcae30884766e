"""An outage log, and what was built from it."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.report.sections.events.log import describe_log
else:
    __getattr__ = on_first_use(__name__, "log")

__all__ = ["describe_log"]
