"""An ".xls" that is a web archive (MHTML): a page for each sheet, packed like an e-mail."""

import html
import re

from engine.core.i18n import _
from engine.core.problems import Place, refusal
from engine.tables.decoding import decode
from engine.tables.options import Question, ReadOptions
from engine.tables.sheet import Sheet
from engine.tables.web_tables import web_sheet

_HEADERS = re.compile(rb"(?:\xef\xbb\xbf)?\s*((?:(?:[\w-]+:|[ \t]).*\n)+)")
_SHEET = re.compile(
    r"<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=\"?(?:[^\">]*[/:])?([^\">/]+)", re.I
)


def is_web_archive(content: bytes) -> bool:
    headers = _HEADERS.match(content[:5000])
    return bool(headers and re.search(rb"(?im)^content-type:\s*(multipart/|text/html)", headers[1]))


class WebArchive:
    def __init__(self, content: bytes, options: ReadOptions, name: str) -> None:
        from email import message_from_bytes

        self._name = name
        self.question: Question | None = None  # about the encoding
        pages: dict[str, str] = {}
        for part in message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip()).walk():
            page = part.get_payload(decode=True)
            if part.get_content_type() == "text/html" and isinstance(page, bytes):
                address = str(part.get("Content-Location") or part.get("Content-ID") or len(pages))
                charset = f'<meta charset="{part.get_content_charset("")}">'.encode()
                decoded = decode(charset + page, options, name)
                self.question = self.question or decoded.question
                pages[re.split(r"[/\\]", address.strip("<> "))[-1]] = decoded.text
        titles = {
            file: html.unescape(title) for title, file in _SHEET.findall("".join(pages.values()))
        }
        named = {title: pages[file] for file, title in titles.items() if file in pages}
        self._pages = named or {
            file: page for file, page in pages.items() if re.search("(?i)<t[dh]", page)
        }
        self.names = self.visible = list(self._pages)
        if not self.names:
            raise refusal(
                "not_a_table",
                _("The file is a web page or XML with no table in it."),
                _("Export the table itself, as CSV or xlsx."),
                Place(text=name),
            )

    def sheet(self, name: str) -> Sheet:
        return web_sheet(self._pages[name], self._name, name)
