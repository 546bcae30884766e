"""The Windows icon, drawn afresh at each size that Windows shows."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader

from engine.core.resources import RESOURCES

SIZES = (16, 20, 24, 32, 40, 48, 64, 96, 128, 256)


def write_icon(path: Path) -> Path:
    """Qt writes one image to a file, so the directory of images is written here."""
    images = list(map(_png, SIZES))
    parts, offset = [struct.pack("<3H", 0, 1, len(images))], 6 + 16 * len(images)
    for size, image in zip(SIZES, images, strict=True):
        parts.append(
            struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        )
        offset += len(image)
    path.write_bytes(b"".join([*parts, *images]))
    return path


def _png(size: int) -> bytes:
    reader, buffer = QImageReader(str(RESOURCES / "icons" / "plantrel.svg")), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not reader.read().save(buffer, "PNG"):
        raise SystemExit(f"The icon could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())
