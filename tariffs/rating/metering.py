"""Half-hourly values, as whole watt-hours, summed by time band and season."""

from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabular.messages import message

from .contract_types import ContractType
from .holds import Cause, Held
from .months import days_from
from .rounding import WHOLE, plain, round_half_up
from .sheets import PriceSheet
from .timetable import SLOTS_A_DAY, is_day_off, season_of

MISSING = -1
_WATT_HOUR = Decimal("0.001")
# One value a half hour, in order of time, from the first day of the period to its last.
HalfHours = NDArray[np.int32]


class BandSum(NamedTuple):
    band: int
    season: str  # empty where the band's price has no seasons
    watt_hours: int


class Layout(NamedTuple):
    """Which half hours of a span go to which band."""

    groups: list[tuple[int, str]]  # band and season
    order: NDArray[np.intp]  # the half hours' positions, group after group
    starts: NDArray[np.intp]  # where each group starts in that order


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


@lru_cache(maxsize=1024)
def layout(
    sheet: PriceSheet, contract_type: str, measure: int | None, start: date, end: date
) -> Layout:
    table: ContractType = sheet.table(contract_type, measure)
    patterns: dict[tuple[str, bool], list[tuple[int, str]]] = {}
    taken: list[tuple[int, str]] = []
    for day in days_from(start, end):
        season, day_off = season_of(day, table.seasons), is_day_off(day, table.days_off)
        if (season, day_off) not in patterns:
            bands = (table.band_at(season, day_off, slot) for slot in range(SLOTS_A_DAY))
            patterns[season, day_off] = [
                (band, table.energy_bands[band].price_season(season))
                for band in bands
                if band is not None  # validation leaves no half hour without a band
            ]
        taken += patterns[season, day_off]
    groups = sorted(dict.fromkeys(taken), key=lambda group: group[0])
    numbers = np.array([groups.index(each) for each in taken])
    order = numbers.argsort(kind="stable")
    return Layout(groups, order, numbers[order].searchsorted(range(len(groups))))


def sum_by_band(half_hours: HalfHours, laid_out: Layout) -> tuple[BandSum, ...]:
    groups, order, starts = laid_out
    sums = np.add.reduceat(half_hours.take(order), starts, dtype=np.int64).tolist()
    return tuple(
        [BandSum(band, season, total) for (band, season), total in zip(groups, sums, strict=True)]
    )
