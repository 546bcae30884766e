"""The brief and the report as Word files, which Hangul opens too."""
