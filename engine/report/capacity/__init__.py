"""Maintenance against capacity in words, tables and charts."""
