"""An FMECA sheet of format version 1, which knew only the IOC."""

from typing import Any


def keep_ranking(document: dict[str, Any]) -> None:
    """A sheet with a life stays on the IOC. In any other, scores that were kept as text count."""
    for sheet in (item for item in document["items"] if item["kind"] == "fmeca"):
        columns = sheet.get("table", {}).get("columns", {})
        if "shape" in columns or "source" in columns:
            sheet["ranked_by"] = "ioc"
            continue
        for key in ("occurrence", "detection"):
            texts = columns.get(key, ())
            if "severity" in columns and texts and set(texts) <= {"", *map(str, range(1, 11))}:
                columns[f"{key}_score"] = [int(text) if text else None for text in columns.pop(key)]
