"""The Outage chart tab and its overhaul calendar."""

from gui.tabs.outage.tab import OutageTab

TAB = OutageTab
