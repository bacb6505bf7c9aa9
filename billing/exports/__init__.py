"""A month's bills as files, in pieces, so that memory stays flat."""

from collections.abc import Callable, Iterator
from datetime import date

from tabular.messages import Message

from ..queries.months import bills_of
from . import moneyforward, records, tables
from .rows import rows_in_batches

Warn = Callable[[Message], None]


FORMATS = {"csv": "csv", "jsonl": "jsonl", "moneyforward": "moneyforward.csv"}  # and suffixes


def export(
    month: date,
    format_name: str,
    provider_id: int | None = None,
    *,
    issued_only: bool = False,
    headings: str = "en",
    warn: Warn = lambda _: None,
) -> Iterator[str]:
    """The latest version of each bill, draft or issued; or the latest issued one."""
    rows = rows_in_batches(bills_of(month, provider_id), issued_only=issued_only)
    if format_name == "moneyforward":
        return moneyforward.write(rows, warn)
    return records.json_lines(rows) if format_name == "jsonl" else tables.write(rows, headings)
