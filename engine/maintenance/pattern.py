"""The order of inspections in one cycle, such as A-B-B-A."""

import re

MOST_B_INSPECTIONS = 30


def letters(pattern: str) -> str:
    """The pattern in capitals, without whatever separates its letters."""
    return re.sub(r"[\W_급]+", "", pattern).upper()


def b_inspections(pattern: str) -> int | None:
    """How many B inspections stand between the two As; None if it is not written so."""
    found = re.fullmatch("A(?:(B*)A)?", letters(pattern))  # a lone A is A-A
    return len(found[1] or "") if found else None


def pattern_text(b_count: int) -> str:
    return "-".join("A" + "B" * b_count + "A")
