"""The FMECA tab."""

from gui.tabs.fmeca.tab import FmecaTab

TAB = FmecaTab
