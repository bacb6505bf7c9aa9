"""Plain text: a paragraph to a line, or wrapped at a fixed width."""

import re
import unicodedata
from collections.abc import Iterator

from tabular.decoding import decode_text
from tabular.messages import message

from ..marks import readings_of
from ..markup import indent_of
from ..text import Line, line
from .source import PAGE_NUMBER, Source, check_length, cleaned, table_lines
from .wrapping import Printed, rejoined

_PAGE_NUMBER = re.compile(r"[-－―‐—]\s*\d{1,3}\s*[-－―‐—]|\d{1,3}\s*ページ")
_WIDTHS = range(25, 61)  # full-width characters, at which text is ever wrapped
_FEWEST_WRAPPED = 5


def read_plain(data: bytes) -> Source:
    text, source = decode_text(data), Source()
    check_length(len(text))
    typed = []
    for each in map(cleaned, text.splitlines()):
        if _PAGE_NUMBER.fullmatch(each.strip()):
            source.leave_out(PAGE_NUMBER, each)
        elif each.strip():
            typed.append(each.rstrip())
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
    tabs = [0, *map(_tabs_in, typed), 0]
    for index, each in enumerate(typed, 1):
        body = each.strip()
        if body[0] == body[-1] == "|" and body.count("|") > 2:
            yield from table_lines([[cell.strip() for cell in body[1:-1].split("|")]])
        elif tabs[index] and tabs[index] in (tabs[index - 1], tabs[index + 1]):
            yield from table_lines([[cell.strip() for cell in body.split("\t")]])
        else:
            halves = sum(1 + (unicodedata.east_asian_width(sign) in "WFA") for sign in each)
            yield Printed(body.replace("\t", "　"), indent_of(each), halves / 2)


def _tabs_in(typed: str) -> int:
    """A tab after a number parts no cells."""
    first, *rest = typed.strip().split("\t")
    return 0 if not rest or readings_of(first[:40]) else len(rest)


def _wrapped_at(printed: list[Printed]) -> float | None:
    width = max((each.right for each in printed), default=0)
    broken = [e for e in printed if e.right >= width - 1.5 and not e.text.endswith("。")]
    is_common = len(broken) >= max(_FEWEST_WRAPPED, len(printed) // 10)
    return width if round(width) in _WIDTHS and is_common else None
