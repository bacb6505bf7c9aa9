from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery

from ..models import Reading, Supply

_MOST_DAYS = 200  # SQLite refuses a union of many more parts


def ending_since(readings: QuerySet[Any, Any], starts: Mapping[int, date]) -> QuerySet[Any, Any]:
    """Each contract's from its own day, or everyone's earlier readings would be fetched too."""
    by_day = defaultdict(set)
    for contract_id, start in starts.items():
        by_day[start].add(contract_id)
    if len(by_day) > _MOST_DAYS:
        return readings.filter(contract__among=starts, end_date__gte=min(by_day))
    parts = (readings.filter(contract__among=ids, end_date__gte=day) for day, ids in by_day.items())
    return readings.none().union(*parts, all=True)


def to_be_billed(contract_ids: Collection[int]) -> QuerySet[Reading]:
    """Not those from before billing began or after supply ended, which no bill is made of."""
    last = Supply.objects.filter(contract=OuterRef("contract")).order_by("-start_date")
    first_day = "contract__provider__billing_from"
    return Reading.objects.alias(supplied_to=Subquery(last.values("end_date")[:1])).filter(
        Q(supplied_to=None) | Q(start_date__lte=F("supplied_to")),
        Q((first_day, None)) | Q(end_date__gte=F(first_day)),
        contract__among=contract_ids,
        is_void=False,
    )


def latest_of(contract_ids: Collection[int]) -> QuerySet[Reading]:
    live = Reading.objects.filter(is_void=False)
    later = live.filter(contract=OuterRef("contract"), end_date__gt=OuterRef("end_date"))
    return live.filter(~Exists(later), contract__among=contract_ids)
