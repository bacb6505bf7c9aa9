"""Figures that are typed in a clause, beside the tariff's own."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from audit.describing import describe_label
from legal.likeness import shared_start
from legal.marks import plainly
from legal.markup import TOKEN, Figure, blanked, piece_of
from legal.outline import Entry, Outline
from legal.placing import SUPPLEMENT
from legal.provisions import Provision, Provisions

from ..differences import label_of
from ..documents.notation import write
from ..notices.figures import figures_in
from ..rating.parameters import ENTRY_SECTIONS, parameters
from ..rating.revisions import Revision
from .labels import Labels

_NUMBER = r"\d+(?:[,，]\d{3})*(?:[.．]\d+)?"
_FIGURE = (
    rf"(?:(?:令和|平成)(?:元|\d+)|\d{{4}})年\d+月(?:\d+日)?|\d+月\d+日"
    rf"|▲?(?:\d+万)?(?:{_NUMBER} ?[円銭厘%％])(?: ?\d+ ?[銭厘]){{0,2}}|{_NUMBER}"
)
_PLAIN_COUNT = re.compile(r"\d{1,3}")  # too common to mean anything by being equal
_BASE_PRICE = re.compile("基準(?:平均)?(?:燃料|原料)価格(?:は[、,])?[^、,。−×-]*$")
_WORDED = re.compile(r"\w")  # the bars of a table do not say which figure it is
_LEAD = 40  # characters
_LABELS = 3000  # characters above a price in which its labels may be
_SAME_PLACE = 2  # characters that lead up to two figures alike


class Typed(NamedTuple):
    key: str  # of its clause
    start: int
    words: str
    lead: str  # what comes before it on its line, without figures
    shown: str = ""  # the same, as a reader sees it
    trail: str = ""  # what follows it on its line

    @property
    def name(self) -> str:
        return f"{self.key}-{self.start}"


class Binding(NamedTuple):
    """A typed figure that may be bound."""

    typed: Typed
    paths: tuple[str, ...]  # of the figures that print the same
    is_sure: bool = False
    was_bound: bool = False
    labels: tuple[str, ...] = ()  # of the paths

    @property
    def choices(self) -> list[tuple[str, str]]:
        return list(zip(self.paths, self.labels, strict=True))


class Disagreement(NamedTuple):
    """A typed figure that stands for one of the tariff's, but differs from it."""

    typed: Typed
    path: str
    words: str  # the tariff's


def _typed_in(key: str, text: str, also: Iterable[str] = ()) -> Iterator[Typed]:
    blank = blanked(text)
    words = sorted((each for each in also if each and not re.fullmatch(_FIGURE, each)), key=len)
    for match in re.finditer("|".join([*map(re.escape, words[::-1]), _FIGURE]), blank):
        before = blank[max(match.start() - 5 * _LEAD, 0) : match.start()].rpartition("\n")[2]
        lead = plainly(re.sub(f"{_FIGURE}|\0", "", before))[-_LEAD:]
        after = blank[match.end() : match.end() + 2 * _LEAD].partition("\n")[0]
        yield Typed(key, match.start(), match[0], lead, _as_seen(before)[-_LEAD:], _as_seen(after))


def _as_seen(blank: str) -> str:
    return " ".join(re.sub("[\0|]", " ", blank).split())


def _successors(old: list[Typed], new: list[Typed], bound: Collection[Typed]) -> dict[Typed, Typed]:
    """For each bound figure of the old text, the one of the new that stands for it."""
    places: dict[tuple[str, str], tuple[list[Typed], list[Typed]]] = defaultdict(lambda: ([], []))
    for side, figures in enumerate((old, new)):
        for each in figures:
            places[each.lead, _unit(each.words)][side].append(each)
    found: dict[Typed, Typed] = {}
    for then, now in places.values():
        if any(each in bound for each in then):
            found |= _in_one_place(then, now)
    taken = set(found.values())
    for was in (each for each in bound if each not in found):
        if equal := [e for e in new if plainly(e.words) == plainly(was.words) and e not in taken]:
            found[was] = max(equal, key=lambda each: _shared(each.lead, was.lead))
            taken.add(found[was])
    return {was: now for was, now in found.items() if was in bound}


