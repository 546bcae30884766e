"""Views of results: a section, a listing and a chart."""
