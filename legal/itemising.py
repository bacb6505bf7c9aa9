"""Turns typed numbers into ones that follow from their place, where both print the same."""

import re
from collections.abc import Iterator

from .items import BRANCH, RESTART, SILENT, with_keys
from .marks import LETTERS, NUMERAL, Mark, following, plainly, readings_of
from .markup import ItemMark, item_mark
from .outline import Outline
from .placing import in_order
from .provisions import START, Kind, Numbering, Provision, Provisions

_BRANCH = rf"(?:の(?:{NUMERAL})(?=\s))?"
TYPED_MARK = re.compile(
    rf"(\s*)([(（](?:{NUMERAL}|[ivx]+|[{LETTERS}])[)）]{_BRANCH}|[①-⑳㉑-㊿⑴-⒇]{_BRANCH}"
    rf"|(?:\d{{1,3}}|[{LETTERS}])[.．)）](?!\d)"
    rf"|(?:{NUMERAL}|[{LETTERS}]){_BRANCH}(?=\s))"
)
# A line may also start by citing an item.
_CITED = re.compile("(?:の|に|で|を|および|及び|または|又は|から|ならびに|並びに|、|，)")


def with_items(provisions: Provisions) -> dict[str, Provision]:
    return {key: each._replace(text=itemised(each.text)) for key, each in provisions.items()}


def itemised(text: str) -> str:
    """A mark that does not go on from those before it stays as it was typed."""
    lines = text.split("\n")
    if any(map(item_mark, lines)):
        return text
    open_lists: list[Mark] = []
    for index, typed in enumerate(lines):
        match = TYPED_MARK.match(typed)
        if not match or _CITED.match(typed, match.end()):
            continue
        marks = readings_of(match[2])
        if index and not lines[0].lstrip().startswith("|") and _is_second(marks, lines[:index]):
            first = Mark(marks[0].series, (1,))
            lines[0] = f"{ItemMark(str(first), flags=(SILENT,))}{lines[0].lstrip()}"
            open_lists.insert(0, first)
        for depth, mark, flags in _ways(marks, open_lists):
            open_lists[depth:] = [mark]
            lines[index] = (
                f"{match[1]}{ItemMark(mark.series.sample, '', flags)}{typed[match.end() :]}"
            )
            break
    return with_keys("\n".join(lines))


def _is_second(marks: tuple[Mark, ...], above: list[str]) -> bool:
    """Whether it is the 2 of a list whose first paragraph has no mark."""
    if not marks or marks[0].numbers != (2,) or marks[0].series.prefix or item_mark(above[0]):
        return False
    series = marks[0].series
    seen = (readings_of(mark.sample)[0].series.family for mark in map(item_mark, above) if mark)
    return series.first in "1１①" and series.family not in seen


def _ways(
    marks: tuple[Mark, ...], open_lists: list[Mark]
) -> Iterator[tuple[int, Mark, tuple[str, ...]]]:
    for mark in marks:
        depths = [d for d, e in enumerate(open_lists) if e.series.family == mark.series.family]
        for depth in depths[-1:]:
            last = open_lists[depth]
            for branch, flags in enumerate(((), (BRANCH,))):
                if mark.numbers == following(last.numbers, branch):
                    is_wide_list = last.series.first == "１" and mark.numbers[0] > 9
                    yield depth, mark._replace(series=last.series) if is_wide_list else mark, flags
    for mark in marks:
        if mark.numbers == (1,):
            is_open = any(each.series.family == mark.series.family for each in open_lists)
            yield len(open_lists), mark, (RESTART,) if is_open else ()


def with_derived_numbers(provisions: Provisions, numbering: Numbering) -> dict[str, Provision]:
    """Each clause is given its place. A number stays typed only where the count would differ."""
    typed, order = Outline(provisions, numbering), in_order(provisions)
    derived = dict(provisions)
    for before, key in zip([START, *order], order, strict=False):
        entry = typed.entries[key]
        each = entry.provision._replace(after=before)
        is_plain = entry.kind == Kind.ARTICLE and (
            before == START or typed.entries[before].kind != Kind.SCHEDULE
        )
        each = each._replace(kind="" if is_plain else entry.kind.value) if entry.number else each
        if not (entry.number or each.kind):
            each = each._replace(kind=Kind.NOTE.value)
        if mark := entry.mark if each.number else None:
            last = next((e.mark for e in reversed(entry.peers[: entry.rank]) if e.mark), None)
            known = entry.style or last
            branch = len(mark.numbers) - 1
            if mark.numbers == following(last.numbers if last else (), branch):
                is_same = known and known.series.family == mark.series.family
                style = each.style if is_same else _restyled(entry.caption, entry.title, mark)
                each = each._replace(number="", branch=branch, style=style)
        derived[key] = each
    counted = Outline(derived, numbering).entries
    for key, entry in typed.entries.items():
        if plainly(counted[key].number) != plainly(entry.number):
            derived[key] = derived[key]._replace(number=entry.number, branch=0)
    return derived


def _restyled(caption: str, title: str, mark: Mark) -> str:
    return mark.series.sample + (caption.replace(title, "題", 1) if title else "")
