"""Readings with all that the calculation needs of the customer's side, a few queries a batch."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from django.db.models import QuerySet

from foundation.bulk import batches
from tariffs.models import ContractType
from tariffs.rating import basis, metering
from tariffs.rating.demand import EARLIER_MONTHS, Demand
from tariffs.rating.months import add_months, days_from
from tariffs.rating.sizes import read_size
from tariffs.rating.supply import Supply
from tariffs.rating.timetable import SLOTS_A_DAY

from .. import models
from .supplies import Period

_NO_VALUES = np.full(SLOTS_A_DAY, metering.MISSING, "<i4").tobytes()
_DEMAND_BATCH = 200  # contracts; each may bring a year of half hours
_Days = dict[date, bytes]


class Billable(NamedTuple):
    reading_id: int
    is_void: bool
    contract_id: int
    provider_id: int
    reading: basis.Reading
    supplies: Sequence[Supply]
    customer_ids: Sequence[int]  # one for each of `supplies`


_ABOUT = ("id", "is_void", "contract_id", "contract__provider_id")
_MEASURED = ("start_date", "end_date", "month", "quantity", "full_days", "power_factor")


def billables(readings: QuerySet[models.Reading]) -> list[Billable]:
    rows = list(readings.order_by("id").values_list(*_ABOUT, *_MEASURED))
    if not rows:
        return []
    supplies = _supplies({row[2] for row in rows})
    found = [Billable._make((*row[:4], basis.Reading(*row[4:]), *supplies[row[2]])) for row in rows]
    return _with_demands(_with_half_hours(found))


def half_hours_of(contract_id: int, start: date, end: date) -> metering.HalfHours | None:
    return _join(_interval_days([contract_id], start, end).get(contract_id, {}), start, end)


def _supplies(contract_ids: Collection[int]) -> dict[int, tuple[list[Supply], list[int]]]:
    rows = models.Supply.objects.filter(contract__among=contract_ids)
    found: dict[int, tuple[list[Supply], list[int]]] = defaultdict(lambda: ([], []))
    for row in rows.values_list("contract_id", *Period._fields):
        contract, start, end, terms, kind, size, day, options, exemption, customer = row
        supplies, customers = found[contract]
        size = read_size(size) if size else None
        supplies.append(Supply(start, end, terms, kind, size, _options(options), exemption, day))
        customers.append(customer)
    return found


@lru_cache(maxsize=1024)
def _options(codes: str) -> tuple[str, ...]:
    return tuple(sorted(codes.split()))


def _interval_days(contract_ids: Iterable[int], first: date, last: date) -> dict[int, _Days]:
    rows = models.IntervalDay.objects.filter(
        contract__among=contract_ids, date__range=(first, last)
    )
    days: dict[int, _Days] = defaultdict(dict)
    for contract, day, values in rows.values_list("contract_id", "date", "watt_hours").iterator():
        days[contract][day] = bytes(values)
    return days


def _join(days: _Days, start: date, end: date) -> metering.HalfHours | None:
    values = [days.get(day, _NO_VALUES) for day in _dates(start, end)] if days else []
    if all(each is _NO_VALUES for each in values):
        return None
    return np.frombuffer(b"".join(values), "<i4")


@lru_cache(maxsize=256)
def _dates(start: date, end: date) -> tuple[date, ...]:
    return tuple(days_from(start, end))


def _with_half_hours(found: list[Billable]) -> list[Billable]:
    first = min(each.reading.start for each in found)
    last = max(each.reading.end for each in found)
    days = _interval_days({each.contract_id for each in found}, first, last)
    for index, each in enumerate(found):
        if own := days.get(each.contract_id):
            values = _join(own, each.reading.start, each.reading.end)
            found[index] = each._replace(reading=each.reading._replace(half_hours=values))
    return found


def _with_demands(found: list[Billable]) -> list[Billable]:
    by_demand = set(
        ContractType.objects.filter(by_demand=True).values_list("revision__terms_id", "key")
    )
    wanted = [
        index
        for index, each in enumerate(found)
        for supply in each.supplies
        if (supply.terms, supply.contract_type) in by_demand and not each.is_void
    ]
    for indexes in batches(dict.fromkeys(wanted), _DEMAND_BATCH):
        history = _demands([found[index] for index in indexes])
        for index in indexes:
            each = found[index]
            demands = [one for one in history[each.contract_id] if one.end <= each.reading.end]
            found[index] = each._replace(reading=each.reading._replace(demands=demands))
    return found


def _demands(found: list[Billable]) -> dict[int, list[Demand]]:
    """Each contract's demands in order. Where a reading states none, its half hours give it."""
    # One month more than counts, which shows that the year before has no gap at its start.
    oldest = add_months(min(each.reading.month for each in found), -EARLIER_MONTHS - 1)
    rows = list(
        models.Reading.objects.filter(
            contract__among={each.contract_id for each in found},
            month__gte=oldest,
            end_date__lte=max(each.reading.end for each in found),
            is_void=False,
        )
        .order_by("end_date")
        .values_list("contract_id", "start_date", "end_date", "month", "demand")
    )
    unstated = {contract for contract, *_, demand in rows if demand is None}
    days = _interval_days(unstated, min(row[1] for row in rows), rows[-1][2]) if unstated else {}
    history: dict[int, list[Demand]] = defaultdict(list)
    for contract, start, end, month, stated in rows:
        demand = _measured_demand(days.get(contract, {}), start, end) if stated is None else stated
        history[contract].append(Demand(start, end, month, demand))
    return history


def _measured_demand(days: _Days, start: date, end: date) -> Decimal | None:
    values = _join(days, start, end)
    if values is None or not metering.is_complete(values):
        return None
    return metering.highest_demand(values)
