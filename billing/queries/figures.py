"""What the calculation makes of a basis, in the form in which a bill stores it."""

import logging
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import orjson

from customers.queries.pricing import Billable
from tabular.messages import message
from tariffs.rating.basis import Basis, SheetsFor, prepare
from tariffs.rating.holds import Cause, Held
from tariffs.rating.pricing import price

from .. import lines

logger = logging.getLogger(__name__)
LARGEST_TOTAL = 10**12  # so that a month of them still adds up in 64 bits
# Most bills of a month share their basis with others. This many take about 50 MB.
_REMEMBERED = 25_000


class Figures(NamedTuple):
    contract_type: str
    commodity: str
    quantity: Decimal
    lines: str
    inputs: str
    total: int
    tax: int
    tax_rate: Decimal
    late_total: int | None

    def charges_as(self, other: "Figures") -> bool:
        return (
            (self.total, self.tax, self.tax_rate, self.late_total)
            == (other.total, other.tax, other.tax_rate, other.late_total)
        ) and lines.charge_the_same(self.lines, other.lines)


def compute(basis: Basis) -> Figures:
    charge, last = price(basis), basis.parts[-1]
    if abs(charge.total) > LARGEST_TOTAL:
        reason = message("A total of {total} yen cannot be right.", total=Decimal(charge.total))
        raise Held(Cause.METERING, reason)
    return Figures(
        last.contract_type,
        last.sheet.commodity.value,
        charge.quantity,
        lines.encode(charge.lines),
        orjson.dumps(basis.to_json()).decode(),
        charge.total,
        charge.tax,
        charge.tax_rate,
        charge.late_total,
    )


_remembered = lru_cache(maxsize=_REMEMBERED)(compute)


def figures_of(billable: Billable, sheets_for: SheetsFor) -> Figures | Held:
    """Whatever goes wrong holds this one reading, and never the rest."""
    try:
        basis = prepare(billable.reading, billable.supplies, sheets_for)
        # Half hours make a basis one of a kind, which would only push the others out.
        return compute(basis) if basis.quantity is None else _remembered(basis)
    except Held as held:
        return held.with_traceback(None)
    except (
        ArithmeticError,
        AssertionError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        logger.exception("Reading %s could not be priced.", billable.reading_id)
        return Held(Cause.FAULT, message("The calculation failed: {error}", error=repr(error)))
