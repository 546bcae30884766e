"""Placing overhauls in the weeks of a year, within their limits, at the least risk."""
