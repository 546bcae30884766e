"""What each kind of workbook holds beside its values, and the kinds that are really text."""
