"""One row a bill, for spreadsheets."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache

from tabular.writing import csv_chunks
from tariffs.rating.charges import Category
from tariffs.rating.rounding import with_sen

from .. import lines
from .headings import headings
from .rows import ASCII_UNITS, BillRow

HEADER = (
    *("number", "version", "status", "contract", "customer", "customer_name"),
    *("provider", "provider_name", "registration_number", "terms", "contract_type"),
    *("month", "from", "to", "quantity", "unit"),
    *(each.value for each in Category),
    *("total", "tax", "tax_rate", "late_total", "previous_total"),
    *("taxable", "waived", "owed", "owed_tax", "owed_late_total", "flagged"),
)


def write(batches: Iterable[list[BillRow]], language: str) -> Iterator[str]:
    return csv_chunks(headings(HEADER, language), (_row(bill) for rows in batches for bill in rows))


def _row(bill: BillRow) -> tuple[object, ...]:
    figures, owed = bill.figures, bill.owed
    return (
        bill.public_number,
        bill.version,
        bill.status,
        bill.contract_number,
        bill.customer_code,
        bill.customer_name,
        bill.provider_code,
        bill.provider_name,
        bill.registration_number,
        bill.terms_code,
        figures.contract_type,
        bill.month.isoformat()[:7],
        bill.start_date,
        bill.end_date,
        figures.quantity,
        ASCII_UNITS[figures.commodity],
        *_sums(figures.lines),
        figures.total,
        figures.tax,
        with_sen(figures.tax_rate),
        figures.late_total,
        bill.previous_total,
        figures.taxable,
        bill.waived,
        owed.total,
        owed.tax,
        owed.late_total,
        int(bill.is_flagged),
    )


@lru_cache(maxsize=10_000)
def _sums(stored: str) -> tuple[Decimal, ...]:
    return tuple(lines.by_category(lines.decode(stored)).values())
