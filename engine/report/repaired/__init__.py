"""The view of repaired equipment, which work-order histories and outage logs share."""
