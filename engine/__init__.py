"""PlantRel's calculations, files and reports. Nothing here imports Qt."""

from engine.core.moved import keep_old_paths

__version__ = "1.0.0"

keep_old_paths()
