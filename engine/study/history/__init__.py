"""From a work-order history to its bad actors, its repaired assets and its parts' lives."""
