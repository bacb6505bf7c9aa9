"""Turning a column's cells into values, once for each distinct cell."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from tabular import limits
from tabular.columns import Column
from tabular.messages import Refused, message
from tabular.sheets import Cell, Unreadable, is_blank
from tabular.spelling import DASHES, narrow, needs_apostrophe

_LONGEST_REMEMBERED = 64
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how some systems keep Excel from damaging a code
_PRINTED_FLOAT = re.compile(r"-?(?=[0-9.]{15,22}$)[0-9]+\.[0-9]{7,}")  # as scripts write them
_EITHER_WAY = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


class DecimalMarks:
    """Whether 1,234 and 1.234 can be trusted in a file separated by semicolons.

    Such files come from settings in which the comma is the decimal mark. A number that cannot be
    read that way, such as 0.142 or 1,234,567, settles the matter for the whole file.
    """

    def __init__(self) -> None:
        self._doubtful: tuple[Column, str] | None = None
        self._settled = False

    def observe(self, column: Column, cell: str) -> None:
        text = narrow(cell)
        if _EITHER_WAY.search(text):
            self._doubtful = self._doubtful or (column, cell)
        elif "." in text or "," in text:
            self._settled = True

    def check(self) -> None:
        if self._doubtful and not self._settled:
            raise Refused(
                message(
                    "In a file separated by semicolons, the mark in “{value}” ({column}) could be "
                    "a decimal mark or a thousands separator. Save the file as .xlsx, or "
                    "separated by commas.",
                    column=self._doubtful[0].label,
                    value=self._doubtful[1].strip(),
                )
            )


class ParsedCells(dict[Cell, Any]):
    """`parsed[cell]` is the cell's value. A repeated cell costs one dictionary look-up."""

    __slots__ = ("_capacity", "_marks", "column")

    def __init__(self, column: Column, capacity: int, marks: DecimalMarks | None) -> None:
        self.column = column
        self._capacity = capacity
        self._marks = marks

    def __missing__(self, cell: Cell) -> Any:
        column = self.column
        is_short = not isinstance(cell, str) or len(cell) <= _LONGEST_REMEMBERED
        is_plain = is_short and isinstance(cell, str) and cell[:1].isalnum()
        content = cell if is_plain else _content(cell)
        if content == "" or (not column.required and content in DASHES):
            if column.required and not column.may_be_empty:
                raise Refused(message("This cell must not be empty."))
            value = None
        elif column.units is None:
            value = column.parser(content)
        else:
            if isinstance(content, str) and len(content) > 14 and _PRINTED_FLOAT.fullmatch(content):
                content = float(content)
            value = column.parser(content, column.units)
        if self._marks and (column.units is not None or isinstance(value, Decimal | int)):
            self._marks.observe(column, str(cell))
        if is_short:
            if len(self) >= self._capacity:
                self.clear()
            self[cell] = value
        return value


def parsed_cells(
    columns: Sequence[Column], capacity: int, marks: DecimalMarks | None
) -> list[ParsedCells]:
    """One for each column. A day's half hours share theirs, unless a doubt must name its column."""
    parsed = [ParsedCells(column, capacity, marks) for column in columns]
    day = [at for at, column in enumerate(columns) if column.is_half_hour and not marks]
    if day:
        shared = ParsedCells(columns[day[0]], capacity * len(day), None)
        return [shared if at in day else own for at, own in enumerate(parsed)]
    return parsed


def _content(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        if isinstance(cell, Unreadable):
            raise Refused(cell.cause)
        return cell
    if len(cell) > limits.CELL_CHARACTERS:
        raise limits.cell_too_long()
    if match := _TEXT_FORMULA.fullmatch(cell):
        cell = match[1]
    elif cell.startswith("'") and needs_apostrophe(cell[1:]):
        cell = cell[1:]  # as an export wrote it
    return "" if is_blank(cell) else cell
