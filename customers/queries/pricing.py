"""Readings with all that the calculation needs of the customer's side, a few queries a batch."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

from django.db.models import QuerySet

from foundation.bulk import batches
from tariffs.queries.plans import published_plans
from tariffs.queries.prices import spot_price_reader
from tariffs.rating import metering
from tariffs.rating.arrays import np
from tariffs.rating.basis import OneOff
from tariffs.rating.charges import Input
from tariffs.rating.demand import MONTHS_REACHED, Demand
from tariffs.rating.months import add_months, days_from
from tariffs.rating.readings import DatedValue, Reading
from tariffs.rating.revisions import Tariff
from tariffs.rating.rounding import plain
from tariffs.rating.sizes import read_size
from tariffs.rating.supply import Supply
from tariffs.rating.timetable import SLOTS_A_DAY

from .. import meters, models
from .readings import to_be_billed
from .supplies import Period

_NO_VALUES = metering.MISSING.to_bytes(4, "little", signed=True) * SLOTS_A_DAY
_DEMAND_BATCH = 200  # contracts; each may bring a year of half hours
_Days = dict[date, bytes]
_Inputs = dict[int, dict[str, Any]]  # by the key of a reading: more of its fields
_Supplies = tuple[tuple[Supply, ...], tuple[int, ...]]  # a contract's, and each one's customer
_NO_SUPPLIES: _Supplies = ((), ())


class Billable(NamedTuple):
    reading_id: int
    is_void: bool
    contract_id: int
    provider_id: int
    reading: Reading
    supplies: Sequence[Supply]
    customer_ids: Sequence[int]  # one for each of `supplies`


_ABOUT = ("id", "is_void", "contract_id", "contract__provider_id", "meters")
_MEASURED = (
    *("start_date", "end_date", "month", "quantity"),
    *("full_days", "power_factor", "exported", "is_delayed"),
)
_DEMANDS = Input.DEMAND | Input.PAST_DEMAND


def billables(readings: QuerySet[models.Reading], trial: Tariff | None = None) -> list[Billable]:
    """With what the published tariffs need, and what a `trial` does."""
    rows = list(readings.order_by("id").values_list(*_ABOUT, *_MEASURED))
    if not rows:
        return []
    keys, voids, contracts, providers, metered, *measured = zip(*rows, strict=True)
    contract_ids, (starts, ends, months) = set(contracts), measured[:3]
    supplies = supplies_of(contract_ids)
    found = [
        Billable(pk, is_void, contract, provider, reading, *supplies[contract])
        for pk, is_void, contract, provider, reading in zip(
            keys, voids, contracts, providers, map(Reading, *measured), strict=True
        )
    ]
    inputs: _Inputs = defaultdict(dict)
    for pk, stated in compress(zip(keys, metered, strict=True), metered):
        if registers := meters.by_band(stated):
            inputs[pk]["registers"] = registers
    _add_half_hours(inputs, found, _interval_days(contract_ids, min(starts), max(ends)))
    _add_values(inputs, found, contract_ids)
    _add_one_offs(inputs, contract_ids, set(months))
    plans = published_plans()
    if trial:
        terms = {each.terms for own, _ in supplies.values() for each in own}
        plans = plans.with_trial(trial, terms)
    asking = _on(found, plans.needing(_DEMANDS | Input.SPOT_PRICES))
    for batch in batches(_on(asking, plans.needing(_DEMANDS)), _DEMAND_BATCH):
        _add_demands(inputs, batch)
    spot_prices = spot_price_reader()
    for each in _on(asking, plans.needing(Input.SPOT_PRICES)):
        inputs[each.reading_id]["spot_prices"] = spot_prices
    for index in (index for index, pk in enumerate(keys) if pk in inputs):
        each = found[index]
        found[index] = each._replace(reading=each.reading._replace(**inputs[each.reading_id]))
    return found


def one_offs_of(
    contract_ids: Collection[int], months: Collection[date]
) -> dict[tuple[int, date], tuple[OneOff, ...]]:
    """By contract and month. One of 0 yen has been withdrawn."""
    found: dict[tuple[int, date], tuple[OneOff, ...]] = defaultdict(tuple)
    rows = models.OneOff.objects.filter(contract__among=contract_ids, month__in=months)
    for each in rows.exclude(amount=0).order_by("reference"):
        is_taxable = each.tax == models.TaxClass.TAXABLE
        found[each.contract_id, each.month] += (OneOff(each.label, each.amount, is_taxable),)
    return dict(found)


def half_hours_of(contract_id: int, start: date, end: date) -> metering.HalfHours | None:
    return _join(_interval_days([contract_id], start, end).get(contract_id, {}), start, end)


def as_supply(period: Sequence[Any]) -> Supply:
    """From the values of a `Period`."""
    start, end, terms, kind, size, day, options, exemption, _ = period
    stated = read_size(size) if size else None
    return Supply(start, end, terms, kind, stated, _options(options), exemption, day)


def supplies_of(contract_ids: Collection[int]) -> dict[int, _Supplies]:
    rows = models.Supply.objects.filter(contract__among=contract_ids)
    found = dict.fromkeys(contract_ids, _NO_SUPPLIES)
    for row in rows.values_list("contract_id", *Period._fields):
        supplies, customers = found[row[0]]
        found[row[0]] = (*supplies, as_supply(row[1:])), (*customers, row[-1])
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


def _on(found: list[Billable], plans: Collection[tuple[int, str]]) -> list[Billable]:
    on = {
        each.reading_id: each
        for each in (found if plans else ())
        for supply in each.supplies
        if (supply.terms, supply.contract_type) in plans and not each.is_void
    }
    return list(on.values())


def _add_half_hours(inputs: _Inputs, found: list[Billable], days: dict[int, _Days]) -> None:
    for each in found if days else ():
        if own := days.get(each.contract_id):
            inputs[each.reading_id]["half_hours"] = _join(own, *each.reading[:2])


def _add_values(inputs: _Inputs, found: list[Billable], contract_ids: set[int]) -> None:
    values: dict[int, list[DatedValue]] = defaultdict(list)
    rows = models.ContractValue.objects.filter(contract__among=contract_ids).order_by("start_date")
    for contract_id, start, code, figure in rows.values_list(
        "contract", "start_date", "code", "value"
    ):
        own = values[contract_id]
        # The same figure again is no change, and must not split a period.
        if next((each.figure for each in reversed(own) if each.code == code), None) != figure:
            own.append(DatedValue(start, code, plain(figure)))
    for each in found if values else ():
        if each.contract_id in values:
            inputs[each.reading_id]["values"] = values[each.contract_id]


def _add_one_offs(inputs: _Inputs, contract_ids: set[int], months: set[date]) -> None:
    """They go on the last of a month's readings."""
    one_offs = one_offs_of(contract_ids, months)
    readings = to_be_billed({contract for contract, _ in one_offs}).filter(month__in=months)
    rows = readings.order_by("end_date").values_list("contract", "month", "pk") if one_offs else ()
    for key, pk in {row[:2]: row[2] for row in rows}.items():
        if key in one_offs:
            inputs[pk]["one_offs"] = one_offs[key]


def _add_demands(inputs: _Inputs, found: list[Billable]) -> None:
    demands = _demands(found)
    history: dict[int, dict[date, Decimal]] = defaultdict(dict)
    past = models.PastDemand.objects.filter(contract__among={each.contract_id for each in found})
    for contract_id, month, demand in past.values_list("contract", "month", "demand"):
        history[contract_id][month] = demand
    for each in found:
        own = [one for one in demands[each.contract_id] if one.end <= each.reading.end]
        inputs[each.reading_id] |= {"demands": own, "demand_history": history[each.contract_id]}


def _demands(found: list[Billable]) -> dict[int, list[Demand]]:
    """Each contract's demands in order. Where a reading states none, its half hours give it."""
    oldest = add_months(min(each.reading.month for each in found), -MONTHS_REACHED)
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
