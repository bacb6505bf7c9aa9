"""Finds the stored readings that a change reaches, and announces it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date

from django.db.models import QuerySet

from foundation.bulk import batches, update_rows
from tariffs.queries.plans import published_plans
from tariffs.rating.charges import Input
from tariffs.rating.demand import MONTHS_REACHED
from tariffs.rating.months import add_months

from .. import signals
from ..models import Contract, ContractValue, OneOff, PastDemand, Reading
from ..queries.readings import ending_since
from ..queries.supplies import (
    Period,
    covered,
    derived_month,
    on_plans,
    periods_of,
)

_BATCH = 5_000
_CONTRACTS_A_BATCH = 500  # each may have years of readings

# A reading that sets, or used to set, a demand: its contract, first day and billing month.
Peak = tuple[int, date, date]


def readings_added(readings: QuerySet[Reading]) -> None:
    signals.readings_added.send(sender=None, readings=readings)


def readings_changed(reading_ids: Iterable[int]) -> None:
    for batch in batches(sorted(set(reading_ids)), _BATCH):
        signals.readings_changed.send(sender=None, reading_ids=batch)


def days_changed(since: Mapping[int, date]) -> None:
    if since:
        signals.days_changed.send(sender=None, since=since)


def contracts_changed(former_points: Mapping[int, str]) -> None:
    """By key, those that are deleted or have another provider or supply point than they had."""
    for batch in batches(former_points, _CONTRACTS_A_BATCH):
        left = Contract.objects.filter(
            supply_point__among={former_points[pk] for pk in batch} - {""}
        )
        readings_changed(Reading.objects.filter(contract__among=batch).values_list("pk", flat=True))
        days_changed(dict.fromkeys([*batch, *left.values_list("pk", flat=True)], date.min))


def later_by_demand(peaks: Collection[Peak]) -> set[int]:
    """The later readings whose contract power these may set."""
    plans = published_plans().needing(Input.PAST_DEMAND) if peaks else set()
    if not (contracts := on_plans({peak[0] for peak in peaks}, plans)):
        return set()
    reaches = defaultdict(list)
    for contract_id, start, month in peaks:
        if contract_id in contracts:
            reaches[contract_id].append((start, add_months(month, MONTHS_REACHED)))
    later = Reading.objects.filter(
        contract__among=contracts, is_void=False, end_date__gt=min(peak[1] for peak in peaks)
    )
    return {
        pk
        for pk, contract_id, start, month in later.values_list(
            "pk", "contract_id", "start_date", "month"
        )
        if any(start > first and month <= last for first, last in reaches[contract_id])
    }


def half_hours_changed(days: Mapping[int, Collection[date]]) -> None:
    """Half hours have come or changed, on these days of these contracts."""
    if not days:
        return
    readings = Reading.objects.filter(
        contract__among=days,
        is_void=False,
        end_date__gte=min(map(min, days.values())),
        start_date__lte=max(map(max, days.values())),
    )
    touched = {
        pk: (contract_id, start, month)
        for pk, contract_id, start, end, month in readings.values_list(
            "pk", "contract_id", "start_date", "end_date", "month"
        )
        if any(start <= day <= end for day in days[contract_id])
    }
    readings_changed(touched.keys() | later_by_demand(touched.values()))


def entries_changed(entries: Sequence[ContractValue | OneOff | PastDemand]) -> None:
    """Each as it was, and as it is."""
    since: dict[int, date] = {}
    months, peaks = set(), []
    for each in entries:
        if isinstance(each, ContractValue):
            since[each.contract_id] = min(each.start_date, since.get(each.contract_id, date.max))
        elif isinstance(each, PastDemand):
            peaks.append((each.contract_id, date.min, each.month))
        else:
            months.add((each.contract_id, each.month))
    live = Reading.objects.filter(is_void=False).values_list("pk", flat=True)
    readings_changed({*ending_since(live, since), *later_by_demand(peaks)})
    if months:
        signals.one_offs_changed.send(sender=None, months=months)


@contextmanager
def changing_supplies(contract_ids: Collection[int]) -> Iterator[None]:
    """Afterwards, derive billing months again, and announce what is now covered differently."""
    before = periods_of(contract_ids)
    yield
    for batch in batches(contract_ids, _CONTRACTS_A_BATCH):
        after = periods_of(batch)
        changed = [each for each in batch if before.get(each) != after.get(each)]
        _follow_supplies({each: (before.get(each, []), after.get(each, [])) for each in changed})
        days_changed(dict.fromkeys(changed, date.min))


def _follow_supplies(periods: Mapping[int, tuple[list[Period], list[Period]]]) -> None:
    commodities = dict(Contract.objects.filter(pk__among=periods).values_list("pk", "commodity"))
    readings = Reading.objects.filter(contract__among=periods, is_void=False).values_list(
        "pk", "contract_id", "start_date", "end_date", "stated_month", "month"
    )
    stale, months, peaks = set(), {}, []
    for pk, contract_id, start, end, stated_month, month in readings:
        before, after = periods[contract_id]
        if covered(before, start, end) != covered(after, start, end):
            stale.add(pk)
        if month != (due := stated_month or derived_month(commodities[contract_id], end, after)):
            months[pk] = due
            peaks.append((contract_id, start, max(month, due)))
    update_rows(Reading, ["month"], ((month, pk) for pk, month in months.items()))
    readings_changed(stale | months.keys() | later_by_demand(peaks))
