"""Which unchanged lines say where a change is, and how the others are left out."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from .itemising import TYPED_MARK
from .marks import readings_of
from .text import Line, blocks, line

_UNMARKED = 99


class Nested(NamedTuple):
    line: Line
    mark: str
    depth: tuple[int, int]  # by indent, and then by how many lists are open


def nested(lines: Sequence[Line]) -> Iterator[Nested]:
    families: list[str] = []
    for each in lines:
        match = None if each.is_row or each.is_heading else TYPED_MARK.match(each.texts[0])
        own = [mark.series.family for mark in readings_of(match[2])] if match else []
        if not (match and own):
            yield Nested(each, "", (each.indent, _UNMARKED))
            continue
        level = next((families.index(e) for e in own if e in families), len(families))
        families[level:] = [families[level] if level < len(families) else own[0]]
        yield Nested(each, match[2], (each.indent, level))


def context_of(lines: Sequence[Nested], changed: Collection[int], headers: bool) -> Iterator[int]:
    """The items that changed lines stand under, and as much of a table as makes a row clear."""
    above: list[int] = []
    for index, each in enumerate(lines):
        above = [at for at in above if lines[at].depth < each.depth]
        if index in changed:
            yield from above
        above.append(index)
    start = 0
    for block in blocks(each.line for each in lines):
        rows = range(start, start := start + len(block))
        if block.is_table and any(each in changed for each in rows):
            yield from rows if block.is_merged or headers else ()


def omission(lines: Sequence[Nested], word: str) -> Iterator[Line]:
    """(2)～(5)　（略）"""
    groups: list[list[Nested]] = []
    for each in lines:
        if not groups or each.depth < groups[-1][0].depth:
            groups.append([each])
        elif each.mark and each.depth == groups[-1][0].depth:
            groups[-1].append(each)
        elif each.mark and not groups[-1][0].mark:
            groups.append([each])
    for first, *rest in groups:
        last = f"{'・' if len(rest) == 1 else '～'}{rest[-1].mark}" if rest else ""
        yield line(f"{first.mark}{last}　{word}".strip(), indent=first.line.indent)
