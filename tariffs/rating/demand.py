"""Contract power by demand (実量制)."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import message

from .holds import Cause, Held
from .months import ONE_DAY, add_months
from .rounding import WHOLE, ZERO, round_half_up

EARLIER_MONTHS = 11


class Demand(NamedTuple):
    start: date
    end: date
    month: date
    kilowatts: Decimal | None


def contract_power(history: Sequence[Demand], supplied_since: date) -> Decimal:
    """The highest demand of the last reading in `history` and the eleven months before it."""
    if not history:
        raise Held(Cause.METERING, message("The reading has no demand."))
    oldest_month = add_months(history[-1].month, -EARLIER_MONTHS)
    highest, covered_from, reached = ZERO, history[-1].end + ONE_DAY, history[-1].month
    for demand in reversed(history):
        if demand.month < oldest_month or demand.end < supplied_since:
            if demand.end + ONE_DAY == covered_from:
                return highest
            break
        if demand.end + ONE_DAY != covered_from:
            break
        if demand.kilowatts is None:
            reason = message("The reading from {start} has no demand.", start=demand.start)
            raise Held(Cause.METERING, reason)
        highest = max(highest, round_half_up(demand.kilowatts, WHOLE))
        covered_from, reached = demand.start, demand.month
    if covered_from > supplied_since and reached > oldest_month:
        reason = message(
            "Contract power needs the demand of the period that ends on {end}.",
            end=covered_from - ONE_DAY,
        )
        raise Held(Cause.METERING, reason)
    return highest
