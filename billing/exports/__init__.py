"""A month's bills as files, in pieces, so that memory stays flat."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from tabular.messages import Message

from ..queries.months import bills_of
from . import moneyforward, records, tables
from .rows import BillRow, rows_in_batches

Warn = Callable[[Message], None]


class Format(NamedTuple):
    write: Callable[[Iterable[list[BillRow]], Warn], Iterator[str]]
    suffix: str
    content_type: str


_CSV = "text/csv; charset=utf-8"
FORMATS = {
    "csv": Format(lambda rows, _: tables.write(rows), "csv", _CSV),
    "jsonl": Format(lambda rows, _: records.json_lines(rows), "jsonl", "application/x-ndjson"),
    "moneyforward": Format(moneyforward.write, "moneyforward.csv", _CSV),
}


def export(
    month: date,
    format_name: str,
    provider_id: int | None = None,
    *,
    issued_only: bool = False,
    warn: Warn = lambda _: None,
) -> Iterator[str]:
    """The latest version of each bill, draft or issued; or the latest issued one."""
    rows = rows_in_batches(bills_of(month, provider_id), issued_only=issued_only)
    return FORMATS[format_name].write(rows, warn)
