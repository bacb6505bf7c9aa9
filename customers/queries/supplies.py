"""Contracts' periods of supply, and the billing months that follow from them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from tariffs.queries.plans import PlanKey
from tariffs.rating.months import ONE_DAY
from tariffs.rating.periods import billing_month
from tariffs.rating.values import Commodity

from ..days import Days, joined, shared, touch
from ..models import Supply


class Period(NamedTuple):
    """A `Supply` row's values, under the names of its columns."""

    start_date: date
    end_date: date | None
    terms_id: int
    contract_type: str
    size: str
    reading_day: int | None
    options: str
    levy_exemption: int
    customer_id: int

    @classmethod
    def of(cls, supply: Supply) -> "Period":
        return cls._make(getattr(supply, name) for name in cls._fields)

    @property
    def plan(self) -> PlanKey:
        return self.terms_id, self.contract_type

    @property
    def conditions(self) -> tuple[object, ...]:
        """Everything but the dates."""
        return self[2:]


def with_days(periods: Sequence[Period]) -> Iterator[tuple[Days, Period]]:
    """Each of a contract's rows, given in order, with the days that it supplies."""
    for index, period in enumerate(periods, 1):
        before_next = periods[index].start_date - ONE_DAY if index < len(periods) else date.max
        yield (period.start_date, period.end_date or before_next), period


def supplied_days(periods: Sequence[Period]) -> list[Days]:
    return joined(days for days, _ in with_days(periods))


def covered(periods: Sequence[Period], start: date, end: date) -> object:
    """All that a bill takes from its contract's periods. A far-off end is no part of it."""
    rows = [
        (shared([days], [(start, end)]), period.conditions)
        for days, period in with_days(periods)
        if touch(days, (start, end))
    ]
    unbroken = (days for days in supplied_days(periods) if touch(days, (start, end)))
    return rows, [(since, last == end) for since, last in unbroken]


def keyed_periods(contract_ids: Iterable[int]) -> defaultdict[int, dict[date, tuple[int, Period]]]:
    """By contract and first day, each with its row's key."""
    found: defaultdict[int, dict[date, tuple[int, Period]]] = defaultdict(dict)
    rows = Supply.objects.filter(contract__among=contract_ids).order_by()
    for contract_id, pk, *values in rows.values_list("contract_id", "pk", *Period._fields):
        found[contract_id][values[0]] = pk, Period._make(values)
    return found


def periods_of(contract_ids: Iterable[int]) -> dict[int, list[Period]]:
    """By contract, in order of start."""
    found: dict[int, list[Period]] = {}
    rows = Supply.objects.filter(contract__among=contract_ids)
    for row in rows.values_list("contract_id", *Period._fields):
        found.setdefault(row[0], []).append(Period._make(row[1:]))
    return found


def periods_ending(contract_ids: Iterable[int], first: date, last: date) -> dict[int, list[Period]]:
    """`periods_of` those few contracts whose billing month an end of supply may move."""
    ending = Supply.objects.filter(
        contract__among=contract_ids, end_date__range=(first, last), reading_day__isnull=False
    )
    return periods_of(set(ending.order_by().values_list("contract_id", flat=True)))


def derived_month(commodity: str, end: date, periods: Sequence[Period]) -> date:
    """The billing month of a reading that states none."""
    for period in periods:
        if period.end_date == end and all(each.start_date != end + ONE_DAY for each in periods):
            return _billing_month(commodity, end, period.reading_day)
    return _billing_month(commodity, end, None)


@lru_cache(maxsize=4096)
def _billing_month(commodity: str, end: date, closing_day: int | None) -> date:
    ends = closing_day is not None
    return billing_month(Commodity(commodity), end, supply_ends=ends, reading_day=closing_day)


def on_plans(contract_ids: Iterable[int] | None, plans: Collection[PlanKey]) -> set[int]:
    """Those of them, or of all, that are on any of the plans at any time."""
    if not plans:
        return set()
    supplies = Supply.objects.filter(
        terms__in={terms for terms, _ in plans}, contract_type__in={key for _, key in plans}
    )
    if contract_ids is not None:
        supplies = supplies.filter(contract__among=contract_ids)
    rows = supplies.order_by().values_list("contract_id", "terms_id", "contract_type")
    return {contract_id for contract_id, terms, key in rows if (terms, key) in plans}


def supplies_from(day: date, terms_id: int) -> QuerySet[Supply]:
    """The rows under those terms that supply that day or a later one."""
    replaced = Supply.objects.filter(
        contract=OuterRef("contract"), start_date__gt=OuterRef("start_date"), start_date__lte=day
    )
    supplies = Supply.objects.filter(~Exists(replaced), terms=terms_id)
    return supplies.exclude(end_date__lt=day).order_by()


def on_plan_from(periods: Sequence[Period], old: PlanKey, new: PlanKey, day: date) -> list[Period]:
    """The periods, with every day on the old plan from `day` on the new one."""
    changed = []
    for (first, last), period in with_days(periods):
        if period.plan == old and day <= last:
            if first < day:
                changed.append(period._replace(end_date=None))
            period = period._replace(
                start_date=max(first, day), terms_id=new[0], contract_type=new[1]
            )
        changed.append(period)
    return changed
