"""A bill in JSON, the same in exports and the API."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import orjson
from django.conf import settings
from django.db.models import Min

from audit.models import Event
from foundation import bulk
from foundation.garbage import collected_afterwards
from tariffs.rating.rounding import with_sen

from ..models.bills import BillQuerySet
from ..queries.causes import changed_figures, events_named

# A `Bill`, or a named tuple of these columns, which is much quicker to make.
BillRow = Any
Record = dict[str, Any]
_COLUMNS = (
    "reading_id",
    "number",
    "version",
    "status",
    "is_cancellation",
    "issued_at",
    "month",
    "contract_number",
    "supply_point",
    "customer_code",
    "customer_name",
    "provider_code",
    "provider_name",
    "registration_number",
    "terms_code",
    "contract_type",
    "commodity",
    "start_date",
    "end_date",
    "quantity",
    "lines",
    "total",
    "tax",
    "tax_rate",
    "late_total",
    "previous_total",
    "causes",
    "flags",
    "released_by",
)
_LINES_A_PIECE = 100
UNITS = {"electricity": "kWh", "gas": "m3"}


def rows_in_batches(bills: BillQuerySet) -> Iterator[list[BillRow]]:
    """The latest versions among `bills`, in order of reading. No cursor stays open meanwhile."""
    after = 0
    while first := bills.filter(reading_id__gt=after).aggregate(first=Min("reading_id"))["first"]:
        after = first + settings.CHUNK_SIZE - 1
        near = bills.filter(reading__id__range=(first, after)).current()
        with collected_afterwards():
            rows = list(near.order_by("reading_id").values_list(*_COLUMNS, named=True))
        yield rows


def json_lines(batches: Iterable[list[BillRow]]) -> Iterator[str]:
    for rows in batches:
        for some in bulk.batches(map(orjson.dumps, records(rows, _lines_as_json)), _LINES_A_PIECE):
            yield b"\n".join([*some, b""]).decode()


@lru_cache(maxsize=10_000)
def _lines_as_json(lines: str) -> orjson.Fragment:
    return orjson.Fragment(orjson.dumps(line_records(lines)).decode())


def public_number(bill: BillRow) -> str | None:
    return None if bill.status == "draft" and bill.version == 1 else str(bill.number)


def line_records(lines: str) -> list[Record]:
    return [
        {
            "kind": kind,
            "label": label,
            "quantity": quantity,
            "unit_price": unit_price,
            "amount": amount,
            "clause": clause,
        }
        for kind, label, quantity, unit_price, amount, clause in orjson.loads(lines)
    ]


def records(
    bills: Sequence[BillRow], show_lines: Callable[[str], object] = line_records
) -> Iterator[Record]:
    events = events_named({bill.causes for bill in bills})
    causes = {text: [_cause(event) for event in each] for text, each in events.items()}
    return (_record(bill, show_lines(bill.lines), causes[bill.causes]) for bill in bills)


@lru_cache(maxsize=64)
def rate_text(rate: Decimal) -> str:
    return f"{with_sen(rate):f}"


def _record(bill: BillRow, lines: object, causes: list[Record]) -> Record:
    corrects = None
    if bill.previous_total is not None:
        corrects = {
            "number": bill.number,
            "version": bill.version - 1,
            "total": bill.previous_total,
            "difference": bill.total - bill.previous_total,
            "is_cancellation": bill.is_cancellation,
            "causes": causes,
        }
    return {
        "number": public_number(bill),
        "version": bill.version,
        "status": bill.status,
        "reading": bill.reading_id,
        "contract": bill.contract_number,
        "supply_point": bill.supply_point,
        "customer": bill.customer_code,
        "customer_name": bill.customer_name,
        "provider": bill.provider_code,
        "provider_name": bill.provider_name,
        "registration_number": bill.registration_number or None,
        "terms": bill.terms_code,
        "contract_type": bill.contract_type,
        "month": bill.month.isoformat()[:7],
        "from": bill.start_date.isoformat(),
        "to": bill.end_date.isoformat(),
        "quantity": f"{bill.quantity:f}",
        "unit": UNITS[bill.commodity],
        "lines": lines,
        "total": bill.total,
        "tax": bill.tax,
        "tax_rate": rate_text(bill.tax_rate),
        "late_total": bill.late_total,
        "flagged": bool(bill.flags and not bill.released_by),
        "issued_at": bill.issued_at and bill.issued_at.isoformat(),
        "corrects": corrects,
    }


def _cause(event: Event) -> Record:
    return {
        "at": event.at.isoformat(),
        "actor": event.actor,
        "action": event.action,
        "label": event.label,
        "changes": [
            {name: change[name] for name in ("field", "old", "new")}
            for change in changed_figures(event)
        ],
        "reason": event.reason,
    }
