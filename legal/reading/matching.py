"""Tells which clause, or item, of a later text is which of an earlier one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

from ..likeness import overlap
from ..provisions import PLACEHOLDER, Kind

_ALIKE = 0.5
_NEARLY_SAME = 0.8
_TELLING = 15  # pairs of characters: fewer are the same by chance
_ALIKE_IN_PLACE = 0.25
_NEIGHBOURS = 60  # compared on either side, so that a long document takes no longer for each
_ENDINGS = ("ものとします", "といたします", "とします", "いたします", "ます")  # all have these


class Traits(NamedTuple):
    kind: str
    title: str
    words: str
    number: str
    under: str = ""  # its 附則 or 別表, or the item that holds it
    chapter: str = ""
    is_supplement: bool = False

    @property
    def is_emptied(self) -> bool:
        return self.words.strip("()") == PLACEHOLDER


class _Pairing:
    def __init__(self, earlier: Mapping[str, Traits], later: Mapping[str, Traits]) -> None:
        self.earlier, self.later = dict(earlier), dict(later)  # those still unpaired
        self.pairs: dict[str, str] = {}

    def join(self, new: str, old: str) -> None:
        if new in self.later and old in self.earlier:
            self.pairs[new] = old
            del self.later[new], self.earlier[old]

    def by(
        self, feature: Callable[[Traits], Hashable], *, in_turn: bool = False, least: float = 0
    ) -> None:
        """Those that alone share a feature, or with `in_turn`, as many on each side."""
        groups: dict[Hashable, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, unpaired in enumerate((self.later, self.earlier)):
            for key, each in unpaired.items():
                if value := feature(each):
                    groups[each.kind, value][side].append(key)
        for news, olds in groups.values():
            if len(news) == len(olds) and (in_turn or len(news) == 1):
                for new, old in zip(news, olds, strict=True):
                    if not least or _alike(self.later[new], self.earlier[old]) >= least:
                        self.join(new, old)

    def by_words(self, least: float, *, fewest: int = 0, for_title: float = 0) -> None:
        olds = [(key, each, _pairs_in(each)) for key, each in self.earlier.items()]
        scores = []
        for index, (new, each) in enumerate(self.later.items()):
            middle, own = index * len(olds) // len(self.later), _pairs_in(each)
            if each.is_emptied or len(own) < fewest:
                continue
            for old, other, theirs in olds[max(middle - _NEIGHBOURS, 0) : middle + _NEIGHBOURS]:
                is_near = each.title == other.title and each.is_supplement == other.is_supplement
                score = overlap(own, theirs) + for_title * bool(each.title and is_near)
                if each.kind == other.kind and score >= least:
                    is_moved = each.chapter != other.chapter, each.number != other.number
                    scores.append((-score, is_moved, new, old))
        for *_, new, old in sorted(scores):
            self.join(new, old)

    def by_place(self, earlier: list[str], later: list[str]) -> None:
        """One that follows the same neighbour, and is a little alike or only keeps a number."""
        after = dict(zip([None, *earlier], earlier, strict=False))
        for before, new in zip([None, *later], later, strict=False):
            old = after.get(before and self.pairs.get(before, ""))
            if new in self.later and old and old in self.earlier:
                one, other = self.later[new], self.earlier[old]
                is_emptied = one.number == other.number and (one.is_emptied or other.is_emptied)
                is_alike = _alike(one, other) >= _ALIKE_IN_PLACE
                if one.kind == other.kind and (is_emptied or is_alike or one.kind == Kind.NOTE):
                    self.join(new, old)


def paired(earlier: Mapping[str, Traits], later: Mapping[str, Traits]) -> dict[str, str]:
    """By a later key, the earlier one. Both are in the order of their documents."""
    pairing = _Pairing(earlier, later)
    # Every 「削除」 reads the same, so only its number tells it from the others.
    pairing.by(lambda e: e.is_emptied and (e.under, e.number))
    pairing.by(lambda e: not e.is_emptied and (e.under, e.chapter, e.title, e.words), in_turn=True)
    pairing.by(lambda e: not e.is_emptied and (e.under, e.title, e.words), in_turn=True)
    pairing.by(lambda e: e.title and (e.under, e.chapter, e.title), least=_ALIKE)
    pairing.by(lambda e: e.title and (e.under, e.title), least=_ALIKE)
    # A title may pass to a new clause, while the old one keeps its words.
    pairing.by_words(_NEARLY_SAME, fewest=_TELLING)
    pairing.by(lambda e: e.title and (e.under, e.chapter, e.title))
    pairing.by(lambda e: e.title and (e.under, e.title))
    pairing.by(lambda e: e.title and (e.is_supplement, e.title))
    pairing.by(lambda e: not e.is_emptied and e.words)
    pairing.by_words(_ALIKE, for_title=0.4)
    pairing.by_place(list(earlier), list(later))
    pairing.by(lambda e: e.is_emptied and (e.under, e.title), in_turn=True)
    return pairing.pairs


def _pairs_in(traits: Traits) -> set[str]:
    text = traits.title + traits.words
    for ending in _ENDINGS:
        text = text.replace(ending, "")
    return {text[at : at + 2] for at in range(len(text) - 1)}


def _alike(one: Traits, other: Traits) -> float:
    return overlap(_pairs_in(one), _pairs_in(other))
