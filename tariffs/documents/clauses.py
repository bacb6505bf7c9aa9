"""The full text of a revision: its own clauses, and standard wording for all that has none."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..rating.parameters import Parameter, Reference, governing_clauses, parameters, split_text
from ..rating.revisions import Revision
from .notation import write
from .text import Line, blocks, line
from .wording import SETTINGS, SUPPLEMENTARY, parts_of, standard_wording

_KANJI_DIGITS = "〇一二三四五六七八九"
_NUMERAL = re.compile(rf"\d+|[{_KANJI_DIGITS}十百]+")


class PrintedClause(NamedTuple):
    key: str  # of standard wording, the path of the part that it states: adjustments.fuel
    number: str
    title: str
    lines: tuple[Line, ...]
    is_standard: bool = False

    @property
    def heading(self) -> str:
        if self.number and self.title:
            return f"{self.number}（{self.title}）"
        return self.number or self.title

    @property
    def text(self) -> str:
        return "\n".join(map(str, self.lines))

    @property
    def blocks(self) -> list[list[Line]]:
        return blocks(self.lines)


def clauses_of(content: Revision) -> list[PrintedClause]:
    table, stated = parameters(content), own_clauses(content)
    own = [
        PrintedClause(key, each.number, each.title, tuple(_lines(filled(each.text, table))))
        for key, each in sorted(content.clauses.items())
    ]
    standard = [
        standard_clause(path, part, content)
        for path, part in parts_of(content).items()
        if path not in stated
    ]
    return sorted(own + standard, key=place_of)


def own_clauses(content: Revision) -> dict[str, str]:
    """By a part's path, the key of the revision's own clause that stands for standard wording."""
    return governing_clauses(content) | {name: name for name in SETTINGS if name in content.clauses}


def standard_clause(path: str, part: Any, content: Revision) -> PrintedClause:
    return PrintedClause(path, *standard_wording(path, part, content), is_standard=True)


def place_of(clause: PrintedClause) -> tuple[int, bool, list[int]]:
    """The body, then 別表 and 別紙, then 付則; in each, by number, and the unnumbered last."""
    number = unicodedata.normalize("NFKC", clause.number)
    if number.startswith((SUPPLEMENTARY, "附則")):
        section = 2
    else:
        section = number.startswith("別") or (clause.is_standard and clause.key not in SETTINGS)
    return section, clause.is_standard or not number, [*map(_value, _NUMERAL.findall(number))]


def _value(numeral: str) -> int:
    if numeral.isdecimal():
        return int(numeral)
    total = digits = 0
    for sign in numeral:
        if sign in _KANJI_DIGITS:
            digits = digits * 10 + _KANJI_DIGITS.index(sign)
        else:
            total, digits = total + (digits or 1) * (10 if sign == "十" else 100), 0
    return total + digits


def filled(text: str, table: Mapping[str, Parameter]) -> str:
    return "".join(
        write(table[piece.name]) if isinstance(piece, Reference) else piece
        for piece in split_text(text)
    )


def _lines(text: str) -> Iterator[Line]:
    """Two spaces, or a full-width one, indent a line. `| a | b |` is a row of a table."""
    for typed in text.split("\n"):
        if body := typed.strip():
            margin = typed[: len(typed) - len(typed.lstrip())]
            is_row = body.startswith("|") and body.endswith("|") and body.count("|") > 2
            cells = [cell.strip() for cell in body[1:-1].split("|")] if is_row else [body]
            yield line(*cells, indent=len(margin) - (margin.count(" ") + 1) // 2)
