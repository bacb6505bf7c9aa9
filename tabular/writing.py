"""Tables that Japanese Excel opens as they are, and in which text stays text."""

import csv
import io
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice

from tabular.spelling import needs_apostrophe

_ROWS_PER_CHUNK = 1000
_TEXT_FORMAT = "@"
_COLUMN_WIDTH = 26  # room for a supply point number


def csv_chunks(header: Sequence[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """CSV with a byte-order mark and CRLF. Encode it as plain UTF-8, with line ends untouched.

    A str that a spreadsheet would take for a formula gets a leading apostrophe. An int or Decimal
    is written as a number, a date as 2023-07-05, and None as an empty cell.
    """
    yield "\ufeff" + _csv([header])
    remaining = iter(rows)
    while chunk := _csv(islice(remaining, _ROWS_PER_CHUNK)):
        yield chunk


def xlsx_template(header: Sequence[str], text_columns: Collection[str] = ()) -> bytes:
    """A workbook to fill in. Excel keeps what is typed under `text_columns` exactly as typed."""
    from openpyxl import Workbook  # slow to load, and few commands need it
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.freeze_panes = "A2"
    for number, heading in enumerate(header, 1):
        cell = sheet.cell(1, number, heading)
        cell.data_type = "s"  # openpyxl would store a leading = as a formula
        cell.font = Font(bold=True)
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = _COLUMN_WIDTH
        if heading in text_columns:
            column.number_format = _TEXT_FORMAT
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _csv(rows: Iterable[Iterable[object]]) -> str:
    output = io.StringIO()
    csv.writer(output).writerows(map(_cell, row) for row in rows)
    return output.getvalue()


def _cell(value: object) -> object:
    if type(value) is not str:
        if type(value) is Decimal:
            text = str(value)  # quicker than formatting
            return f"{value:f}" if "E" in text else text
        if value is None or isinstance(value, (int, date)):
            return value
        value = str(value)
    return "'" + value if not value[:1].isalnum() and needs_apostrophe(value) else value
