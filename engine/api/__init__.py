"""The commands as Python functions, which the package `engine` offers by name."""
