"""The full report: the brief, then the evidence for the chosen parts of a study."""
