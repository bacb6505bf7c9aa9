"""Finds a table of contents that is typed as ordinary lines."""

import re
from collections.abc import Sequence

from ..marks import plainly
from ..provisions import Kind
from ..sources.source import LEADER
from ..text import Line
from .headings import heading_of

_TITLE = re.compile(r"[(【〔<\[]?(?:目次|もくじ)[)】〕>\]]?")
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
    entries = {at for at in range(first, again) if names[at]}
    # Text between them shows that the count starts again for another reason, as in a 附則.
    spoken = any("。" in texts[at] for at in range(first, max(entries, default=first)))
    if spoken or (title is None and len(entries) < _FEWEST_ENTRIES):
        entries = set()
    start = title if title is not None else first if entries else min(led, default=0)
    body = next((at for at in range(start, len(texts)) if "。" in texts[at]), len(texts))
    entries |= {at for at in led if start <= at < body and (title is not None or start <= first)}
    inside = range(start, max(entries, default=start))
    found = entries | {at for at in inside if "。" not in texts[at]}
    return found | {title} if title is not None else found


def _name(text: str) -> str:
    heading = heading_of(0, text[:40].partition("…")[0].partition("...")[0].strip())
    if heading is None:
        return ""
    return plainly(heading.title)[:2] if heading.kind == Kind.ANNEX else plainly(heading.number)
