"""The findings, tables and charts of an FMECA sheet, for each way of ranking it."""
