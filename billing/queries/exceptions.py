"""Exceptions as plain rows, and as a list for people and programs."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from audit.trail import fingerprint, snapshot
from customers.days import Days, shared, touch
from customers.models import Reading
from customers.queries.pricing import one_offs_of
from customers.queries.supplies import Period, covered, periods_of, with_days
from foundation.language import say
from tabular.messages import Message
from tariffs.rating.holds import Cause

from ..models import Acceptance, BillingException, ExceptionKind
from ..models.exceptions import AT_ONCE, NEVER, ExceptionQuerySet

COLUMNS = ("kind", "contract", "provider", "month", "from", "to", "message")
_ROWS_A_QUERY = 2_000
_UNREAD = (ExceptionKind.GAP, ExceptionKind.OVERDUE)


class Row(NamedTuple):
    """The columns of a `BillingException`."""

    kind: str
    contract_id: int
    provider_id: int
    start_date: date
    end_date: date
    due: date = AT_ONCE
    month: date | None = None
    reading_id: int | None = None
    bill_id: int | None = None
    other_contract_id: int | None = None
    cause: str = ""
    need: str = ""
    reason: str = ""

    @property
    def days(self) -> Days:
        return self.start_date, self.end_date


def as_reason(message: Message) -> str:
    return json.dumps(message.to_json())


def keyed_rows(exceptions: ExceptionQuerySet) -> dict[int, Row]:
    return {row[0]: Row._make(row[1:]) for row in exceptions.values_list("pk", *Row._fields)}


def troubles_of(contract_ids: Collection[int]) -> dict[int, list[Row]]:
    """By contract: all but the readings that are merely awaited or not priced yet.

    They are sorted, so that the reasons drawn from them do not depend on which was stored first.
    """
    ordinary = (ExceptionKind.OVERDUE, ExceptionKind.UNBILLED)
    exceptions = BillingException.objects.filter(contract__among=contract_ids)
    found = defaultdict(list)
    rows = keyed_rows(exceptions.exclude(kind__in=ordinary)).values()
    for row in sorted(rows, key=lambda row: (row.kind, row.days, row.reason)):
        found[row.contract_id].append(row)
    return dict(found)


class Accepted:
    """What has been accepted of some contracts."""

    def __init__(self, contract_ids: Collection[int]) -> None:
        self._by_contract: dict[int, list[Acceptance]] = defaultdict(list)
        for each in Acceptance.objects.filter(contract__among=contract_ids) if contract_ids else ():
            self._by_contract[each.contract_id].append(each)

    def unread_days(self, contract_id: int, periods: Sequence[Period]) -> list[Days]:
        """A house that was empty is not, once those days turn out to be a newcomer's."""
        return [
            days
            for each in self._by_contract.get(contract_id, ())
            if each.kind in _UNREAD
            for supplied, period in with_days(periods)
            if str(period.customer_id) in each.accepted.split()
            for days in shared([supplied], _days([each]))
        ]

    def shared_days(self, one: int, other: int) -> list[Days]:
        """An overlap that is accepted from one side is accepted from both."""
        return _days(
            each
            for own, its in ((one, other), (other, one))
            for each in self._by_contract.get(own, ())
            if each.kind == ExceptionKind.OVERLAP and each.other_contract_id == its
        )

    def listing(self, row: Row) -> Row:
        """A hold is always stored. It is not listed once accepted, or if its meter is."""
        is_silent = row.cause == Cause.METER or self.covers(row)
        return row._replace(due=NEVER if is_silent else AT_ONCE)

    def covers(self, row: Row) -> bool:
        """For the kinds that are about one reading."""
        return any(
            (each.kind, each.start_date, each.end_date) == (row.kind, *row.days)
            and each.accepted == state_of(row)
            for each in self._by_contract.get(row.contract_id, ())
        )


def state_of(row: Row | BillingException) -> str:
    """What accepting it vouches for. If that changes, the exception is listed again."""
    periods = periods_of([row.contract_id]).get(row.contract_id, ())
    own = row.start_date, row.end_date
    if row.kind in _UNREAD:
        during = (period for days, period in with_days(periods) if touch(days, own))
        return " ".join(str(each.customer_id) for each in during)
    if row.kind == ExceptionKind.HELD and row.reading_id:
        reading = Reading.objects.get(pk=row.reading_id)
        one_offs = one_offs_of([row.contract_id], [reading.month])
        return fingerprint((row.reason, snapshot(reading), covered(periods, *own), one_offs))
    return row.reason


def _days(acceptances: Iterable[Acceptance]) -> list[Days]:
    return [(each.start_date, each.end_date) for each in acceptances]


def listed(
    until: date, provider_id: int | None = None, kind: str | None = None
) -> ExceptionQuerySet:
    exceptions = BillingException.objects.listed(until, kind)
    return exceptions.filter(provider=provider_id) if provider_id else exceptions


def record(exception: BillingException, until: date) -> dict[str, Any]:
    """The same in the command, the download and the API."""
    values = (
        exception.kind,
        exception.contract.number,
        exception.provider.code,
        exception.month and exception.month.isoformat()[:7],
        exception.start_date.isoformat(),
        exception.last_day(until).isoformat(),
        say(exception.message),
    )
    return dict(zip(COLUMNS, values, strict=True))


def records(exceptions: ExceptionQuerySet, until: date) -> Iterator[dict[str, Any]]:
    """In the list's order and in flat memory. No cursor stays open meanwhile."""
    for due, kind in exceptions.order_by("due", "kind").values_list("due", "kind").distinct():
        alike = exceptions.filter(due=due, kind=kind).prefetch_related("contract", "provider")
        after = 0
        while batch := list(alike.filter(pk__gt=after).order_by("pk")[:_ROWS_A_QUERY]):
            yield from (record(each, until) for each in batch)
            after = batch[-1].pk
