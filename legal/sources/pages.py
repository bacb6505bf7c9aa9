"""From what stands on printed pages to paragraphs."""

import re
from collections import Counter
from statistics import median
from typing import NamedTuple

from ..marks import plainly
from ..text import Line, line
from .source import PAGE_NUMBER, RUNNING_HEAD, Source
from .wrapping import Printed, joined, rejoined

_PAGE_NUMBER = re.compile(
    r"[-―‐—(]?(?:[pP]\.?)?(?:\d{1,3}(?:/\d{1,3})?|[ivx]+)(?:ページ|頁)?[-―‐—)]?"
)
# Typesetters put a thin gap between Japanese and figures, which reads as a space.
_GAP = re.compile(r"(?<=[ぁ-ヺ一-鿿、。，]) (?=\d)|(?<=\d) (?=[ぁ-ヺ一-鿿])")
_OPENING = re.compile(r"(?:別表第? ?)?[\d\-の ]{0,8}\d |第[\d ]+[編章節款条](?:の[\d ]*\d)* ?")
_NUMBERED = re.compile(r"(?:別[表紙]第?|[附付]則|第\d+条の)\d+")


class Strip(NamedTuple):
    """A line of text, or a whole table."""

    top: float
    bottom: float
    text: str = ""
    left: float = 0
    right: float = 0
    size: float = 0
    in_margin: bool = False
    rows: tuple[Line, ...] = ()


def paragraphs_on(pages: list[list[Strip]], source: Source) -> list[Line]:
    tidy = [
        [each._replace(text=_tidied(each.text), rows=tuple(map(_row, each.rows))) for each in page]
        for page in pages
    ]
    return _paragraphs(_without_furniture(tidy, source))


def _row(row: Line) -> Line:
    return line(*(joined(map(_tidied, cell.split("\n"))) for cell in row.texts))


def _tidied(text: str) -> str:
    opening = match[0] if (match := _OPENING.match(text)) else ""
    spaced = " " * opening.endswith(" ")
    return opening.replace(" ", "") + spaced + _GAP.sub("", text[len(opening) :])


def _without_furniture(pages: list[list[Strip]], source: Source) -> list[list[Strip]]:
    """A running head stands in the margin of most pages, at the same height."""

    def likeness(strip: Strip) -> tuple[str, int]:
        text = plainly(strip.text)
        if not _NUMBERED.fullmatch(text):  # 別表1, 別表2 and 別表3 may each start a page
            text = re.sub(r"\d+$|\d+/\d+|-\d+-", "", text)
        return text, round(strip.top / 4)

    def edges(page: list[Strip]) -> list[Strip]:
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


def _paragraphs(pages: list[list[Strip]]) -> list[Line]:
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
