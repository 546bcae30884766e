"""An import's recipe as the study keeps it, and its replay on a later file."""
