"""A document's clauses in order, each with the number that follows from its place."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from .items import Items
from .marks import Mark, Series, following, plainly, readings_of
from .placing import BODY, SCHEDULES, in_order, region_of
from .provisions import (
    HEADINGS,
    TITLE,
    UNITS,
    Kind,
    Numbering,
    Provision,
    Provisions,
    Style,
    style_of,
)

_USUAL = {kind: Series("第", "1", unit) for unit, kind in UNITS.items()} | {
    Kind.SCHEDULE: Series("別表", "1", "")
}
_EITHER = {Kind.ARTICLE, Kind.SCHEDULE}


@dataclass(eq=False)
class Entry:
    key: str
    provision: Provision
    kind: Kind
    position: int
    under: "Entry | None"  # the nearest heading above it
    annex: "Entry | None"
    style: Style | None
    narrow_tens: bool
    mark: Mark | None = None
    peers: list["Entry"] = field(default_factory=list)  # those it is counted with, and itself
    rank: int = 0  # among them

    @property
    def title(self) -> str:
        return self.provision.title

    @cached_property
    def number(self) -> str:
        return self.provision.number or (str(self.mark) if self.mark else "")

    @cached_property
    def label(self) -> str:
        """The number by which it is cited: 第3条, 8, 別表2, 附則第1条."""
        if self.kind == Kind.ANNEX:
            return re.split("[(（]", "".join((self.provision.number or self.title).split()))[0]
        own = self.number.rstrip(".．")
        is_named = self.annex is None or not own or region_of(own) != BODY
        return own if is_named or not self.annex else self.annex.label + own

    @property
    def citation(self) -> str:
        """As a bill cites it, and as staff tell it from the others."""
        number = self.label if self.provision.after and self.number else self.number
        return f"{number}（{self.title}）" if number and self.title else number or self.title

    @property
    def caption(self) -> str:
        """The title as it stands beside the number, or above it."""
        is_spaced = self.kind in HEADINGS and (self.provision.after or self.provision.kind)
        usual = f"　{TITLE}" if is_spaced else f"（{TITLE}）"
        return self.title and ((self.style and self.style.caption) or usual).replace(
            TITLE, self.title
        )

    @property
    def is_run_in(self) -> bool:
        """Whether the number starts the first paragraph, and is not on a line of its own."""
        is_above = bool(self.style and self.style.is_above)
        is_untitled = bool(self.provision.after and not self.title and self.kind == Kind.ARTICLE)
        return bool(self.number) and (is_above or is_untitled)

    @property
    def region(self) -> int:
        if annex := self if self.kind == Kind.ANNEX else self.annex:
            return region_of(annex.label) or SCHEDULES
        return SCHEDULES if self.kind == Kind.SCHEDULE else region_of(self.provision.number)

    @property
    def depth(self) -> int:
        return self.under.depth + 1 if self.under else 0

    def within(self, kind: Kind) -> "Entry | None":
        """Itself, or the heading of that kind that it stands under."""
        return self if self.kind == kind else self.under and self.under.within(kind)

    @cached_property
    def lines(self) -> list[str]:
        return self.provision.text.split("\n")

    @cached_property
    def items(self) -> Items:
        return Items(self.lines, self.narrow_tens)


class Outline:
    def __init__(self, provisions: Provisions, numbering: Numbering | None = None) -> None:
        self.provisions, self.numbering = provisions, numbering or Numbering()
        self.entries: dict[str, Entry] = {}
        order, last = in_order(provisions), None
        self.unplaced = sorted(provisions.keys() - set(order))
        groups: dict[object, list[Entry]] = defaultdict(list)
        for key in (*order, *self.unplaced):
            last = self.entries[key] = self._entry(key, last)
            if last.kind in _USUAL and (last.provision.number or last.provision.after):
                last.peers = groups[last.kind, _counted_within(last)]
                last.rank = len(last.peers)
                last.peers.append(last)
        for peers in groups.values():
            _count(peers, self.numbering.narrow_tens)

    def _entry(self, key: str, last: Entry | None) -> Entry:
        provision = self.provisions[key]
        above = last if provision.after else None
        kind = _kind_of(provision, above)
        if not provision.after and last and region_of(provision.number) == last.region == BODY:
            above = last
        under = above if above is None or above.kind in (*HEADINGS, Kind.ANNEX) else above.under
        while under and not _holds(under, kind):
            under = under.under
        annex = under and under.within(Kind.ANNEX)
        shared = annex.provision.style if annex and kind == Kind.ARTICLE else ""
        house = getattr(self.numbering, kind, "")
        style = None if kind == Kind.ANNEX else style_of(provision.style or shared or house)
        position, narrow_tens = len(self.entries), self.numbering.narrow_tens
        return Entry(key, provision, kind, position, under, annex, style, narrow_tens)

    @cached_property
    def cites_captions(self) -> bool:
        if self.numbering.cite:
            return self.numbering.cite == "caption"
        articles = (each for each in self.entries.values() if each.kind == Kind.ARTICLE)
        first = next((each.mark for each in articles if each.mark), None)
        return first is not None and not (first.series.prefix or first.series.suffix)

    @cached_property
    def titles(self) -> set[str]:
        return {plainly(each.title) for each in self.entries.values()}

    @cached_property
    def by_label(self) -> dict[str, list[Entry]]:
        found = defaultdict(list)
        for each in self.entries.values():
            if each.mark:
                found[plainly(each.label)].append(each)
        return dict(found)


def with_kinds_kept(earlier: Provisions, now: Provisions) -> dict[str, Provision]:
    """An article does not become a schedule, or the reverse, because it has a new neighbour."""
    was, kept, last = Outline(earlier).entries, dict(now), None
    for key, entry in Outline(now).entries.items():
        each, kind = entry.provision, entry.kind
        if each.after and not (each.kind or each.number):
            kind = Kind.SCHEDULE if last == Kind.SCHEDULE else Kind.ARTICLE
            if key in was and not was[key].provision.kind and {was[key].kind, kind} == _EITHER:
                kind = was[key].kind
                kept[key] = each._replace(kind=kind.value)
        last = kind
    return kept


def _kind_of(provision: Provision, above: Entry | None) -> Kind:
    if provision.kind:
        return Kind(provision.kind)
    if not provision.number:
        return Kind.SCHEDULE if above and above.kind == Kind.SCHEDULE else Kind.ARTICLE
    marks, region = readings_of(provision.number), region_of(provision.number)
    if not marks:
        return Kind.ARTICLE if region == BODY else Kind.ANNEX
    if region == SCHEDULES:
        return Kind.SCHEDULE
    series = marks[0].series
    return Kind.CHAPTER if series.first == "Ⅰ" else UNITS.get(series.suffix, Kind.ARTICLE)


def _holds(heading: Entry, kind: Kind) -> bool:
    if kind == Kind.SCHEDULE:  # a 別紙 may hold a 別表
        return heading.kind == Kind.ANNEX and heading.region == SCHEDULES
    if kind in HEADINGS and heading.kind in HEADINGS:
        return HEADINGS.index(heading.kind) < HEADINGS.index(kind)
    return kind != Kind.ANNEX


def _counted_within(entry: Entry) -> object:
    if entry.kind in (Kind.SECTION, Kind.SUBSECTION):
        return entry.under
    return entry.annex


def _count(peers: list[Entry], narrow_tens: bool) -> None:
    """A typed number stands, and the count goes on from it. A 枝番 fits in before the next."""
    typed = [next(iter(readings_of(each.provision.number)), None) for each in peers]
    ahead: list[Mark | None] = []
    for mark in reversed(typed):
        ahead.append(mark or (ahead[-1] if ahead else None))
    last = None
    for each, own, bound in zip(peers, typed, reversed(ahead), strict=True):
        if each.provision.number:
            each.mark = own
        else:
            known = each.style or last or bound
            series = known.series if known else _USUAL[each.kind]
            before = last.numbers if last else ()
            numbers = following(before, each.provision.branch)
            if before and bound and before < bound.numbers <= numbers:
                numbers = following(before, max(len(before) - 1, 1))
            each.mark = Mark(series._replace(narrow_tens=narrow_tens), numbers)
        last = each.mark or last
