"""The grid that edits every table, with its filters and its search."""
