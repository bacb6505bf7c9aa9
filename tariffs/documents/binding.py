"""Figures that are typed in a clause, beside the tariff's own."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from legal.marks import plainly
from legal.markup import TOKEN, Figure, piece_of
from legal.provisions import Provision, Provisions
from legal.reading.matching import shared_start

from ..rating.parameters import parameters
from ..rating.revisions import Revision
from .notation import write

_NUMBER = r"\d+(?:[,，]\d{3})*(?:[.．]\d+)?"
_FIGURE = (
    rf"(?:(?:令和|平成)(?:元|\d+)|\d{{4}})年\d+月(?:\d+日)?|\d+月\d+日"
    rf"|▲?(?:{_NUMBER} ?[円銭厘%％])(?:\d+[銭厘]){{0,2}}|{_NUMBER}"
)
_PLAIN_COUNT = re.compile(r"\d{1,3}")  # too common to mean anything by being equal
_BASE_PRICE = re.compile("基準(?:平均)?(?:燃料|原料)価格(?:は[、,])?[^、,。−×-]*$")
_LEAD = 40  # characters


class Typed(NamedTuple):
    key: str  # of its clause
    start: int
    words: str
    lead: str  # what comes before it on its line, since the figure before

    @property
    def name(self) -> str:
        return f"{self.key}-{self.start}"


class Offer(NamedTuple):
    typed: Typed
    paths: tuple[str, ...]  # of the figures that print the same
    is_sure: bool = False
    was_bound: bool = False


class Disagreement(NamedTuple):
    typed: Typed
    path: str
    words: str  # the tariff's


def _typed_in(key: str, text: str, also: Iterable[str] = ()) -> Iterator[Typed]:
    blank = TOKEN.sub(lambda token: "\0" * len(token[0]), text)
    words = sorted((each for each in also if each and not re.fullmatch(_FIGURE, each)), key=len)
    for match in re.finditer("|".join([*map(re.escape, words[::-1]), _FIGURE]), blank):
        yield Typed(key, match.start(), match[0], _lead(blank, match.start()))


def _lead(text: str, start: int) -> str:
    before = text[max(start - 5 * _LEAD, 0) : start].rpartition("\n")[2]
    return plainly(re.sub(f"{_FIGURE}|\0", "", before))[-_LEAD:]


def _shared(one: str, other: str) -> int:
    return shared_start(one[::-1], other[::-1])


def _unit(words: str) -> str:
    return re.sub("[円銭厘]+", "円", re.sub(r"[\d,.▲]", "", plainly(words)))


class Figures:
    def __init__(self, content: Revision | None) -> None:
        table = parameters(content) if content else {}
        self.words = {name: write(each) for name, each in table.items()}
        self.paths: dict[str, list[str]] = defaultdict(list)
        for name, each in table.items():
            if name == each.path and each.notation is not None:
                self.paths[plainly(self.words[name])].append(name)

    def compared(
        self, provisions: Provisions, earlier: Provisions
    ) -> tuple[list[Offer], list[Disagreement]]:
        findings = [
            found
            for key, each in provisions.items()
            for found in self._in_clause(key, each.text, earlier.get(key, Provision()).text)
        ]
        return (
            [each for each in findings if isinstance(each, Offer)],
            [each for each in findings if isinstance(each, Disagreement)],
        )

    def _bound_in(self, text: str) -> list[tuple[str, str]]:
        blank = TOKEN.sub(lambda token: "\0" * len(token[0]), text)
        return [
            (piece.name, _lead(blank, token.start()))
            for token in TOKEN.finditer(text)
            if isinstance(piece := piece_of(token), Figure) and piece.name in self.words
        ]

    def _in_clause(self, key: str, text: str, earlier: str) -> Iterator[Offer | Disagreement]:
        bound = self._bound_in(earlier)
        free = list(_typed_in(key, text, (self.words[name] for name, _ in bound)))
        for name, lead in bound:
            words = self.words[name]
            equal = [each for each in free if plainly(each.words) == plainly(words)]
            placed = [e for e in free if lead and e.lead == lead and _unit(e.words) == _unit(words)]
            if placed and not set(placed) & set(equal):
                free.remove(placed[0])
                yield Disagreement(placed[0], name, words)
            elif equal:
                free.remove(best := max(equal, key=lambda each: _shared(each.lead, lead)))
                yield Offer(best, (name,), is_sure=True, was_bound=True)
        for each in free:
            if not _PLAIN_COUNT.fullmatch(each.words) and (found := self._judged(each)):
                yield found

    def _judged(self, typed: Typed) -> Offer | Disagreement | None:
        names = self.words if _BASE_PRICE.search(typed.lead) else ()
        named = [e for e in names if e.startswith("adjustments.") and e.endswith(".base_price")]
        if equal := self.paths.get(plainly(typed.words)):
            paths = [each for each in equal if each in named] or equal
            # A date or a rate is often equal by chance: a late fee of 10% is not the tax.
            is_telling = _unit(typed.words) in ("円", "") or paths[0] in named
            return Offer(typed, tuple(paths), len(paths) == 1 and is_telling)
        alike = [each for each in named if _unit(self.words[each]) == _unit(typed.words)]
        return Disagreement(typed, alike[0], self.words[alike[0]]) if len(alike) == 1 else None


def with_bound(provisions: Provisions, chosen: Iterable[tuple[Typed, str]]) -> dict[str, Provision]:
    found = dict(provisions)
    for (key, start, words, _), path in sorted(chosen, reverse=True):
        text = found[key].text
        found[key] = found[key]._replace(
            text=f"{text[:start]}{{{path}}}{text[start + len(words) :]}"
        )
    return found
