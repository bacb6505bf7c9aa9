"""CSV that Japanese Excel opens as it is, and in which text stays text."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice

from tabular.spelling import needs_apostrophe

_ROWS_PER_CHUNK = 1000


def csv_chunks(header: Sequence[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """CSV with a byte-order mark and CRLF. Encode it as plain UTF-8, with line ends untouched.

    A str that a spreadsheet would take for a formula gets a leading apostrophe. An int or Decimal
    is written as a number, a date as 2023-07-05, and None as an empty cell.
    """
    yield "\ufeff" + _csv([header])
    remaining = iter(rows)
    while chunk := _csv(islice(remaining, _ROWS_PER_CHUNK)):
        yield chunk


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
