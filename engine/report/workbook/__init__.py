"""A report as an Excel workbook: a summary, charts, and a sheet for each kind of table."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.report.workbook.writing import write_listing, write_workbook
else:
    __getattr__ = on_first_use(__name__, "writing")

__all__ = ["write_listing", "write_workbook"]
