"""How much two texts have in common."""

from collections.abc import Sequence


def shared_start(one: Sequence[object], other: Sequence[object]) -> int:
    """How many characters or words they have in common before they differ."""
    differing = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def overlap(one: set[str], other: set[str]) -> float:
    """From 0, with nothing in common, to 1."""
    return 2 * len(one & other) / (len(one) + len(other) or 1)
