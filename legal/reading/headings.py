"""Which lines look like headings, each judged by itself and the line above."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..marks import NUMERAL, Mark, readings_of
from ..provisions import PLACEHOLDER, TITLE, UNITS, Kind
from ..text import RESERVED, Line

_N = rf"\s*(?:{NUMERAL})"
_BRANCHES = rf"(?:\s*[のノ]{_N}(?=$|[\s(（【〔<＜\[のノ]))*"
_LABELLED = re.compile(rf"第{_N}\s*([編章節款条]){_BRANCHES}")
_SCHEDULE = re.compile(rf"別\s*[表紙]\s*第?{_N}(?:[-－]{_N})?{_BRANCHES}")
_ANNEX = re.compile(
    r"[(（【〔<＜\[]?(?:[附付]\s*則|別\s*[表紙]|料\s*金\s*表)[)）】〕>＞\]]?(?:\s*[(（].*[)）])?(?:\s+[^。]*)?"
)
_BARE = re.compile(r"\d{1,4}(?:[-－‐の]\d{1,2})*(?:[.．](?!\d)|(?=[\s(（]))")
_ROMAN = re.compile(r"(?:[Ⅰ-Ⅻ]|[IVX]+(?=[\s.．]))[.．]?")
_CAPTION = re.compile(
    r"([(（])((?:[^()（）。]|[(（][^()（）]*[)）])+)([)）])|([【〔<＜\[])([^】〕>＞\]。]+)([】〕>＞\]])"
)
_CITING = re.compile(r"\s*(?:[のにをはでと、，]|および|及び|または|又は|から|第\s*\d+\s*[項号])")
_LONGEST_TITLE = 50
LONGEST_CAPTION = 150


class Heading(NamedTuple):
    at: int  # its first line
    kind: Kind
    number: str = ""
    title: str = ""
    caption: str = ""  # how the title is set, with `TITLE` in its place
    rest: str = ""  # the text that follows on the same line
    is_above: bool = False  # its caption is the line before its number

    @property
    def end(self) -> int:
        return self.at + 1 + self.is_above

    @property
    def mark(self) -> Mark | None:
        return next(iter(readings_of(self.number)), None)

    @property
    def numbers(self) -> tuple[int, ...]:
        return self.mark.numbers if self.mark else ()

    @property
    def is_labelled(self) -> bool:
        return self.number.startswith("第")


def headings_in(lines: Sequence[Line]) -> list[Heading]:
    found: list[Heading] = []
    for at, each in enumerate(lines):
        if each.is_row or not (heading := heading_of(at, each.texts[0])):
            continue
        above = lines[at - 1].texts if at else ()
        caption = _CAPTION.fullmatch(above[0]) if len(above) == 1 and _fits(above[0]) else None
        is_free = not found or found[-1].end < at
        if caption and is_free and heading.is_labelled and heading.kind == Kind.ARTICLE:
            typed = _LABELLED.match(each.texts[0])
            rest = each.texts[0][typed.end() :].strip() if typed else ""
            if not _CAPTION.fullmatch(rest) or rest[1:-1] == PLACEHOLDER:
                heading = Heading(
                    at - 1, heading.kind, heading.number, *_parts(caption), rest, True
                )
        found.append(heading)
    return _without_false_titles(found)


def heading_of(at: int, text: str) -> Heading | None:
    if match := _LABELLED.match(text):
        heading = _numbered(at, UNITS[match[1]], match)
        is_running = heading and heading.rest and heading.kind != Kind.ARTICLE
        return None if is_running else heading
    for pattern, kind in (
        (_SCHEDULE, Kind.SCHEDULE),
        (_ROMAN, Kind.CHAPTER),
        (_BARE, Kind.ARTICLE),
    ):
        if match := pattern.match(text):
            heading = _numbered(at, kind, match)
            if heading is None or (heading.rest != PLACEHOLDER and heading.rest.endswith("。")):
                return None
            return (
                heading
                if kind == Kind.SCHEDULE or heading.title or heading.rest == PLACEHOLDER
                else None
            )
    if _fits(text) and _ANNEX.fullmatch(text):
        return Heading(at, Kind.ANNEX, title=text)
    return None


def _numbered(at: int, kind: Kind, match: re.Match[str]) -> Heading | None:
    number, after = "".join(match[0].split()), match.string[match.end() :]
    rest = after.strip()
    gap = after[:1] if after[:1].isspace() else ""
    if not readings_of(number) or (not gap and _CITING.match(after)):
        return None
    caption = _CAPTION.match(rest[:LONGEST_CAPTION])
    if caption and _fits(caption[0]) and not readings_of(caption[0]):
        title, form = _parts(caption)
        text = rest[caption.end() :]
        if _CITING.match(text) or (text and readings_of(text[:3].partition(")")[0] + ")")):
            return None
        return Heading(at, kind, number, title, gap + form, text.strip())
    if _is_title(rest) and rest != PLACEHOLDER:
        return Heading(at, kind, number, rest, gap + TITLE)
    return Heading(at, kind, number, rest=rest) if gap or not rest else None


def _parts(caption: re.Match[str]) -> tuple[str, str]:
    opening, title, closing = filter(None, caption.groups())
    return title.strip(), opening + TITLE + closing


def _fits(text: str) -> bool:
    return len(text) <= LONGEST_CAPTION and not RESERVED.search(text)


def _is_title(text: str) -> bool:
    return 0 < len(text) <= _LONGEST_TITLE and "。" not in text and _fits(text)


def _without_false_titles(headings: list[Heading]) -> list[Heading]:
    """Where captions stand above, what follows a number is text, however short."""
    articles = [each for each in headings if each.kind == Kind.ARTICLE and each.is_labelled]
    if sum(each.is_above for each in articles) * 2 <= len(articles):
        return headings
    false = {each.at for each in articles if each.title and each.caption.strip() == TITLE}
    return [
        e._replace(title="", caption="", rest=e.title) if e.at in false else e for e in headings
    ]
