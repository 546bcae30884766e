"""Colours, fonts and icons, light and dark."""

import sys
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

from engine.core.resources import RESOURCES

FONT_FAMILIES = {
    "win32": ["Malgun Gothic", "Segoe UI"],
    "darwin": ["Apple SD Gothic Neo"],
}.get(sys.platform, ["Noto Sans CJK KR", "Noto Sans KR", "Noto Sans", "DejaVu Sans"])


@dataclass(frozen=True)
class Colours:
    window: str
    paper: str
    text: str
    muted: str
    rule: str
    faint: str
    accent: str
    error: str
    caution: str
    series: tuple[str, ...]  # after Okabe and Ito, distinct under colour-blindness

    def of_series(self, index: int) -> QColor:
        return QColor(self.muted if index < 0 else self.series[index % len(self.series)])

    def tint(self, colour: str | QColor, strength: float) -> QColor:
        """The paper with some of `colour` in it."""
        paper, ink = QColor(self.paper), QColor(colour)
        return QColor.fromRgbF(
            paper.redF() + strength * (ink.redF() - paper.redF()),
            paper.greenF() + strength * (ink.greenF() - paper.greenF()),
            paper.blueF() + strength * (ink.blueF() - paper.blueF()),
        )


LIGHT = Colours(
    window="#f3f4f6",
    paper="#ffffff",
    text="#1c2128",
    muted="#626b77",
    rule="#cdd2d9",
    faint="#e9ecef",
    accent="#0067a5",
    error="#c22a1e",
    caution="#9a6200",
    series=("#0072b2", "#d55e00", "#009e73", "#b8569a", "#c98a00", "#3d9bd3", "#333333"),
)
DARK = Colours(
    window="#282c32",
    paper="#1c1f24",
    text="#e6e9ed",
    muted="#9da6b2",
    rule="#474e58",
    faint="#2d3239",
    accent="#56b4e9",
    error="#ff8577",
    caution="#f0b84d",
    series=("#56b4e9", "#f58a42", "#2cc9a0", "#e39ac4", "#f0e442", "#8f9dff", "#dddddd"),
)
# Fusion draws these darker than the window, where nobody sees them.
DARK_OUTLINES = f"""
    QTableView {{ gridline-color: {DARK.rule} }}
    QSlider::groove {{ height: 4px; background: {DARK.rule} }}
    QSlider::handle {{ width: 12px; margin: -4px 0; border-radius: 6px; background: {DARK.accent} }}
    QCheckBox::indicator, QAbstractItemView::indicator {{
        border: 1px solid {DARK.muted}; background: {DARK.paper}; width: 12px; height: 12px
    }}
    QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{
        image: url("{(RESOURCES / "icons" / "tick.svg").as_posix()}")
    }}
    QCheckBox::indicator:focus {{ border-color: {DARK.accent} }}
"""


def colours() -> Colours:
    """Those of the window now. Paper is always `LIGHT`."""
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def apply_theme(name: str) -> None:
    """Any name but "light" and "dark" follows the system."""
    system_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if name == "dark" or (name != "light" and system_dark) else LIGHT
    palette = QPalette(QColor(chosen.window), QColor(chosen.window))
    role = QPalette.ColorRole
    inks = (role.WindowText, role.Text, role.ButtonText)
    for roles, colour in (
        ((role.Base, role.ToolTipBase), QColor(chosen.paper)),
        ((role.AlternateBase,), QColor(chosen.faint)),
        ((*inks, role.ToolTipText, role.HighlightedText), QColor(chosen.text)),
        ((role.PlaceholderText,), QColor(chosen.muted)),
        ((role.Link, role.LinkVisited, role.Accent), QColor(chosen.accent)),
        ((role.Highlight,), chosen.tint(chosen.accent, 0.3)),
    ):
        for one in roles:
            palette.setColor(one, colour)
    for ink in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, ink, chosen.tint(chosen.muted, 0.7))
    QApplication.setPalette(palette)
    if isinstance(application := QApplication.instance(), QApplication):
        application.setStyleSheet(DARK_OUTLINES if chosen is DARK else "")


def font(pixels: int, bold: bool = False) -> QFont:
    """For charts and paper. Unshaped, since shaping loses characters from copied PDF text."""
    made = QFont(FONT_FAMILIES)
    made.setPixelSize(pixels)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return made


def icon(name: str) -> QIcon:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    picture = QPixmap()
    picture.loadFromData(drawing.replace("currentColor", colours().text).encode())
    return QIcon(picture)
