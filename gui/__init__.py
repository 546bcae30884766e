"""The window, its tabs and widgets, and the PDF."""

import engine  # noqa: F401  (it keeps the paths of moved modules working)
