"""An outage log, and what was built from it."""

from engine.report.sections.events.log import describe_log

__all__ = ["describe_log"]
