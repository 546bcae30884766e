"""The work-order history: its columns, its settings, and the links that it feeds."""
