"""A clause as it is stored, and the house rules by which a document numbers its clauses."""

import re
from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from typing import Any, NamedTuple

from .marks import Series, series_of

START = "(start)"  # what the first clause comes after
PLACEHOLDER = "削除"  # the whole text of a clause or item that only keeps its number
TITLE = "題"  # where a style puts the title
SUPPLEMENTS = ("附則", "付則")
_CAPTION = rf"[(（【〔<＜\[]?{TITLE}[)）】〕>＞\]]?"
_STYLE = re.compile(rf"(?P<above>{_CAPTION})?\s*(?P<mark>[^\s]+?)(?P<beside>\s*{_CAPTION})?")


class Kind(StrEnum):
    PART = "part"
    CHAPTER = "chapter"
    SECTION = "section"
    SUBSECTION = "subsection"
    ARTICLE = "article"
    ANNEX = "annex"  # a heading such as 附則 or 別表, under which articles start again at 1
    SCHEDULE = "schedule"  # a 別表 that stands by itself
    NOTE = "note"  # has no number: a cover, a preamble


HEADINGS = (Kind.PART, Kind.CHAPTER, Kind.SECTION, Kind.SUBSECTION)
UNITS = {
    "編": Kind.PART,
    "章": Kind.CHAPTER,
    "節": Kind.SECTION,
    "款": Kind.SUBSECTION,
    "条": Kind.ARTICLE,
}


class Provision(NamedTuple):
    text: str = ""
    title: str = ""
    number: str = ""
    after: str = ""
    kind: str = ""  # if empty, as its number or its neighbour has it
    style: str = ""  # of an annex: that of its articles
    branch: int = 0  # how deep a 枝番 it takes

    def to_document(self) -> dict[str, Any]:
        order = ("after", "kind", "style", "branch", "number", "title", "text")
        return {name: getattr(self, name) for name in order if getattr(self, name)}


Provisions = Mapping[str, Provision]


def provisions_in(clauses: Mapping[str, Mapping[str, Any]]) -> dict[str, Provision]:
    return {key: Provision(**clause) for key, clause in clauses.items()}


def documents_of(provisions: Provisions) -> dict[str, dict[str, Any]]:
    return {key: each.to_document() for key, each in provisions.items()}


class Numbering(NamedTuple):
    """A style is a sample of the first heading: `第1条（題）`, `（題）第1条`, `1. 題`."""

    article: str = ""
    chapter: str = ""
    schedule: str = ""
    narrow_tens: bool = False
    cite: str = ""  # "number" or "caption"; if empty, a bare number takes its caption


class Style(NamedTuple):
    series: Series
    caption: str  # with `TITLE` in it
    is_above: bool


@lru_cache(maxsize=256)
def style_of(sample: str) -> Style | None:
    match = _STYLE.fullmatch(sample)
    if not match or not (series := series_of(match["mark"])):
        return None
    return Style(series, match["above"] or match["beside"] or "", bool(match["above"]))
