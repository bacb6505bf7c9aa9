"""Rows below the header that are not plain data: totals, remarks and shifted cells."""

import re
from collections.abc import Sequence
from itertools import pairwise

from tabular.headers import Header
from tabular.numbers import is_unit
from tabular.sheets import Cell, Unreadable, is_blank
from tabular.spelling import DASHES, fold

TOTAL_LABELS = frozenset(("合計", "総計", "小計", "総合計", "計", "Total", "total", "TOTAL"))

_TOTAL = re.compile(
    r"[【\[<(]?(?:.{0,20}(?:合計|総計|小計)(?:金額|額|値)?|計|(?:grand|sub)?totals?|sum)[】\]>)]?"
    r":?(?:\(.{0,20}\)|[\d,]+件)?"
)
_FIGURE = re.compile(r"[-−―ー*]+|[-−▲△¥\\]?[\d.,]+(?:e[-+]?\d+)?(?:\D{0,5}|m3)")
_REMARK = re.compile(r"※|#|\(?注[\d:)]|(?:出典|出所|備考|source|notes?):|以上。?$")
_BEFORE_SEPARATOR = re.compile(r"[-−▲△¥\\]?\d{1,3}")
_AFTER_SEPARATOR = re.compile(r"\d{3}(?:\.\d+)?(?:\D.*)?")


def _filled(cells: Sequence[Cell]) -> list[str]:
    return [
        "-" if isinstance(cell, Unreadable) else fold(str(cell)[:100])
        for cell in cells
        if not is_blank(cell)
    ]


def looks_like_total(cells: Sequence[Cell]) -> bool:
    """A label such as 合計 with nothing but figures beside it."""
    filled = _filled(cells)
    others = [text for text in filled if not _TOTAL.fullmatch(text)]
    return len(filled) == len(others) + 1 and all(map(_FIGURE.fullmatch, others))


def looks_like_remark(cells: Sequence[Cell]) -> bool:
    first, *rest = _filled(cells)
    return not rest and bool(_REMARK.match(first))


def repeats_header(cells: Sequence[Cell], header: Header) -> bool:
    """The header again, in either language, as where two files were joined; or a row of units."""
    names = units = True
    has_unit = False
    for index, position in header.positions.items():
        cell = cells[position] if position < len(cells) else ""
        found = header.labels.find(cell)
        remarks = ("", (header.labels.find(header.cells[position]) or (0, ""))[1])
        allowed = header.labels.layout[index].units or ()
        names &= bool(
            found and found[0] == index and (found[1] in remarks or is_unit(found[1], allowed))
        )
        if not (is_blank(cell) or cell in DASHES):
            has_unit = True
            units &= is_unit(fold(str(cell)).strip("()[]"), allowed)
    return names or (has_unit and units)


def has_split_number(cells: Sequence[Cell]) -> bool:
    """Whether two neighbours could be the halves of an unquoted 1,234."""
    return any(
        _BEFORE_SEPARATOR.fullmatch(before) and _AFTER_SEPARATOR.fullmatch(after)
        for before, after in pairwise(fold(str(cell)) for cell in cells)
    )
