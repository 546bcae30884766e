"""Loads with a row a day, newest first, or by parts of an hour."""
