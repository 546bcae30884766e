"""The colours and type styles by which people mark cells, under names that a recipe can keep."""

import colorsys
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from engine.core.i18n import N_

Style = tuple[str, ...]
COMMENT = "comment "  # and its text, which stands among the cell's styles

_FO = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_PLAIN = {
    "text": ("", "#000000", "theme 1", "index 8", "index 64"),
    "fill": ("", "#FFFFFF", "theme 0", "index 9", "index 64", "index 65"),
}
_HUES = (  # each up to its angle on the colour wheel
    (15, N_("red")),
    (40, N_("orange")),
    (70, N_("yellow")),
    (170, N_("green")),
    (255, N_("blue")),
    (330, N_("purple")),
    (360, N_("red")),
)


def hue_of(code: str) -> str:
    """The plain word for a colour such as C6EFCE, still to be translated."""
    hue, saturation, _value = colorsys.rgb_to_hsv(*(part / 255 for part in bytes.fromhex(code)))
    return N_("grey") if saturation < 0.05 else next(to for end, to in _HUES if 360 * hue < end)


def xlsx_styles(styles: Element) -> Iterator[Style]:
    """Of each cell format, in their order."""
    fonts, fills = (styles.findall(f"{{*}}{name}/*") for name in ("fonts", "fills"))
    for one in styles.iterfind("{*}cellXfs/*"):
        font, fill = _numbered(fonts, one.get("fontId")), _numbered(fills, one.get("fillId"))
        flags = (font.find(f"{{*}}{tag}") for tag in ("i", "b", "u", "strike"))
        on = [flag is not None and flag.get("val") not in ("0", "false", "none") for flag in flags]
        shade = fill.find("{*}patternFill[@patternType='solid']/{*}fgColor")
        yield _style(on, _colour(font.find("{*}color")), _colour(shade))


def xls_styles(book: Any) -> Iterator[Style]:
    def colour(index: int) -> str:
        rgb = book.colour_map.get(index)
        return f"#{bytes(rgb).hex().upper()}" if rgb else ""

    for one in book.xf_list:
        font, back = book.font_list[one.font_index % len(book.font_list)], one.background
        on = [font.italic, font.weight > 400, font.underline_type, font.struck_out]
        shade = colour(back.pattern_colour_index) if back.fill_pattern else ""
        yield _style(on, colour(font.colour_index), shade)


def ods_style(style: Element) -> tuple[str, Style]:
    """With its name."""
    said = {key: value for part in style for key, value in part.items()}
    lines = (f"{_STYLE}text-underline-style", f"{_STYLE}text-line-through-style")
    on = [said.get(f"{_FO}font-style") == "italic", said.get(f"{_FO}font-weight") == "bold"]
    on += [said.get(key, "none") != "none" for key in lines]
    text, shade = (said.get(f"{_FO}{key}", "").upper() for key in ("color", "background-color"))
    return style.get(f"{_STYLE}name", ""), _style(on, text, shade.replace("TRANSPARENT", ""))


def _style(on: list[bool], text: str, fill: str) -> Style:
    names = ("italic", "bold", "underline", "strikethrough")
    colours = {"text": text, "fill": fill}
    return (
        *(name for name, is_on in zip(names, on, strict=True) if is_on),
        *(f"{part} {colour}" for part, colour in colours.items() if colour not in _PLAIN[part]),
    )


def _numbered(elements: list[Element], number: str | None) -> Element:
    at = int(number) if number and number.isdecimal() else 0
    return elements[at] if at < len(elements) else Element("")


def _colour(colour: Element | None) -> str:
    if colour is None:
        return ""
    if rgb := colour.get("rgb"):
        return f"#{rgb[-6:].upper()}"
    if theme := colour.get("theme"):
        tint = colour.get("tint", "")[:5]
        return f"theme {theme}" + f" {tint}" * bool(tint.strip("0."))
    return f"index {index}" if (index := colour.get("indexed")) else ""
