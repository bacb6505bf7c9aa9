"""A bill in JSON, the same in exports and the API."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import orjson

from audit.models import Event
from foundation import bulk
from tariffs.rating.rounding import with_sen

from ..queries.causes import changed_figures, events_named
from .rows import ASCII_UNITS, BillRow

Record = dict[str, Any]

_LINES_A_PIECE = 100


def json_lines(batches: Iterable[list[BillRow]]) -> Iterator[str]:
    for rows in batches:
        for some in bulk.batches(map(orjson.dumps, records(rows, _lines_as_json)), _LINES_A_PIECE):
            yield b"\n".join([*some, b""]).decode()


@lru_cache(maxsize=10_000)
def _lines_as_json(lines: str) -> orjson.Fragment:
    return orjson.Fragment(orjson.dumps(line_records(lines)).decode())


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
    return (_record(bill, show_lines(bill.figures.lines), causes[bill.causes]) for bill in bills)


@lru_cache(maxsize=64)
def rate_text(rate: Decimal) -> str:
    return f"{with_sen(rate):f}"


def _record(bill: BillRow, lines: object, causes: list[Record]) -> Record:
    figures, owed, corrects = bill.figures, bill.owed, None
    if bill.previous_total is not None:
        corrects = {
            "number": bill.number,
            "version": bill.version - 1,
            "total": bill.previous_total,
            "difference": figures.total - bill.previous_total,
            "is_cancellation": bill.is_cancellation,
            "causes": causes,
        }
    return {
        "number": bill.public_number,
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
        "contract_type": figures.contract_type,
        "month": bill.month.isoformat()[:7],
        "from": bill.start_date.isoformat(),
        "to": bill.end_date.isoformat(),
        "quantity": f"{figures.quantity:f}",
        "unit": ASCII_UNITS[figures.commodity],
        "lines": lines,
        "total": figures.total,
        "taxable": figures.taxable,
        "tax": figures.tax,
        "tax_rate": rate_text(figures.tax_rate),
        "late_total": figures.late_total,
        "waived": bill.waived,
        "owed": owed.total,
        "owed_tax": owed.tax,
        "owed_late_total": owed.late_total,
        "flagged": bill.is_flagged,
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
