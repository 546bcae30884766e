"""The charts, tables and findings of the outage chart."""
