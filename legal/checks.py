"""What is wrong with an outline by itself, and what a change to it has bent."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from tabular.messages import Message, message

from .citing import FORMS, Citation, Context, Place, citations, cite, covered
from .itemising import with_items
from .items import FLAGS
from .marks import plainly, series_of
from .markup import ItemMark, Sign, item_mark, pieces_of
from .mentions import Mention, mentions_in
from .outline import Entry, Outline
from .provisions import PLACEHOLDER, START, Kind


class Finding(NamedTuple):
    key: str
    field: str
    cause: Message


def mistakes(outline: Outline) -> Iterator[Finding]:
    """What cannot be printed."""
    for key in outline.unplaced:
        if (after := outline.provisions[key].after) not in (*outline.provisions, START):
            yield Finding(key, "after", message("There is no clause “{key}”.", key=after))
    if outline.unplaced and all(
        outline.provisions[key].after in outline.provisions for key in outline.unplaced
    ):
        yield Finding(
            outline.unplaced[0], "after", message("These clauses follow one another in a ring.")
        )
    for key, entry in outline.entries.items():
        yield from (Finding(key, "text", cause) for cause in mistakes_in(outline, entry))


def mistakes_in(outline: Outline, entry: Entry) -> Iterator[Message]:
    for reference, target, _ in citations(outline, entry):
        if target is None:
            yield message("The reference {name} finds nothing.", name=str(reference))
        elif not (target.entry.label or target.entry.title):
            yield message("{name} cites a clause with no number or title.", name=str(reference))
        yield from _unknown(reference.forms, FORMS)
    for typed in entry.lines:
        if "{" in typed:
            yield from _mistakes_in_line(typed)
    if any(e.is_silent and e is not e.siblings[0] for e in entry.items.starting.values()):
        yield message("Only the first item of a list can be silent.")
    keys = Counter(each.key for each in entry.items.starting.values() if each.key)
    for key in (key for key, count in keys.items() if count > 1):
        yield message("Two items have the key “{key}”. Take it off the new one.", key=key)


def _mistakes_in_line(typed: str) -> Iterator[Message]:
    pieces = list(pieces_of(typed))
    marks = [each for each in pieces if isinstance(each, ItemMark)]
    if len(marks) > bool(item_mark(typed)):
        yield message("An item's mark must start its line: {name}", name=str(marks[-1]))
    for mark in marks:
        if series_of(mark.sample) is None:
            yield message(
                "{name} must give the first mark of a series, such as (1) or イ.", name=str(mark)
            )
        yield from _unknown(mark.flags, FLAGS)
    signs = "".join(e.name for e in pieces if isinstance(e, Sign) and e.name in ("(", "/", ")"))
    if not re.fullmatch(r"(\(/\))*", signs):
        yield message("Write a fraction on one line, as {form}.", form="{(}a{/}b{)}")


def _unknown(words: tuple[str, ...], known: tuple[str, ...]) -> Iterator[Message]:
    for word in sorted(set(words) - set(known)):
        yield message("“{value}” is not one of {choices}.", value=word, choices=", ".join(known))


def obstacles(before: Outline, after: Outline) -> Iterator[Finding]:
    """What would make the new text say something that nobody wrote."""
    known = set(_repeated_numbers(before))
    for key, first in _repeated_numbers(after):
        if (key, first) not in known:
            cause = message("{clause} has this number too.", clause=after.entries[first].citation)
            yield Finding(key, "number", cause)
    for key, entry in after.entries.items():
        if _is_squeezed(entry) and key in before.entries and not _is_squeezed(before.entries[key]):
            typed = next(each for each in entry.peers[entry.rank :] if each.provision.number)
            cause = message("{clause} has this number too.", clause=typed.citation)
            yield Finding(key, "number", cause)
        yield from (Finding(key, "text", cause) for cause in _bent_references(before, after, entry))
    if before.provisions and before.provisions != after.provisions:
        yield from _stale_mentions(before, after)


def _is_squeezed(entry: Entry) -> bool:
    """Whether it takes a 枝番 only because a typed number has taken its own."""
    is_branch = entry.mark is not None and len(entry.mark.numbers) > 1
    return is_branch and not (entry.provision.number or entry.provision.branch)


def _repeated_numbers(outline: Outline) -> Iterator[tuple[str, str]]:
    seen: dict[object, str] = {}
    for key, each in outline.entries.items():
        if each.mark:
            part = each.within(Kind.PART) if each.kind == Kind.CHAPTER else None
            number = id(each.peers), part, each.mark.series.family.rstrip("."), each.mark.numbers
            if (first := seen.setdefault(number, key)) != key:
                yield max(key, first), min(key, first)


def _identity(place: Place) -> tuple[str, str]:
    return place.entry.key, (place.item.key or place.item.words) if place.item else ""


def _is_placeholder(place: Place) -> bool:
    return (place.item.words if place.item else place.entry.provision.text) == PLACEHOLDER


def _in_full(outline: Outline, place: Place) -> str:
    return cite(outline, place, ("caption",), Context(place))


def _range_of(citation: Citation) -> object:
    first = citation.context.range_start
    return citation.reference[:2], first and _identity(first)


def _bent_references(before: Outline, after: Outline, entry: Entry) -> Iterator[Message]:
    earlier = (
        list(citations(before, before.entries[entry.key])) if entry.key in before.entries else []
    )
    ranges = {_range_of(each): covered(each) for each in earlier}
    emptied = {_identity(e.target) for e in earlier if e.target and _is_placeholder(e.target)}
    for each in citations(after, entry):
        if each.target is None:
            continue
        words, now = cite(after, each.target, each.reference.forms, each.context), covered(each)
        if _is_placeholder(each.target) and _identity(each.target) not in emptied:
            yield message("“{words}” cites what is now only 「削除」.", words=words)
        if now == []:
            yield message("The range that ends with “{words}” now runs backwards.", words=words)
        elif now and (then := ranges.get(_range_of(each))):
            changed = _came_or_went(after, then, now)
            if changed and "open" not in each.reference.forms:
                yield message(
                    "The range that ends with “{words}” no longer takes in the same parts: "
                    "{parts}. Reword it, or write {name} to accept that.",
                    words=words,
                    parts="、".join(_in_full(after, place) for place in changed),
                    name=str(each.reference._replace(forms=(*each.reference.forms, "open"))),
                )


def _came_or_went(after: Outline, then: list[Place], now: list[Place]) -> list[Place]:
    """A part that has been deleted needs no range to cover it."""
    old, new = {*map(_identity, then)}, {*map(_identity, now)}
    changed = [each for each in now if _identity(each) not in old]
    for key, item in sorted(old - new):
        entry = after.entries.get(key)
        if entry and (not item or item in entry.items.by_key):
            changed.append(Place(entry, entry.items.by_key.get(item)))
    return changed


def _stale_mentions(before: Outline, after: Outline) -> Iterator[Finding]:
    """A typed reference does not follow its target."""
    old, new = (Outline(with_items(e.provisions), e.numbering) for e in (before, after))
    for key, entry in new.entries.items():
        if key not in old.entries:
            continue
        now = _by_words(new, entry)
        for words, then in _by_words(old, old.entries[key]).items() if now else ():
            if then.target and words in now and _has_moved(then.target, now[words].target, new):
                cause = message(
                    "“{words}” is typed, and no longer points at {clause}. Pick the reference "
                    "from the list.",
                    words=then.words,
                    clause=_in_full(old, then.target),
                )
                yield Finding(key, "text", cause)


def _by_words(outline: Outline, entry: Entry) -> dict[object, Mention]:
    """Known by the words that follow too, so that a reference retyped elsewhere is another."""
    found: dict[object, Mention] = {}
    for each in mentions_in(outline, entry):
        end = each.start + len(each.words)
        found[plainly(each.words), entry.lines[each.line][end : end + 4]] = each
    return found


def _has_moved(then: Place, now: Place | None, outline: Outline) -> bool:
    if now is None:
        return True
    if now.entry.key != then.entry.key:  # unless it is the same clause under a new key
        return then.entry.key in outline.entries or now.entry.title != then.entry.title
    if _is_placeholder(now) and not _is_placeholder(then):
        return True
    if then.item is None or (now.item and now.item.words == then.item.words):
        return False
    olds, news = ({e.words for e in p.entry.items.starting.values()} for p in (then, now))
    return now.item is None or then.item.words in news or now.item.words in olds
