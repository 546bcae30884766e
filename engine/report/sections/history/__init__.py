"""A work-order history: its bad actors first, and a page for each asset and part."""
