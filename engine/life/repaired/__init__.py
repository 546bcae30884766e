"""Equipment that is repaired, not replaced: its failures are a process in age."""
