"""What a reading costs, in the form in which a calculation is stored."""

import logging
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

import orjson

from customers.queries.pricing import Billable
from tabular.messages import message
from tariffs.rating.basis import Basis
from tariffs.rating.hand_overs import share_out
from tariffs.rating.holds import Cause, Held
from tariffs.rating.pricing import CALCULATION_VERSION, price
from tariffs.rating.readings import SheetsFor, prepare
from tariffs.rating.rounding import ZERO
from tariffs.rating.supply import rows_during

from .. import lines

logger = logging.getLogger(__name__)

LARGEST_TOTAL = 10**12  # so that a month of them still adds up in 64 bits
# Most bills of a month share their basis with others. This many take about 50 MB.
_REMEMBERED = 25_000


class Figures(NamedTuple):
    """The columns of a `Calculation`."""

    method: int
    contract_type: str
    commodity: str
    quantity: Decimal
    lines: str
    inputs: str
    total: int
    taxable: int
    tax: int
    tax_rate: Decimal
    late_total: int | None
    apart: int = 0
    tax_rounding: str = "cut"
    digest: int = 0

    def __hash__(self) -> int:
        return hash(self.inputs)  # a string remembers its own

    @property
    def for_supply(self) -> int:
        """What is compared with other months, and what a waiver covers."""
        return self.total - self.apart

    def charges_as(self, other: "Figures") -> bool:
        return (
            self.total == other.total
            and self.quantity == other.quantity
            and self[7:11] == other[7:11]
            and lines.charge_the_same(self.lines, other.lines)
        )

    def signed(self) -> "Figures":
        about = f"{self.method} {self.contract_type} {self.commodity} {self.tax_rate} {self.inputs}"
        digest = blake2b(about.encode(), digest_size=8).digest()
        return Figures._make((*self[:-1], int.from_bytes(digest, signed=True)))

    def cancelled(self) -> "Figures":
        nothing = (ZERO, lines.NO_LINES, "", 0, 0, 0, self.tax_rate, None)
        return Figures(CALCULATION_VERSION, self.contract_type, self.commodity, *nothing).signed()


class Cost(NamedTuple):
    """What one customer's days of a reading cost."""

    customer_id: int
    terms_id: int
    start: date
    end: date
    figures: Figures


def compute(basis: Basis) -> Figures:
    charge, last = price(basis), basis.parts[-1]
    if abs(charge.total) > LARGEST_TOTAL:
        reason = message("A total of {total} yen cannot be right.", total=Decimal(charge.total))
        raise Held(Cause.METERING, reason)
    return Figures(
        CALCULATION_VERSION,
        last.contract_type,
        last.sheet.commodity.value,
        charge.quantity,
        lines.encode(charge.lines),
        orjson.dumps(basis.to_json()).decode(),
        charge.total,
        charge.taxable,
        charge.tax,
        charge.tax_rate,
        charge.late_total,
        charge.apart,
        last.sheet.tariff.rounding.tax,
    ).signed()


_remembered = lru_cache(maxsize=_REMEMBERED)(compute)


def _figures_of(basis: Basis) -> Figures:
    # Half hours make a basis one of a kind, which would only push the others out.
    is_unique = basis.quantity is None or basis.parts[0].measured
    return compute(basis) if is_unique else _remembered(basis)


def costs_of(billable: Billable, sheets_for: SheetsFor) -> Sequence[Cost] | Held:
    """One for each customer. Whatever goes wrong holds this one reading, and never the rest."""
    reading, supplies = billable.reading, billable.supplies
    try:
        basis = prepare(reading, supplies, sheets_for)
        if len(supplies) == 1:
            customer, terms = billable.customer_ids[0], supplies[0].terms
            return (Cost(customer, terms, reading.start, reading.end, _figures_of(basis)),)
        if len(parties := _parties(billable)) == 1:
            return (Cost(*parties[0], _figures_of(basis)),)
        shares = share_out(reading, basis, [party[2:] for party in parties])
        return [
            Cost(*party, compute(prepare(share, supplies, sheets_for)))
            for party, share in zip(parties, shares, strict=True)
        ]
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


def _parties(billable: Billable) -> list[tuple[int, int, date, date]]:
    """Each customer of the period in turn, with the terms of their last day, and their days."""
    supplies, period = billable.supplies, billable.reading[:2]
    parties: list[tuple[int, int, date, date]] = []
    for start, end, supply in rows_during(supplies, *period):
        customer = billable.customer_ids[supplies.index(supply)]
        first = parties.pop()[2] if parties and parties[-1][0] == customer else start
        parties.append((customer, supply.terms, first, end))
    return parties
