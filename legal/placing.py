"""The order of clauses. Each names the one that it follows, or else goes by its typed number."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from .marks import NUMERAL, plainly, readings_of, value_of
from .provisions import START, SUPPLEMENTS, Kind, Provision, Provisions

BODY, SCHEDULES, SUPPLEMENT = range(3)
_APART = (Kind.ANNEX, Kind.SCHEDULE)


def region_of(name: str) -> int:
    name = plainly(name)
    return SUPPLEMENT if name.startswith(SUPPLEMENTS) else SCHEDULES if name[:1] == "別" else BODY


def _by_number(key: str, provision: Provision) -> tuple[int, bool, list[int], str]:
    number = unicodedata.normalize("NFKC", provision.number)
    return region_of(number), not number, [*map(value_of, re.findall(NUMERAL, number))], key


def _chains(firsts: Sequence[str], followers: Mapping[str, list[str]]) -> Iterator[str]:
    waiting = list(reversed(firsts))
    while waiting:
        yield (key := waiting.pop())
        waiting += reversed(followers.get(key, ()))


def in_order(provisions: Provisions) -> list[str]:
    """Without those that follow nothing in the document, or only one another."""
    followers = defaultdict(list)
    for key in sorted(provisions):
        followers[provisions[key].after].append(key)
    loose = sorted(followers.pop("", ()), key=lambda key: _by_number(key, provisions[key]))
    return list(_chains([*followers[START], *loose], followers))


def is_sound(provisions: Provisions) -> bool:
    places = [each.after for each in provisions.values() if each.after]
    return len(set(places)) == len(places) and len(in_order(provisions)) == len(provisions)


def rearranged(earlier: Provisions, now: Provisions) -> dict[str, Provision]:
    """`now`, where only what names a new place has moved, and the rest have closed up."""
    moved = [
        key
        for key, each in now.items()
        if each.after and each.after != earlier.get(key, Provision()).after
    ]
    return _placed(earlier, _with_styles_kept(earlier, now), moved)


def _placed(earlier: Provisions, now: Provisions, moved: Sequence[str]) -> dict[str, Provision]:
    moving, staying, last = set(moved), dict(now), START
    for key in in_order(earlier):
        if key in now and key not in moving:
            staying[key] = now[key]._replace(after=now[key].after and last)
            last = key
    followers = defaultdict(list)
    for key in moved:
        followers[now[key].after].append(key)
    fixed = in_order({key: each for key, each in staying.items() if key not in moving})
    order = list(_chains([*followers[START], *fixed], followers))
    linked = {
        key: now[key]._replace(after=now[key].after and before)
        for before, key in zip([START, *order], order, strict=False)
    }
    return linked | {key: each for key, each in now.items() if key not in linked}


def _with_styles_kept(earlier: Provisions, now: Provisions) -> dict[str, Provision]:
    """Where a clause goes whose number showed the others how to count, the next one shows it."""
    kept = dict(now)
    for key, each in now.items():
        gone = earlier.get(each.after) if each.after not in now else None
        if gone and not gone.after and not (each.number or each.style or each.kind or gone.kind):
            marks = readings_of(gone.number)
            kept[key] = each._replace(style=marks[0].series.sample if marks else "")
    return kept


def anchored(earlier: Provisions, now: Provisions) -> dict[str, Provision]:
    """A new clause with no number and no place starts the count of those that follow it.

    One that was printed without a number stays so.
    """
    followed = {each.after for each in now.values()}
    order, found = in_order(now), dict(now)
    for before, key in zip([START, *order], order, strict=False):
        each = now[key]
        if each.after or each.number or each.kind == Kind.NOTE:
            continue
        if key in followed and key in earlier and not each.kind:
            found[key] = each._replace(kind=Kind.NOTE.value)
        elif key in followed and START not in followed and each.kind not in _APART:
            found[key] = each._replace(after=START)
            followed.add(START)
        elif key in followed or each.kind:
            found[key] = each._replace(after=before)
    return found


def with_moves(
    before: Provisions, after: Provisions, own: Provisions, merged: Provisions
) -> dict[str, Provision]:
    """`merged` in the order of `own`, but for what was put or moved from `before` to `after`."""
    order = in_order(after)
    moved = moved_between(in_order(before), order)
    placed = {
        key: each._replace(after=own.get(key, Provision()).after) for key, each in merged.items()
    }
    wanted, last = [], None
    for key in order:
        if key in placed and key in moved and after[key].after:
            place = last or (START if after[key].after == START else "")
            placed[key] = placed[key]._replace(after=place)
            wanted += [key] if place else []
        last = key if key in placed else last
    return _placed(own, placed, wanted)


def moved_between(before: Sequence[str], after: Sequence[str]) -> Collection[str]:
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    return set(after).difference(*(after[start : start + size] for _, start, size in blocks))
