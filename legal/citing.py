"""How a reference reads. A short form gives way to a longer one as soon as it would mislead."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from .items import Item
from .marks import Series
from .markup import Reference, pieces_of
from .outline import Entry, Outline
from .provisions import Kind, Provisions

FORMS = (
    "number",
    "caption",
    "own",
    "path",
    "short",
    "relative",
    "same",
    "back",
    "項",
    "号",
    "open",
)
_RANGE = "から|ないし|乃至|[～〜~]"
CONNECTOR = re.compile(
    rf"\s*(?:まで)?(?:[、，,・]?(?:および|及び|または|又は|ならびに|並びに|もしくは|若しくは)"
    rf"|[、，,・]|{_RANGE})?\s*"
)


class Place(NamedTuple):
    entry: Entry
    item: Item | None = None

    @property
    def path(self) -> tuple[Item, ...]:
        return self.item.path if self.item else ()


class Context(NamedTuple):
    """Where a reference stands."""

    source: Place
    last: Place | None = None  # what the clause cited last
    gap: str | None = None  # the words since then, if that was on this line

    @property
    def joined(self) -> Place | None:
        """The reference that this one goes on from, as in (1)イまたはロ."""
        return self.last if self.gap is not None and CONNECTOR.fullmatch(self.gap) else None

    @property
    def range_start(self) -> Place | None:
        return self.joined if re.search(_RANGE, self.gap or "") else None


class Citation(NamedTuple):
    reference: Reference
    target: Place | None  # None if it finds nothing
    context: Context


def target_of(outline: Outline, reference: Reference) -> Place | None:
    entry = outline.entries.get(reference.key)
    item = entry.items.by_key.get(reference.item) if entry and reference.item else None
    return Place(entry, item) if entry and (item or not reference.item) else None


def cited_in(provisions: Provisions) -> Iterator[Reference]:
    for each in provisions.values():
        yield from (piece for piece in pieces_of(each.text) if isinstance(piece, Reference))


def citations(outline: Outline, entry: Entry) -> Iterator[Citation]:
    """In the order of the text."""
    last = None
    for typed, item in zip(entry.lines, entry.items.holding, strict=True):
        gap = None
        for piece in pieces_of(typed) if "@" in typed else ():
            if isinstance(piece, Reference):
                target = target_of(outline, piece)
                yield Citation(piece, target, Context(Place(entry, item), last, gap))
                last, gap = target, ""
            elif gap is not None:
                gap += piece if isinstance(piece, str) else "…"


class _Step(NamedTuple):
    unit: str  # 項, 号, or nothing where the mark is cited as it stands
    text: str


def cite(outline: Outline, target: Place, forms: Collection[str], context: Context) -> str:
    steps = _steps(target, forms)
    short = (
        ("back" in forms and _back(target, steps, context.source))
        or ("relative" in forms and _relative(target, steps, context.source))
        or ("same" in forms and _same(target, steps, context.last))
    )
    if short:
        return short
    near = context.joined or context.source
    if steps and near.entry is target.entry:
        if "path" in forms:
            return _written(steps)
        if {"short", "relative"} & set(forms):
            return _written(steps[min(_shared(near, target), len(steps) - 1) :])
    return _clause(outline, target.entry, forms, context) + _written(steps)


def _clause(outline: Outline, entry: Entry, forms: Collection[str], context: Context) -> str:
    if not entry.label:
        return f"「{entry.title}」"
    near, label = (context.joined or context.source).entry, entry.label
    if "own" in forms and near.annex is entry.annex and entry.kind != Kind.SCHEDULE:
        label = entry.number.rstrip(".．")
    elif (
        "own" in forms
        and context.joined
        and near.kind == entry.kind == Kind.SCHEDULE
        and entry.mark
    ):
        label = str(entry.mark).removeprefix(entry.mark.series.prefix.removesuffix("第"))
    above = entry.under if entry.kind in (Kind.SECTION, Kind.SUBSECTION) else None
    if above and near.within(above.kind) is not above:
        label = _clause(outline, above, ("number",), context) + label
    wants_caption = "caption" in forms or (outline.cites_captions and "number" not in forms)
    has_caption = wants_caption and entry.title and entry.number
    return f"{label}（{''.join(entry.title.split())}）" if has_caption else label


def _steps(target: Place, forms: Collection[str]) -> list[_Step]:
    """Under 第N条, a plain number is a 項 and a kanji a 号; the forms 項 and 号 make others so."""
    is_law = unit_of(target.entry) == "条"
    steps: list[_Step] = []
    for item in target.path:
        series, units = item.mark.series, [each.unit for each in steps]
        is_plain = is_law and not series.prefix and series.suffix in ("", ".", "．")
        if not steps and ("項" in forms or item.is_silent or (is_plain and series.first in "1１")):
            unit = "項"
        elif units in ([], ["項"]) and ("号" in forms or (is_plain and series.first == "一")):
            unit = "号"
        else:
            unit = ""
        cited = _numerals(target.entry)._replace(suffix=unit) if unit else series
        steps.append(_Step(unit, cited.spell(item.mark.numbers).rstrip(".．")))
    return steps


def unit_of(entry: Entry) -> str:
    """条 or 章, as in 前条; nothing for a bare number."""
    series = entry.mark and entry.mark.series
    return series.suffix if series and series.prefix.endswith("第") else ""


def _numerals(entry: Entry) -> Series:
    series = entry.mark.series if entry.mark else None
    first = series.first if series and series.first in "1１一" else "1"
    return Series("第", first, "", narrow_tens=entry.narrow_tens)


def _written(steps: Sequence[_Step]) -> str:
    return "".join(each.text for each in steps)


def _shared(one: Place, other: Place) -> int:
    return sum(a is b for a, b in zip(one.path, other.path, strict=False))


def _distance(target: Place, source: Place) -> tuple[int, int] | None:
    """How many places before the source the target is, and at which step; -1 is the clause's."""
    if target.entry is source.entry:
        depth = _shared(target, source)
        if depth >= min(len(target.path), len(source.path)):
            return None
        wanted, own = target.path[depth], source.path[depth]
        if wanted.siblings is not own.siblings:
            return None
        return own.siblings.index(own) - own.siblings.index(wanted), depth
    peer = source.entry.within(target.entry.kind)
    if peer is None or peer.peers is not target.entry.peers:
        return None
    return peer.rank - target.entry.rank, -1


