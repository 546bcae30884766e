"""The outage log on the Data tab."""

from gui.kinds.events.view import OwnWords

__all__ = ["OwnWords"]
