"""Plain text: a paragraph to a line, or wrapped at a fixed width."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import zip_longest

from tabular.decoding import decode_text
from tabular.messages import message

from ..marks import readings_of
from ..markup import indent_of
from ..text import Line, line
from .source import PAGE_NUMBER, Manner, Source, check_width, cleaned, table_lines
from .wrapping import Printed, rejoined

_PAGE_NUMBER = re.compile(r"[-－―‐—]\s*\d{1,3}\s*[-－―‐—]|\d{1,3}\s*ページ")
_WIDTHS = range(25, 61)  # full-width characters, at which text is ever wrapped
_FEWEST_WRAPPED = 5


def read_plain(data: bytes, manner: Manner) -> Source:
    text, source = decode_text(data), Source()
    manner.check_length(len(text))
    if manner.keeps_layout:
        return Source([line(cleaned(each)) for each in text.splitlines()])
    typed = []
    for each in map(cleaned, text.splitlines()):
        if _PAGE_NUMBER.fullmatch(each.strip()):
            source.leave_out(PAGE_NUMBER, each)
        elif each.strip():
            typed.append(each)
    parts = list(_parts(typed))
    if width := _wrapped_at([each for each in parts if isinstance(each, Printed)]):
        source.note(message("The text was wrapped at a fixed width. Its lines have been joined."))
        source.lines = list(rejoined(parts, width))
    else:
        source.lines = [
            line(e.text, indent=int(e.left)) if isinstance(e, Printed) else e for e in parts
        ]
    return source


def _parts(typed: list[str]) -> Iterator[Printed | Line]:
    at = 0
    while at < len(typed):
        each, end = typed[at].rstrip(), _end_of_tabs(typed, at)
        body = each.strip()
        if end > at + 1:
            yield from _tabbed(typed[at:end])
        elif body[0] == body[-1] == "|" and body.count("|") > 2:
            yield from table_lines([[cell.strip() for cell in body[1:-1].split("|")]])
        else:
            halves = sum(1 + (unicodedata.east_asian_width(sign) in "WFA") for sign in each)
            yield Printed(body.replace("\t", "　"), indent_of(each), halves / 2)
        at = max(end, at + 1)


def _end_of_tabs(typed: list[str], start: int) -> int:
    """Where the rows from `start` end. A tab after a number parts no cells."""
    for at in range(start, len(typed)):
        first, *rest = typed[at].strip().split("\t")
        is_sparse = at > start and typed[at].count("\t") == typed[start].count("\t")
        if not (rest or is_sparse) or readings_of(first[:40]):
            return at
    return len(typed)


def _tabbed(typed: list[str]) -> list[Line]:
    """An empty cell keeps its column. Tabs that only indent, or line up, make none."""
    rows = [[cell.strip() for cell in each.rstrip().split("\t")] for each in typed]
    check_width(max(map(len, rows)))
    columns = [each for each in zip_longest(*rows, fillvalue="") if any(each)]
    return table_lines(list(zip(*columns, strict=True)))


def _wrapped_at(printed: list[Printed]) -> float | None:
    width = max((each.right for each in printed), default=0)
    broken = [e for e in printed if e.right >= width - 1.5 and not e.text.endswith("。")]
    is_common = len(broken) >= max(_FEWEST_WRAPPED, len(printed) // 10)
    return width if round(width) in _WIDTHS and is_common else None
