"""Brings a study file of an older format version up to date, one version at a time."""

from collections.abc import Callable
from typing import Any

from engine.study.kinds.fmeca.migration import keep_ranking

Document = dict[str, Any]  # the file's JSON


def _name_the_currency(document: Document) -> None:
    """It was the plan's alone."""
    named = (item.get("currency") for item in document["items"] if item["kind"] == "maintenance")
    document["info"]["currency"] = next(filter(None, named), "")


# By the version that they read: steps that change a document in place. A field that is added with
# a default needs none, but still needs a new version, so that an older program says "update".
STEPS: dict[int, tuple[Callable[[Document], None], ...]] = {
    1: (_name_the_currency, keep_ranking),
}


def needs_migration(version: int) -> bool:
    return any(steps for since, steps in STEPS.items() if since >= version)


def migrate(document: Document, version: int) -> None:
    for since in sorted(STEPS):
        for step in STEPS[since] if since >= version else ():
            step(document)
