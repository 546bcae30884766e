"""The Overview tab: the study's brief, and the next thing to do."""

from gui.tabs.overview.tab import OverviewTab

TAB = OverviewTab
