"""Which figure on one side of a passage answers which on the other."""

import re
from typing import NamedTuple

from tabular.messages import Refused, message

from .figures import Figure, likeness

MAX_FIGURES = 400  # on one side of one row: the work grows with its square
_ALIKE = 0.45
_SAME_VALUE = 0.15
_DIFFERENCE = re.compile("を?(?:引き?[上下]げ|値[上下]げ|[増減]額)")
_PER = re.compile(r"(\d+(?:契約|[A-Za-z]+3?|[ァ-ー]+時?|立方メートル))(?:につき?|[当あ]た?り)\D*$")
_SYMBOLS = {
    "キロワット時": "kWh",
    "キロワット": "kW",
    "キロボルトアンペア": "kVA",
    "立方メートル": "m3",
}


class Pair(NamedTuple):
    old: Figure
    new: Figure
    is_inferred: bool

    @property
    def is_changed(self) -> bool:
        return self.old.value != self.new.value

    @property
    def is_like_for_like(self) -> bool:
        """Whether both have the same sign, unit and basis of tax, and neither is a difference."""
        old, new = self.old, self.new
        return (
            old.follows_minus == new.follows_minus
            and bool(_DIFFERENCE.match(old.after)) == bool(_DIFFERENCE.match(new.after))
            and all(len({of(old), of(new)} - {None}) < 2 for of in (_unit, _has_tax))
        )


def _unit(figure: Figure) -> str | None:
    found = _PER.search(figure.line)
    return re.sub("|".join(_SYMBOLS), lambda name: _SYMBOLS[name[0]], found[1]) if found else None


def _has_tax(figure: Figure) -> bool | None:
    """As its own words say, or else the nearest heading in its cell."""
    if figure.has_tax is not None or not figure.is_amount:
        return figure.has_tax
    stated = re.findall("税([込抜別])", figure.before)
    return stated[-1] == "込" if stated else None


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
