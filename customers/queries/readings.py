from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet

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
