"""A month's bills as files, in pieces, so that memory stays flat."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from ..queries.months import bills_of
from . import moneyforward, tables
from .records import BillRow, json_lines, rows_in_batches


class Format(NamedTuple):
    write: Callable[[Iterable[list[BillRow]]], Iterator[str]]
    suffix: str
    content_type: str


_CSV = "text/csv; charset=utf-8"
FORMATS = {
    "csv": Format(tables.write, "csv", _CSV),
    "jsonl": Format(json_lines, "jsonl", "application/x-ndjson"),
    "moneyforward": Format(moneyforward.write, "moneyforward.csv", _CSV),
}


def export(month: date, format_name: str, provider_id: int | None = None) -> Iterator[str]:
    """The latest version of each bill, draft or issued."""
    return FORMATS[format_name].write(rows_in_batches(bills_of(month, provider_id)))
