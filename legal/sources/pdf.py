"""A PDF that holds text, in one column and written across the page."""

import io
import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import Any

import pdfplumber
from pdfplumber.page import Page
from pdfplumber.table import Table
from pdfplumber.utils.text import chars_to_textmap

from tabular.messages import Refused, message

from ..text import AS_ABOVE, AS_LEFT, line
from .pages import Strip, paragraphs_on
from .source import (
    PAGE_BREAK,
    TURNED,
    Manner,
    Source,
    check_legible,
    check_width,
    cleaned,
    locked,
    table_lines,
)

Char = dict[str, Any]

_UNMAPPED = re.compile(r"\(cid:\d+\)")
_MARGIN = 0.12  # of the page's height
_FIRST_PAGES = 5  # enough to tell a scan, or garbled text
_MOST_RULES = 5_000  # on a page: the search for tables grows with their square
_COLUMN = 10  # characters on each side of a gutter
_FEWEST_PARTED = 4  # lines


def read_pdf(data: bytes, manner: Manner) -> Source:
    source = Source()
    try:
        with pdfplumber.open(io.BytesIO(data)) as file:
            pages = _pages(file.pages, source, manner)
    except Refused:
        raise
    except Exception as error:  # a damaged file raises whatever the parser trips over
        if "MemoryError" in repr(error):  # pdfplumber wraps it
            raise MemoryError from None
        if re.search("Password|Encryption", repr(error)):
            raise locked() from None
        raise Refused(message("The file is damaged or is not a PDF.")) from None
    if manner.keeps_layout:
        for page in pages:
            source.lines += [row for each in page for row in each.rows or [line(each.text)]]
            source.lines.append(PAGE_BREAK)
    else:
        source.lines = paragraphs_on(pages, source)
    return source


def _pages(pages: list[Page], source: Source, manner: Manner) -> list[list[Strip]]:
    if len(pages) > manner.pages:
        raise Refused(message("The PDF has more than {limit} pages.", limit=manner.pages))
    found, text = [], ""
    for number, page in enumerate(pages, 1):
        words = _words("".join(each["text"] for each in page.chars))
        manner.check_length(len(text := text + words))
        if page.images or (page.curves and not words):
            source.note(message("Page {page} has a picture, which is left out.", page=number))
        if "\ufffd" in words:
            source.note(message("Page {page} has characters that cannot be read.", page=number))
        if number == min(_FIRST_PAGES, len(pages)):
            _check_first_pages(text, pages[:number])
        found.append(sorted(_strips(page, source), key=lambda strip: strip.top))
        page.close()
    return found


def _check_first_pages(text: str, pages: list[Page]) -> None:
    if len(text.strip()) < 10 * len(pages):  # a scanner may stamp a page number
        raise Refused(
            message(
                "The PDF has no text: it may be a scan. Give the Word file that it was made from."
            )
        )
    check_legible(text)


def _chars(page: Page, source: Source) -> list[Char]:
    """Without a slanted watermark, whose letters would fall among the words."""
    seen: set[tuple[str, int, int]] = set()
    chars: list[Char] = []
    turned: list[Char] = []
    for each in page.chars:  # bold type may be the same character, struck twice
        place = each["text"], round(each["x0"]), round(each["top"])
        if not any((place[0], place[1] + step, place[2]) in seen for step in (-1, 0, 1)):
            across, up = each["matrix"][:2]
            (turned if abs(up) > abs(across) / 10 else chars).append(each)
        seen.add(place)
    stacked = sum(
        abs(one["x0"] - other["x0"]) < 1 < other["top"] - one["top"] < 1.5 * one["width"]
        for one, other in pairwise(chars)
    )
    if len(turned) + stacked > max(len(page.chars) / 2, 4 * _COLUMN):
        cause = message(
            "Page {page} is not written across the page. Give the Word file that it was made from.",
            page=page.page_number,
        )
        raise Refused(cause)
    source.leave_out(TURNED, _words("".join(each["text"] for each in turned)))
    return chars


def _tables(page: Page, source: Source) -> Iterator[Table]:
    """The outermost. A frame of one column is none."""
    if len(page.edges) > _MOST_RULES:
        cause = message(
            "Page {page} has so many ruled lines that its tables are read as text.",
            page=page.page_number,
        )
        source.note(cause)
        return
    # A row that runs over the page has no rule where it is cut.
    ends = [each[end] for each in page.vertical_edges for end in ("top", "bottom")]
    cuts = {"explicit_horizontal_lines": [min(ends), max(ends)]} if ends else {}
    outer: list[tuple[float, float, float, float]] = []
    for table in sorted(page.find_tables(cuts), key=lambda each: each.bbox[0] - each.bbox[2]):
        left, top, right, bottom = table.bbox
        if any(e[0] <= left and e[1] <= top and right <= e[2] and bottom <= e[3] for e in outer):
            source.note(message("A table inside a table is read as lines of text."))
        elif len(table.columns) > 1:
            outer.append(table.bbox)
            yield table


def _strips(page: Page, source: Source) -> Iterator[Strip]:
    chars = _chars(page, source)
    for table in _tables(page, source):
        rows, chars = _rows(table, chars)
        yield Strip(table.bbox[1], table.bbox[3], rows=tuple(table_lines(rows)))
    lines = _text_lines(chars)
    if sum(_is_parted(each["chars"], page.width) for each in lines) >= _FEWEST_PARTED:
        cause = message(
            "Page {page} seems to have two columns, and is read straight across. Check its order.",
            page=page.page_number,
        )
        source.note(cause)
    for each in lines:
        top, bottom = each["top"], each["bottom"]
        size = median(char["size"] for char in each["chars"])
        in_margin = not _MARGIN < (top + bottom) / 2 / page.height < 1 - _MARGIN
        yield Strip(top, bottom, _words(each["text"]), each["x0"], each["x1"], size, in_margin)


def _is_parted(chars: list[Char], width: float) -> bool:
    """Whether a gap spans the middle of the page, with running text beside it."""
    return len(chars) >= 2 * _COLUMN and any(
        other["x0"] - one["x1"] > 1.5 * one["size"] and 0.45 < other["x0"] / width < 0.6
        for one, other in pairwise(chars[: -_COLUMN + 1])
    )


def _text_lines(chars: list[Char]) -> list[dict[str, Any]]:
    return chars_to_textmap(chars, y_tolerance=4).extract_text_lines() if chars else []


def _rows(table: Table, chars: list[Char]) -> tuple[list[list[str]], list[Char]]:
    """With them come the characters that are in no cell."""
    lefts = sorted({cell[0] for cell in table.cells})
    check_width(len(lefts))
    tops = sorted({cell[1] for cell in table.cells})
    rows = [[""] * len(lefts) for _ in tops]
    for left, top, right, bottom in table.cells:
        inside: list[Char] = []
        outside: list[Char] = []
        for each in chars:
            x, y = (each["x0"] + each["x1"]) / 2, (each["top"] + each["bottom"]) / 2
            (inside if left <= x < right and top <= y < bottom else outside).append(each)
        chars = outside
        words = "\n".join(_words(each["text"]) for each in _text_lines(inside))
        for row, y in zip(rows, tops, strict=True):
            for column, x in enumerate(lefts):
                if (
                    left <= x < right
                    and top <= y < bottom
                    and not row[column].strip(AS_LEFT + AS_ABOVE)
                ):
                    row[column] = AS_ABOVE if y > top else AS_LEFT if x > left else words
    return rows, chars


def _words(text: str) -> str:
    return cleaned(_UNMAPPED.sub("\ufffd", text)).strip()