def _in_one_place(then: list[Typed], now: list[Typed]) -> dict[Typed, Typed]:
    """Figures after the same words pair in turn; if their count has changed, equal ones first."""
    is_worded = _WORDED.search(then[0].lead)
    found, left = {}, list(now)
    for was in () if is_worded and len(then) == len(now) else then:
        if equal := next((e for e in left if plainly(e.words) == plainly(was.words)), None):
            found[was] = equal
            left.remove(equal)
    rest = [each for each in then if is_worded and each not in found]
    return found | dict(zip(rest, left, strict=False))


def _shared(one: str, other: str) -> int:
    return shared_start(one[::-1], other[::-1])


def _unit(words: str) -> str:
    return re.sub("[円銭厘]+", "円", re.sub(r"[\d,.▲万]", "", plainly(words)))


class Binder:
    def __init__(self, content: Revision | None) -> None:
        self.table = table = parameters(content) if content else {}
        has_tax, is_gas = (content.tax.included, content.is_gas) if content else (False, False)
        self.labels = Labels(table, has_tax=has_tax, is_gas=is_gas)
        self._document = content.to_document() if content else {}
        self.words = {name: write(each) for name, each in table.items()}
        self.paths: dict[str, list[str]] = defaultdict(list)
        for name, each in table.items():
            if name == each.path and each.notation is not None:
                self.paths[plainly(self.words[name])].append(name)

    def compared(
        self, outline: Outline, earlier: Provisions
    ) -> tuple[list[Binding], list[Disagreement]]:
        findings = [
            found
            for key, each in outline.entries.items()
            for found in self._in_clause(each, earlier.get(key, Provision()).text)
        ]
        return (
            [each for each in findings if isinstance(each, Binding)],
            [each for each in findings if isinstance(each, Disagreement)],
        )

    def _as_printed(self, text: str) -> tuple[str, dict[int, str]]:
        """The text with its figures filled in, and their names by where they start."""
        names: dict[int, str] = {}
        printed, position = "", 0
        for token in TOKEN.finditer(text):
            if isinstance(piece := piece_of(token), Figure) and piece.name in self.words:
                printed += text[position : token.start()]
                names[len(printed)] = piece.name
                printed, position = printed + self.words[piece.name], token.end()
        return printed + text[position:], names

    def _in_clause(self, entry: Entry, earlier: str) -> Iterator[Binding | Disagreement]:
        printed, names = self._as_printed(earlier)
        words = [self.words[name] for name in names.values()]
        old, free = (list(_typed_in(entry.key, e, words)) for e in (printed, entry.provision.text))
        bound = {
            e: names[e.start] for e in old if self.words.get(names.get(e.start, "")) == e.words
        }
        meant = self._meant(entry, [e for e in free if _unit(e.words) == "円"], self.labels.paths)
        limits = self._meant(entry, [e for e in free if not _unit(e.words)], self.labels.limits)
        followed = {
            now: was
            for was, now in _successors(old, free, bound).items()
            if (
                self.table[bound[was]].path in paths
                if (paths := meant.get(now))
                else self._is_the_same(now, was.lead)
            )
        }
        for each in free:
            if was := followed.get(each):
                yield from self._followed(each, bound[was])
            elif meant.get(each):
                yield from self._against(each, meant[each])
            elif equal := self._equal(each, limits.get(each, ())):
                # With no price beside it, it may be who can apply, or anything else.
                is_priced = bool(re.search(r"\d ?[円銭]", each.trail))
                yield self._binding(each, equal, len(equal) == 1 and is_priced)
            elif not _PLAIN_COUNT.fullmatch(each.words) and (found := self._judged(each)):
                yield found

    def _followed(self, typed: Typed, name: str) -> Iterator[Binding | Disagreement]:
        if plainly(self.words[name]) == plainly(typed.words):
            yield self._binding(typed, [name], is_sure=True)._replace(was_bound=True)
        elif not self._has_value(typed, [name]):
            yield Disagreement(typed, name, self.words[name])

    def _binding(self, typed: Typed, names: Sequence[str], is_sure: bool) -> Binding:
        return Binding(typed, tuple(names), is_sure, labels=tuple(map(self.label, names)))

    def label(self, name: str) -> str:
        """What staff call a figure: 燃料費調整 › 基準価格."""
        path = self.table[name].path
        steps = label_of(path, self._document)
        return describe_label(steps[1:] if path.startswith(ENTRY_SECTIONS) else steps)

    def _is_the_same(self, typed: Typed, lead: str) -> bool:
        """A count or a rate elsewhere in the clause is equal only by chance."""
        is_common = _PLAIN_COUNT.fullmatch(typed.words) or _unit(typed.words) == "%"
        return not is_common or typed.lead == lead or _shared(typed.lead, lead) >= _SAME_PLACE

    def _meant(
        self, entry: Entry, figures: list[Typed], paths: Callable[[str, str, str], list[str]]
    ) -> dict[Typed, list[str]]:
        if entry.region == SUPPLEMENT:  # it may state the prices of another time
            return {}
        titles = plainly((entry.under.title if entry.under else "") + "|" + entry.title)
        text = blanked(entry.provision.text)
        return {
            each: paths(
                titles,
                text[max(each.start - _LABELS, 0) : each.start].replace("\0", ""),
                text[each.start + len(each.words) :][:_LEAD].partition("\n")[0],
            )
            for each in figures
        }

    def _equal(self, typed: Typed, paths: Iterable[str]) -> list[str]:
        return [each for each in paths if plainly(self.words[each]) == plainly(typed.words)]

    def _has_value(self, typed: Typed, names: list[str]) -> bool:
        """858円 is no other price than 858円00銭."""
        values = [each.value for each in figures_in(plainly(typed.words)) if each.is_amount]
        return any(values == [self.table[each].value] for each in names)

    def _against(self, typed: Typed, paths: list[str]) -> Iterator[Binding | Disagreement]:
        if equal := self._equal(typed, paths):
            yield self._binding(typed, equal, len(equal) == 1)
        elif not self._has_value(typed, paths):
            own = [each for each in paths if not each.endswith("_with_tax")] or paths
            for words in dict.fromkeys(self.words[each] for each in own):
                yield Disagreement(typed, next(e for e in own if self.words[e] == words), words)

    def _judged(self, typed: Typed) -> Binding | Disagreement | None:
        names = self.words if _BASE_PRICE.search(typed.lead) else ()
        named = [e for e in names if e.startswith("adjustments.") and e.endswith(".base_price")]
        if equal := self.paths.get(plainly(typed.words)):
            paths = [each for each in equal if each in named] or equal
            # A date or a rate is often equal by chance: a late fee of 10% is not the tax.
            is_telling = _unit(typed.words) in ("円", "") or paths[0] in named
            return self._binding(typed, paths, len(paths) == 1 and is_telling)
        alike = [each for each in named if _unit(self.words[each]) == _unit(typed.words)]
        if len(alike) != 1 or self._has_value(typed, alike):
            return None
        return Disagreement(typed, alike[0], self.words[alike[0]])


def with_bound(provisions: Provisions, chosen: Iterable[tuple[Typed, str]]) -> dict[str, Provision]:
    found = dict(provisions)
    for (key, start, words, *_), path in sorted(chosen, reverse=True):
        text = found[key].text
        found[key] = found[key]._replace(
            text=f"{text[:start]}{{{path}}}{text[start + len(words) :]}"
        )
    return found
