"""Which figure on one side of a passage answers which on the other."""

from typing import NamedTuple

from tabular.messages import Refused, message

from .figures import Figure, likeness

MAX_FIGURES = 400  # on one side of one row: the work grows with its square
_ALIKE = 0.45
_SAME_VALUE = 0.15


class Pair(NamedTuple):
    old: Figure
    new: Figure
    is_inferred: bool

    @property
    def is_changed(self) -> bool:
        return self.old.value != self.new.value


def in_like_words(one: Figure, other: Figure) -> float:
    """Above nought if they could be the same figure of the same sentence."""
    is_same_kind = one.kind is other.kind or (one.is_amount and other.is_amount)
    if not is_same_kind or {one.has_tax, other.has_tax} == {True, False}:
        return 0
    bonus = _SAME_VALUE if one.value == other.value else 0
    return max(0, likeness(one.surroundings, other.surroundings) + bonus - _ALIKE)


def align(old: list[Figure], new: list[Figure]) -> list[tuple[Figure, Figure]]:
    """The pairs, in order, whose words agree best."""
    if max(len(old), len(new)) > MAX_FIGURES:
        raise Refused(message("A row of a notice may have up to {most} figures.", most=MAX_FIGURES))
    best = [[0.0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        for j in reversed(range(len(new))):
            paired = best[i + 1][j + 1] + in_like_words(old[i], new[j])
            best[i][j] = max(paired, best[i + 1][j], best[i][j + 1])
    pairs, i, j = [], 0, 0
    while i < len(old) and j < len(new):
        score = in_like_words(old[i], new[j])
        if score and best[i][j] == best[i + 1][j + 1] + score:
            pairs.append((old[i], new[j]))
            i, j = i + 1, j + 1
        elif best[i][j] == best[i + 1][j]:
            i += 1
        else:
            j += 1
    return pairs
