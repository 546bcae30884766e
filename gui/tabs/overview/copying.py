"""An answer on the clipboard, with its chart and its doubts."""

from base64 import b64encode
from html import escape

from PySide6.QtCore import QMimeData, QSizeF
from PySide6.QtWidgets import QApplication

from engine.core.i18n import _
from engine.report.blocks import Listing
from engine.report.brief.model import Answered
from engine.report.brief.terms import terms_in
from gui.context import Context
from gui.figures.picture import as_png, picture_of
from gui.pdf.brief import answer_picture
from gui.theme import LIGHT, Colours

MAIL_WIDTH = 600


def copy_as_picture(context: Context, answered: Answered) -> None:
    """With no text beside it, which a slide would take in its place."""
    QApplication.clipboard().setImage(answer_picture(answered))
    context.said.emit(_("The image is on the clipboard."))


def copy_as_text(context: Context, answered: Answered) -> None:
    content = QMimeData()
    content.setHtml(_html(answered))
    content.setText(_plain(answered))
    QApplication.clipboard().setMimeData(content)
    context.said.emit(_("The answer is on the clipboard."))


def table_html(listing: Listing, theme: Colours) -> str:
    sides = ["left" if field.is_text else "right" for field in listing.fields]

    def line(tag: str, texts: list[str], ground: str = "") -> str:
        cells = (
            f'<{tag} align="{side}" style="padding:1px 10px">{escape(text)}</{tag}>'
            for side, text in zip(sides, texts, strict=True)
        )
        return f"<tr{ground}>{''.join(cells)}</tr>"

    head = line("th", [field.label for field in listing.fields], f' bgcolor="{theme.faint}"')
    rows = (line("td", [one.text(row) for one in listing.fields]) for row in range(len(listing)))
    return f'<table cellspacing="0">{head}{"".join(rows)}</table>'


def _html(answered: Answered) -> str:
    answer = answered.answer
    headline, *details = map(escape, answer.findings)
    parts = [f"<h3>{escape(answered.heading)}</h3><p><b>{headline}</b></p>"]
    parts += [f"<p>{text}</p>" for text in details]
    parts += [table_html(answer.table, LIGHT)] if answer.table else []
    parts += [f'<p style="color:{LIGHT.caution}">{escape(d.message)}</p>' for d in answer.doubts]
    if figure := answer.figure:
        height = round(MAIL_WIDTH * min(max(figure.aspect, 0.36), 0.8))
        png = b64encode(as_png(picture_of(figure, QSizeF(MAIL_WIDTH, height)))).decode()
        parts.append(
            f'<p><img src="data:image/png;base64,{png}" width="{MAIL_WIDTH}" height="{height}" '
            f'alt="{escape(figure.title)}"></p>'
        )
    parts.append(f'<p style="color:{LIGHT.muted}"><small>{escape(terms_in([answer]))}</small></p>')
    return f'<html><head><meta charset="utf-8"></head><body>{"".join(parts)}</body></html>'


def _plain(answered: Answered) -> str:
    answer = answered.answer
    lines = [answered.heading, *answer.findings]
    if table := answer.table:
        lines.append("\t".join(field.label for field in table.fields))
        lines += ["\t".join(one.text(row) for one in table.fields) for row in range(len(table))]
    lines += [f"※ {doubt.message}" for doubt in answer.doubts]
    return "\n".join(filter(None, [*lines, terms_in([answer])]))
