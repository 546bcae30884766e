"""Bookmarks and links, which Qt cannot write, added to the finished PDF."""

from collections.abc import Sequence
from io import BytesIO

from gui.pdf.flow import Mark, Page

POINTS = 72 / 96  # in a pixel


def with_navigation(pdf: bytes, pages: Sequence[Page]) -> bytes:
    if not any(page.marks for page in pages):
        return pdf
    from pypdf import PdfWriter
    from pypdf.annotations import Link
    from pypdf.generic import ArrayObject, Destination, Fit, NameObject

    writer = PdfWriter(clone_from=BytesIO(pdf))

    def height(page: int, y: float) -> float:
        return POINTS * (pages[page].size.height() - y)

    def view(mark: Mark) -> Fit:
        return Fit.xyz(0, height(mark.page, mark.y - 12))

    def destination(mark: Mark) -> ArrayObject:
        page = writer.pages[mark.page].indirect_reference
        assert page
        return Destination(mark.title, page, view(mark)).dest_array

    parent = None
    for at, page in enumerate(pages):
        for mark in page.marks:
            above = parent if mark.is_minor else None
            made = writer.add_outline_item(
                title=mark.title, page_number=at, parent=above, fit=view(mark), is_open=False
            )
            parent = above or made
        for area, mark in page.links:
            left, right = POINTS * area.left(), POINTS * area.right()
            corners = (left, height(at, area.bottom()), right, height(at, area.top()))
            link = writer.add_annotation(at, Link(rect=corners, target_page_index=mark.page))
            # pypdf names the page by its number, which the standard allows only for other files.
            link[NameObject("/Dest")] = destination(mark)
    writer.page_mode = "/UseOutlines"
    content = BytesIO()
    writer.write(content)
    return content.getvalue()
