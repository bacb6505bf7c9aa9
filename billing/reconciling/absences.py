"""Why we have no bill for a row."""

import json
from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from customers.models import Reading
from tariffs.rating.months import add_months, month_text

from ..models import BillingException, ExceptionKind
from .findings import Finding, LikelyCause
from .theirs import TheirBill

_WAITING = (ExceptionKind.HELD, ExceptionKind.UNBILLED)


class Absences:
    """Of some contracts, given as numbers by key."""

    def __init__(self, month: date, numbers: Mapping[int, str]) -> None:
        self._waiting: dict[str, list[BillingException]] = defaultdict(list)
        exceptions = BillingException.objects.filter(contract__among=numbers, kind__in=_WAITING)
        for each in exceptions.filter(month=month).order_by("kind", "start_date"):
            self._waiting[numbers[each.contract_id]].append(each)
        self._elsewhere: dict[str, list[tuple[date, date, date]]] = defaultdict(list)
        near = Reading.objects.filter(
            contract__among=numbers, is_void=False, end_date__gte=add_months(month, -4)
        )
        for row in near.exclude(month=month).values_list(
            "contract", "start_date", "end_date", "month"
        ):
            self._elsewhere[numbers[row[0]]].append(row[1:])

    def explain(self, their: TheirBill, otherwise: LikelyCause) -> Finding:
        waiting = self._waiting.get(their.contract, [])
        if same := [each for each in waiting if each.start_date == their.start_date] or waiting:
            reason = json.loads(same[0].reason) if same[0].reason else None
            return Finding.of(LikelyCause(same[0].kind), None, their)._replace(reason=reason)
        for start, end, month in self._elsewhere.get(their.contract, ()):
            if start == their.start_date or end == their.end_date:
                return of_another_month(their, month)
        return Finding.of(otherwise, None, their)


def of_another_month(their: TheirBill, month: date) -> Finding:
    return Finding.of(LikelyCause.OTHER_MONTH, None, their)._replace(detail=month_text(month))
