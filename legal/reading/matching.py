"""Tells which clause, or item, of a later text is which of an earlier one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

_ALIKE = 0.5
_ALIKE_IN_PLACE = 0.25
_NEIGHBOURS = 60  # compared on either side, so that a long document takes no longer for each


class Likeness(NamedTuple):
    kind: str
    title: str
    words: str
    number: str
    under: str = ""


class _Pairing:
    def __init__(self, earlier: Mapping[str, Likeness], later: Mapping[str, Likeness]) -> None:
        self.earlier, self.later = dict(earlier), dict(later)  # those still unpaired
        self.pairs: dict[str, str] = {}

    def join(self, new: str, old: str) -> None:
        if new in self.later and old in self.earlier:
            self.pairs[new] = old
            del self.later[new], self.earlier[old]

    def by(self, feature: Callable[[Likeness], Hashable], *, in_turn: bool = False) -> None:
        """Those that alone share a feature, or with `in_turn`, as many on each side."""
        groups: dict[Hashable, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, unpaired in enumerate((self.later, self.earlier)):
            for key, each in unpaired.items():
                if value := feature(each):
                    groups[each.kind, value][side].append(key)
        for news, olds in groups.values():
            if len(news) == len(olds) and (in_turn or len(news) == 1):
                for new, old in zip(news, olds, strict=True):
                    self.join(new, old)

    def by_words(self) -> None:
        olds = [(key, each, _pairs_in(each)) for key, each in self.earlier.items()]
        scores = []
        for index, (new, each) in enumerate(self.later.items()):
            middle, own = index * len(olds) // len(self.later), _pairs_in(each)
            for old, other, theirs in olds[max(middle - _NEIGHBOURS, 0) : middle + _NEIGHBOURS]:
                score = _share(own, theirs) + 0.4 * bool(each.title and each.title == other.title)
                if each.kind == other.kind and score >= _ALIKE:
                    scores.append((-score, each.number != other.number, new, old))
        for *_, new, old in sorted(scores):
            self.join(new, old)

    def by_place(self, earlier: list[str], later: list[str]) -> None:
        """One that follows the same neighbour, and is a little alike or only keeps a number."""
        after = dict(zip([None, *earlier], earlier, strict=False))
        for before, new in zip([None, *later], later, strict=False):
            old = after.get(before and self.pairs.get(before, ""))
            if new in self.later and old and old in self.earlier:
                one, other = self.later[new], self.earlier[old]
                is_emptied = one.number == other.number and one.words.endswith("削除")
                is_alike = _share(_pairs_in(one), _pairs_in(other)) >= _ALIKE_IN_PLACE
                if one.kind == other.kind and (is_emptied or is_alike or one.kind == "note"):
                    self.join(new, old)


def paired(earlier: Mapping[str, Likeness], later: Mapping[str, Likeness]) -> dict[str, str]:
    """By a later key, the earlier one. Both are in the order of their documents."""
    pairing = _Pairing(earlier, later)
    pairing.by(lambda each: (each.under, each.title, each.words), in_turn=True)
    pairing.by(lambda each: each.title and (each.under, each.title))
    pairing.by(lambda each: each.title)
    pairing.by(lambda each: each.words)
    pairing.by_words()
    pairing.by_place(list(earlier), list(later))
    return pairing.pairs


def _pairs_in(likeness: Likeness) -> set[str]:
    text = likeness.title + likeness.words
    for ending in (
        "ものとします",
        "といたします",
        "とします",
        "いたします",
        "ます",
    ):  # all have these
        text = text.replace(ending, "")
    return {text[at : at + 2] for at in range(len(text) - 1)}


def _share(one: set[str], other: set[str]) -> float:
    return 2 * len(one & other) / (len(one) + len(other) or 1)


def shared_start(one: str, other: str) -> int:
    """How many characters two texts have in common before they differ."""
    differing = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))
