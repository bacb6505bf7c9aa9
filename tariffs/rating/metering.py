"""Half-hourly values, as whole watt-hours."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Protocol

from tabular.messages import message

from .arrays import HalfHours as HalfHours
from .arrays import np
from .holds import Cause, Held
from .rounding import WHOLE, plain, round_half_up
from .timetable import SLOTS_A_DAY

MISSING = -1
_WATT_HOUR = Decimal("0.001")


class SpotPrices(Protocol):
    def __call__(self, area: str, first: date, last: date) -> HalfHours:
        """JEPX's sen per kWh for each half hour of those days, or `MISSING`."""


def kilowatt_hours(watt_hours: int) -> Decimal:
    return watt_hours * _WATT_HOUR


def whole_kilowatt_hours(watt_hours: int) -> int:
    """Rounded, with halves up."""
    return (watt_hours + 500) // 1000


def is_complete(half_hours: HalfHours | None) -> bool:
    # `argmin` takes a third of the time of `min` on arrays this short.
    return half_hours is not None and half_hours.item(half_hours.argmin()) > MISSING


def require_complete(half_hours: HalfHours | None, start: date) -> HalfHours:
    if half_hours is None:
        raise Held(Cause.METERING, message("The period has no half-hourly values."))
    if not is_complete(half_hours):
        gaps = np.flatnonzero(half_hours <= MISSING)
        day, slot = divmod(int(gaps[0]), SLOTS_A_DAY)
        reason = message(
            "{count} half-hourly values are missing, the first on {day} in slot {slot}.",
            count=len(gaps),
            day=start + timedelta(days=day),
            slot=slot + 1,
        )
        raise Held(Cause.METERING, reason)
    return half_hours


def require_agreement(stated: Decimal, watt_hours: list[int]) -> None:
    """A meter's whole-kWh register may be up to 1 kWh off, as may each rounded band."""
    measured = kilowatt_hours(sum(watt_hours))
    if abs(stated - measured) >= 1 and stated != sum(map(whole_kilowatt_hours, watt_hours)):
        reason = message(
            "The reading states {stated} kWh, but its half hours add up to {measured} kWh.",
            stated=stated,
            measured=plain(measured),
        )
        raise Held(Cause.METERING, reason)


def highest_demand(half_hours: HalfHours) -> Decimal:
    """In whole kW: the mean power of the busiest half hour."""
    return round_half_up(kilowatt_hours(int(half_hours.max())) * 2, WHOLE)