def _relative(target: Place, steps: Sequence[_Step], source: Place) -> str:
    distance, depth = _distance(target, source) or (0, 0)
    if distance not in (1, -1):
        return ""
    unit = steps[depth].unit if depth >= 0 else unit_of(target.entry)
    return unit and f"{'前' if distance == 1 else '次'}{unit}{_written(steps[depth + 1 :])}"


def _back(target: Place, steps: Sequence[_Step], source: Place) -> str:
    """前2項: from the target up to the source."""
    distance, depth = _distance(target, source) or (0, 0)
    if distance < 1 or depth != len(steps) - 1:
        return ""
    unit = steps[depth].unit if steps else unit_of(target.entry)
    return unit and f"前{_numerals(target.entry).numeral(distance) if distance > 1 else ''}{unit}"


def _same(target: Place, steps: Sequence[_Step], last: Place | None) -> str:
    if last is None or last.entry is not target.entry:
        return ""
    depth = _shared(target, last)
    while depth and not steps[depth - 1].unit:
        depth -= 1
    unit = steps[depth - 1].unit if depth else unit_of(target.entry)
    return unit and f"同{unit}{_written(steps[depth:])}"


def covered(citation: Citation) -> list[Place] | None:
    """What a range takes in; empty if it runs backwards, and None if this ends no range."""
    target, context = citation.target, citation.context
    if target is None:
        return None
    if "back" in citation.reference.forms:
        distance, _ = _distance(target, context.source) or (0, 0)
        return _onwards(target)[: max(distance, 0)]
    if (first := context.range_start) is None:
        return None
    if first.entry is not target.entry:
        first, target = Place(first.entry), Place(target.entry)
    elif (depth := _shared(first, target)) < min(len(first.path), len(target.path)):
        first, target = (Place(each.entry, each.path[depth]) for each in (first, target))
    onwards = _onwards(first)
    return onwards[: onwards.index(target) + 1] if target in onwards else []


def _onwards(first: Place) -> list[Place]:
    if item := first.item:
        return [Place(first.entry, each) for each in item.siblings[item.siblings.index(item) :]]
    return [Place(each) for each in first.entry.peers[first.entry.rank :]]
