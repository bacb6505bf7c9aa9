"""Workbooks for people to read or fill in. Text stays text, and a figure is a number."""

import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple
from unicodedata import east_asian_width

_NARROWEST, _WIDEST = 8, 60


class Worksheet(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


def workbook(sheets: Mapping[str, Worksheet]) -> bytes:
    """It is built in memory, so it is for thousands of rows and not millions."""
    from openpyxl import Workbook  # slow to load, and few commands need it
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, (header, rows) in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, row in enumerate((header, *rows), 1):
            for place, value in enumerate(row, 1):
                _fill(sheet.cell(number, place), value)
        for column in sheet.columns:
            column[0].font = Font(bold=True)
            width = max(_width(cell.value) for cell in column) + 3
            sheet.column_dimensions[column[0].column_letter].width = min(width, _WIDEST)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _fill(cell: Any, value: object) -> None:
    cell.value = value
    if isinstance(value, str):
        cell.data_type, cell.number_format = "s", "@"  # or a leading = would be a formula
    elif isinstance(value, int):
        cell.number_format = "#,##0"
    elif isinstance(value, Decimal):
        cell.number_format = "#,##0.00####"


def _width(value: object) -> int:
    return max(_NARROWEST, sum(1 + (east_asian_width(each) in "WF") for each in str(value)))
