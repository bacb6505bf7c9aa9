"""A PDF that holds text, in one column and written across the page."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

import pdfplumber
from pdfplumber.page import Page
from pdfplumber.table import Table
from pdfplumber.utils.text import chars_to_textmap

from tabular import limits
from tabular.messages import Refused, message

from ..marks import plainly
from ..text import AS_ABOVE, AS_LEFT, Line
from .source import (
    PAGE_NUMBER,
    RUNNING_HEAD,
    Source,
    check_legible,
    check_length,
    cleaned,
    locked,
    table_lines,
)
from .wrapping import Printed, joined, rejoined

_PAGE_NUMBER = re.compile(
    r"[-―‐—(]?(?:[pP]\.?)?(?:\d{1,3}(?:/\d{1,3})?|[ivx]+)(?:ページ|頁)?[-―‐—)]?"
)
_UNMAPPED = re.compile(r"\(cid:\d+\)")
# Typesetters put a thin gap between Japanese and figures, which reads as a space.
_GAP = re.compile(r"(?<=[ぁ-ヺ一-鿿、。，]) (?=\d)|(?<=\d) (?=[ぁ-ヺ一-鿿])")
_OPENING = re.compile(r"(?:別表第? ?)?[\d\-の ]{0,8}\d |第[\d ]+[編章節款条](?:の[\d ]*\d)* ?")
_MARGIN = 0.12  # of the page's height
_FIRST_PAGES = 5  # enough to tell a scan, or garbled text


class _Strip(NamedTuple):
    """A line of text, or a whole table."""

    top: float
    bottom: float
    text: str = ""
    left: float = 0
    right: float = 0
    size: float = 0
    in_margin: bool = False
    rows: tuple[Line, ...] = ()


def read_pdf(data: bytes) -> Source:
    source = Source()
    try:
        with pdfplumber.open(io.BytesIO(data)) as file:
            pages = _pages(file.pages, source)
    except Refused:
        raise
    except Exception as error:  # a damaged file raises whatever the parser trips over
        if re.search("Password|Encryption", repr(error)):
            raise locked() from None
        raise Refused(message("The file is damaged or is not a PDF.")) from None
    pages = _without_furniture(pages, source)
    source.lines = _paragraphs(pages)
    return source


def _pages(pages: list[Page], source: Source) -> list[list[_Strip]]:
    if len(pages) > limits.DOCUMENT_PAGES:
        raise Refused(message("The PDF has more than {limit} pages.", limit=limits.DOCUMENT_PAGES))
    found, text = [], ""
    for number, page in enumerate(pages, 1):
        words = _UNMAPPED.sub("\ufffd", "".join(each["text"] for each in page.chars))
        check_length(len(text := text + words))
        if page.images:
            source.note(message("Page {page} has a picture, which is left out.", page=number))
        if "\ufffd" in words:
            source.note(message("Page {page} has characters that cannot be read.", page=number))
        if number == min(_FIRST_PAGES, len(pages)):
            _check_first_pages(text, pages[:number])
        found.append(sorted(_strips(page), key=lambda strip: strip.top))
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


def _strips(page: Page) -> Iterator[_Strip]:
    seen: set[tuple[str, int, int]] = set()
    chars = []
    for each in page.chars:  # bold type may be the same character, struck twice
        place = each["text"], round(each["x0"]), round(each["top"])
        if not any((place[0], place[1] + step, place[2]) in seen for step in (-1, 0, 1)):
            chars.append(each)
        seen.add(place)
    for table in sorted(page.find_tables(), key=lambda each: each.bbox[2] - each.bbox[0]):
        if len(table.columns) > 1:
            rows, chars = _rows(table, chars)
            yield _Strip(table.bbox[1], table.bbox[3], rows=tuple(table_lines(rows)))
    for each in _text_lines(chars):
        top, bottom = each["top"], each["bottom"]
        size = median(char["size"] for char in each["chars"])
        in_margin = not _MARGIN < (top + bottom) / 2 / page.height < 1 - _MARGIN
        yield _Strip(top, bottom, _tidied(each["text"]), each["x0"], each["x1"], size, in_margin)


def _text_lines(chars: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return chars_to_textmap(chars, y_tolerance=4).extract_text_lines() if chars else []


def _rows(
    table: Table, chars: list[dict[str, Any]]
) -> tuple[list[list[str]], list[dict[str, Any]]]:
    """With them come the characters that are in no cell."""
    lefts = sorted({cell[0] for cell in table.cells})
    tops = sorted({cell[1] for cell in table.cells})
    rows = [[""] * len(lefts) for _ in tops]
    for left, top, right, bottom in table.cells:
        inside: list[dict[str, Any]] = []
        outside: list[dict[str, Any]] = []
        for each in chars:
            x, y = (each["x0"] + each["x1"]) / 2, (each["top"] + each["bottom"]) / 2
            (inside if left <= x < right and top <= y < bottom else outside).append(each)
        chars = outside
        words = joined(_tidied(each["text"]) for each in _text_lines(inside))
        for row, y in zip(rows, tops, strict=True):
            for column, x in enumerate(lefts):
                if (
                    left <= x < right
                    and top <= y < bottom
                    and not row[column].strip(AS_LEFT + AS_ABOVE)
                ):
                    row[column] = AS_ABOVE if y > top else AS_LEFT if x > left else words
    return rows, chars


def _tidied(text: str) -> str:
    text = cleaned(_UNMAPPED.sub("\ufffd", text)).strip()
    opening = match[0] if (match := _OPENING.match(text)) else ""
    spaced = " " * opening.endswith(" ")
    return opening.replace(" ", "") + spaced + _GAP.sub("", text[len(opening) :])


def _without_furniture(pages: list[list[_Strip]], source: Source) -> list[list[_Strip]]:
    """A running head stands in the margin of most pages, at the same height."""

    def likeness(strip: _Strip) -> tuple[str, int]:
        return re.sub(r"\d+$|\d+/\d+|-\d+-", "", plainly(strip.text)), round(strip.top / 4)

    def edges(page: list[_Strip]) -> list[_Strip]:
        return [each for each in (*page[:2], *page[2:][-2:]) if each.in_margin]

    counts = Counter(likeness(each) for page in pages for each in edges(page))
    kept = []
    for page in pages:
        gone = []
        for each in edges(page):
            is_number = each in (page[0], page[-1]) and _PAGE_NUMBER.fullmatch(plainly(each.text))
            if is_number or counts[likeness(each)] > max(1, len(pages) // 2):
                source.leave_out(PAGE_NUMBER if is_number else RUNNING_HEAD, each.text)
                gone.append(each)
        kept.append([each for each in page if each not in gone])
    return kept


def _paragraphs(pages: list[list[_Strip]]) -> list[Line]:
    texts = [each for page in pages for each in page if each.text]
    if not texts:
        return [row for page in pages for each in page for row in each.rows]
    size = median(each.size for each in texts) or 1
    left = sorted(each.left for each in texts)[len(texts) // 20]
    right = sorted(each.right for each in texts)[-1 - len(texts) // 20]
    parts: list[Printed | Line] = []
    for page in pages:
        for above, each in zip([None, *page], page, strict=False):
            parts += each.rows
            if each.text:
                is_apart = above is not None and each.top - above.bottom > 1.5 * size
                ends = (each.left - left) / size, (each.right - left) / size
                parts.append(Printed(each.text, *ends, is_apart))
    # With no line that ends in mid-sentence, the longest need not be at the page's edge.
    return list(rejoined(parts, max((right - left) / size, 25)))
