"""Contract power by demand (実量制)."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import message

from .holds import Cause, Held
from .months import ONE_DAY, add_months, month_of, months_from
from .rounding import WHOLE, ZERO, round_half_up

EARLIER_MONTHS = 11
# Between a bill and the oldest reading that it needs: one more shows that the year has no gap.
MONTHS_REACHED = EARLIER_MONTHS + 1


class Demand(NamedTuple):
    start: date
    end: date
    month: date
    kilowatts: Decimal | None


def contract_power(
    readings: Sequence[Demand], supplied_since: date, history: Mapping[date, Decimal] = {}
) -> Decimal:
    """The highest demand of the last of `readings` and the eleven months before it.

    `history` has the months that another retailer, or another system, billed.
    """
    highest, unread = _from_readings(readings, supplied_since)
    if unread and not history.keys() >= {
        unread[1][-1],
        *(m for m in unread[1] if m > supplied_since),
    }:
        reason = message(
            "Contract power needs the demand of the period that ends on {end}.", end=unread[0]
        )
        raise Held(Cause.METERING, reason)
    earlier = (history[month] for month in _earlier_months(readings) if month in history)
    return max(highest, round_half_up(max(earlier, default=ZERO), WHOLE))


def lacks_history(
    readings: Sequence[Demand], supplied_since: date, history: Mapping[date, Decimal]
) -> bool:
    """Whether a month before supply began is unknown. A demand of 0 says that the site was new."""
    began = max((month for month, kilowatts in history.items() if not kilowatts), default=date.min)
    known = {*history, *(each.month for each in readings)}
    before = (month for month in _earlier_months(readings) if month <= month_of(supplied_since))
    return any(month > began and month not in known for month in before)


def _earlier_months(readings: Sequence[Demand]) -> list[date]:
    month = readings[-1].month
    return list(months_from(add_months(month, -EARLIER_MONTHS), add_months(month, -1)))


def _from_readings(
    readings: Sequence[Demand], supplied_since: date
) -> tuple[Decimal, tuple[date, list[date]] | None]:
    """The highest, and where they break off too soon: the last day unread, and the months left."""
    if not readings:
        raise Held(Cause.METERING, message("The reading has no demand."))
    months = _earlier_months(readings)
    highest, covered_from, reached = ZERO, readings[-1].end + ONE_DAY, readings[-1].month
    for demand in reversed(readings):
        if demand.end + ONE_DAY != covered_from:
            break
        if demand.month < months[0] or demand.end < supplied_since:
            return highest, None
        if demand.kilowatts is None:
            reason = message("The reading from {start} has no demand.", start=demand.start)
            raise Held(Cause.METERING, reason)
        highest = max(highest, round_half_up(demand.kilowatts, WHOLE))
        covered_from, reached = demand.start, demand.month
    if covered_from > supplied_since and reached > months[0]:
        left = [month for month in months if month < reached]
        return highest, (covered_from - ONE_DAY, left)
    return highest, None
