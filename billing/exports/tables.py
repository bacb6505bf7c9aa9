"""One row a bill, for spreadsheets."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache

from tabular.writing import csv_chunks
from tariffs.rating.rounding import ZERO, with_sen

from .. import lines
from .rows import UNITS, BillRow

# Each kind of line is added into one column; any kind that is not here, into `adjustments`.
_COLUMN_OF = {
    **dict.fromkeys(("basic", "flow_basic", "block", "minimum"), "basic"),
    **dict.fromkeys(("discount", "tier_discount"), "discounts"),
    **dict.fromkeys(("levy", "levy_exemption"), "levy"),
    "energy": "energy",
    "subsidy": "subsidy",
    "per_bill": "per_bill",
    "rounding": "rounding",
    "tax": "added_tax",
}
_SUMS = (
    "basic",
    "energy",
    "adjustments",
    "subsidy",
    "discounts",
    "per_bill",
    "rounding",
    "added_tax",
    "levy",
)
HEADER = (
    *("number", "version", "status", "contract", "customer", "customer_name"),
    *("provider", "provider_name", "registration_number", "terms", "contract_type"),
    *("month", "from", "to", "quantity", "unit"),
    *_SUMS,
    *("total", "tax", "tax_rate", "late_total", "previous_total"),
    *("taxable", "waived", "owed", "owed_tax", "owed_late_total", "flagged"),
)


def write(batches: Iterable[list[BillRow]]) -> Iterator[str]:
    return csv_chunks(HEADER, (_row(bill) for rows in batches for bill in rows))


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
        UNITS[figures.commodity],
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
    sums = dict.fromkeys(_SUMS, ZERO)
    for line in lines.decode(stored):
        sums[_COLUMN_OF.get(line.kind, "adjustments")] += Decimal(line.amount)
    return tuple(sums.values())
