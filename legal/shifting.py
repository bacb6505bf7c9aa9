"""Clauses that only move along together, which drafters state in one line."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .citing import unit_of
from .outline import Entry

_FEWEST = 4  # drafters name up to three one by one


class Shift(NamedTuple):
    before: Entry
    after: Entry
    depth: int  # 1 where it is the 枝番 that moves
    steps: int

    def follows(self, other: "Shift") -> bool:
        return (self.depth, self.steps) == (other.depth, other.steps) and all(
            own.peers is last.peers and own.rank == last.rank + 1
            for own, last in ((self.before, other.before), (self.after, other.after))
        )


class Span(NamedTuple):
    before: str  # 第6条～第100条
    after: str
    words: str


def shift_of(before: Entry, after: Entry) -> Shift | None:
    """If its heading differs in one part of its number, and in nothing else."""
    old, new = before.mark, after.mark
    if not (old and new and len(old.numbers) == len(new.numbers)):
        return None
    if len({(e.caption, e.kind, e.annex and e.annex.label) for e in (before, after)}) > 1:
        return None
    steps = [b - a for a, b in zip(old.numbers, new.numbers, strict=True)]
    moved = [(depth, each) for depth, each in enumerate(steps) if each]
    is_alike = old.series.family == new.series.family
    return Shift(before, after, *moved[0]) if is_alike and len(moved) == 1 else None


def spans(shifts: Sequence[Shift | None]) -> Iterator[tuple[int, Span | None]]:
    """How many come next, and their span if they are enough to be stated as one."""
    start = 0
    for end, (last, each) in enumerate(zip(shifts, [*shifts[1:], None], strict=False), 1):
        if not (last and each and each.follows(last)):
            first, count, start = shifts[start], end - start, end
            yield count, _span(first, last) if first and last and count >= _FEWEST else None


def _span(first: Shift, last: Shift) -> Span:
    old = f"{first.before.label}～{last.before.label}"
    way = "下げ" if first.steps > 0 else "上げ"
    words = f"（{old}を{abs(first.steps)}{unit_of(first.before)}ずつ繰り{way}）"
    return Span(old, f"{first.after.label}～{last.after.label}", words)
