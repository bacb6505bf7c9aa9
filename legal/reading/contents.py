"""Finds a table of contents that is typed as ordinary lines."""

import re
from collections.abc import Sequence

from ..marks import plainly
from ..provisions import Kind
from ..sources.source import LEADER
from ..text import Line
from .headings import heading_of

_TITLE = re.compile(r"[(【〔<\[]?(?:目次|もくじ)[)】〕>\]]?")
_FIRST_DIVISION = re.compile(r"第[1一][編章節]|I\.?")
_FEWEST_ENTRIES = 3


def contents_in(lines: Sequence[Line]) -> set[int]:
    """The lines that make it up: those with leaders, and headings that come again."""
    texts = ["　".join(each.texts).strip() for each in lines]
    led = {at for at, each in enumerate(texts) if LEADER.search(each[-40:])}
    names = [_name(each) for each in texts]
    title = next((at for at, each in enumerate(texts) if _TITLE.fullmatch(plainly(each))), None)
    first = next((at for at in range(title or 0, len(names)) if names[at]), len(names))
    later = (
        at for at in range(first + 1, len(names)) if names[at] == names[first] and at not in led
    )
    again = next(later, first)
    entries = _entries(texts, names, range(first, again), led)
    if title is None and len(entries) < _FEWEST_ENTRIES:
        entries = set()
    start = title if title is not None else first if entries else min(led, default=0)
    end = again if again > first else len(texts)
    body = next((at for at in range(start, end) if "。" in texts[at]), end)
    led = {at for at in led if start <= at < body}
    # Prices have leaders too, but no heading stands among them.
    if title is not None or (start <= first and any(names[at] for at in led)):
        entries |= led
    inside = range(start, max(entries, default=start))
    found = entries | {at for at in inside if "。" not in texts[at]}
    return found | {title} if title is not None else found


def _entries(texts: list[str], names: list[str], before: range, led: set[int]) -> set[int]:
    """The headings that stand before the first of them comes again."""
    entries, later = [at for at in before if names[at]], set(names[before.stop :])
    # The body may open with a chapter that the contents do not list.
    while entries and entries[-1] not in led and _opens(names[entries[-1]], later):
        entries.pop()
    # Text between them shows that the count starts again for another reason, as in a 附則.
    between = [at for at in range(before.start, max(entries, default=0)) if not names[at]]
    is_spoken = any("。" in texts[at] for at in between)
    is_repeated = sum(names[at] in later or at in led for at in entries) * 2 > len(entries)
    return set(entries) if is_repeated and not is_spoken else set()


def _opens(name: str, later: set[str]) -> bool:
    return name not in later and bool(_FIRST_DIVISION.fullmatch(name))


def _name(text: str) -> str:
    heading = heading_of(0, text[:40].partition("…")[0].partition("...")[0].strip())
    if heading is None:
        return ""
    return plainly(heading.title)[:2] if heading.kind == Kind.ANNEX else plainly(heading.number)
