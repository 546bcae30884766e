"""The brief: each question that a study answers, described once for the Overview, PDF and Word."""
