"""Workbooks for people to read or fill in. Text stays text, and a figure is a number."""

import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple
from unicodedata import east_asian_width

_NARROWEST, _WIDEST = 8, 60
_TEMPLATE_WIDTH = 26  # room for a supply point number
_TEXT_FORMAT = "@"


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


def xlsx_template(header: Sequence[str], text_columns: Collection[str] = ()) -> bytes:
    """A workbook to fill in. Excel keeps what is typed under `text_columns` exactly as typed."""
    from openpyxl import Workbook  # slow to load, and few commands need it
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.freeze_panes = "A2"
    for number, heading in enumerate(header, 1):
        cell = sheet.cell(1, number, heading)
        cell.data_type = "s"  # openpyxl would store a leading = as a formula
        cell.font = Font(bold=True)
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = _TEMPLATE_WIDTH
        if heading in text_columns:
            column.number_format = _TEXT_FORMAT
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _fill(cell: Any, value: object) -> None:
    cell.value = value
    if isinstance(value, str):
        cell.data_type, cell.number_format = "s", _TEXT_FORMAT  # or a leading = would be a formula
    elif isinstance(value, int):
        cell.number_format = "#,##0"
    elif isinstance(value, Decimal):
        cell.number_format = "#,##0.00####"


def _width(value: object) -> int:
    return max(_NARROWEST, sum(1 + (east_asian_width(each) in "WF") for each in str(value)))
