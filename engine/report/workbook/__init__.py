"""A report as an Excel workbook: a summary, charts, and a sheet for each kind of table."""

from engine.report.workbook.writing import write_listing, write_workbook

__all__ = ["write_listing", "write_workbook"]
