"""Which supplied days are read never or twice, and which meters do not follow on."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Min

from customers import meters
from customers.days import Days, joined, shared, without
from customers.models import Contract, Reading
from customers.queries.pricing import Billable
from customers.queries.readings import ending_since
from customers.queries.supplies import Period, periods_of, supplied_days
from customers.queries.supply_points import neighbours_of, overlaps_among
from tabular.messages import Message, message, together
from tariffs.models import Provider
from tariffs.rating.holds import Cause, Held
from tariffs.rating.months import ONE_DAY, add_months, day_in

from ..models import Bill, ExceptionKind
from ..models.exceptions import NEWCOMER
from .exceptions import Accepted, Row, as_reason

_GAP, _OVERDUE, _OVERLAP, _METER = SURVEYED = ExceptionKind.values[:4]
# A meter may be read some days early, so a scheduled day this soon after is the same reading.
_SHORTEST_PERIOD = timedelta(days=15)


class _Read(NamedTuple):
    contract_id: int
    start_date: date
    end_date: date
    id: int
    month: date
    meters: str
    is_void: bool


class Survey:
    """Of some contracts, each from a day before which nothing has changed.

    Where a reading ends just before that day, the earlier ones are not read, so the work does not
    grow with a contract's age. `since` says how far back each contract was in fact surveyed.
    """

    def __init__(self, since: Mapping[int, date]) -> None:
        self.neighbours = neighbours_of(since)
        self.since = {**since, **dict.fromkeys(self.neighbours, date.min)}
        contracts = Contract.objects.filter(pk__among=self.since).order_by()
        self._providers = dict(contracts.values_list("pk", "provider_id"))
        self._billing_from = dict(Provider.objects.values_list("pk", "billing_from"))
        self._periods = periods_of(self.since)
        self._accepted = Accepted(self.since)
        self._readings: dict[int, list[_Read]] = defaultdict(list)
        self._first_read: dict[int, date] = {}
        self._load_readings()
        self._first_billed = self._find_first_billed()

    def rows(self) -> Iterator[Row]:
        for contract_id, provider_id in self._providers.items():
            yield from self._unread(contract_id, provider_id)
            yield from self._meter_breaks(contract_id, provider_id)
        yield from self._overlaps()

    def _load_readings(self) -> None:
        readings = Reading.objects.values_list(*_Read._fields)
        recent = {pk: day - ONE_DAY for pk, day in self.since.items() if day > date.min}
        live = ending_since(readings.filter(is_void=False), recent)
        for row in sorted(map(_Read._make, live)):
            if row.end_date >= recent[row.contract_id]:
                self._readings[row.contract_id].append(row)
        whole = [
            pk
            for pk in self.since
            if not (own := self._readings.get(pk)) or own[0].end_date != recent[pk]
        ]
        for pk in whole:
            self.since[pk], self._readings[pk] = date.min, []
        for row in sorted(
            map(_Read._make, readings.filter(contract__among=whole) if whole else ())
        ):
            self._first_read.setdefault(row.contract_id, row.start_date)
            if not row.is_void:
                self._readings[row.contract_id].append(row)

    def _find_first_billed(self) -> dict[int, date]:
        early = [
            pk
            for pk, provider in self._providers.items()
            if self.since[pk] < (self._billing_from[provider] or date.min + ONE_DAY)
        ]
        billed = (
            Bill.objects.issued().filter(contract__among=early).exclude(reading=None).order_by()
        )
        return dict(billed.values_list("contract_id").annotate(Min("start_date"))) if early else {}

    def _unread(self, contract_id: int, provider_id: int) -> Iterator[Row]:
        since, readings = self.since[contract_id], self._readings[contract_id]
        # Once a day has been billed, later ones are missed whatever the provider states.
        stated = self._billing_from[provider_id] or self._first_read.get(contract_id)
        first = min(filter(None, (stated, self._first_billed.get(contract_id))), default=None)
        if first is None and since == date.min:
            return
        periods = self._periods.get(contract_id, ())
        supplied = shared(supplied_days(periods), [(max(since, first or since), date.max)])
        read = self._read_days(contract_id) + self._accepted.unread_days(contract_id, periods)
        for days in without(supplied, read):
            if readings and days[1] < readings[-1].start_date:
                yield Row(_GAP, contract_id, provider_id, *days)
            else:
                follows = any(each[1] + ONE_DAY == days[0] for each in read if each[1] < days[0])
                due = _next_reading_day(days, _reading_day(periods, days[0]), follows)
                yield Row(_OVERDUE, contract_id, provider_id, *days, due)

    def _read_days(self, contract_id: int) -> list[Days]:
        return [(each.start_date, each.end_date) for each in self._readings[contract_id]]

    def _meter_breaks(self, contract_id: int, provider_id: int) -> Iterator[Row]:
        own = self._readings[contract_id]
        for index, reading in enumerate(own):
            if not reading.meters or reading.end_date < self.since[contract_id]:
                continue
            before = self._reading_before(reading, own[index - 1] if index else None)
            if before and (problem := _discontinuity(before, reading)):
                row = Row(
                    _METER,
                    contract_id,
                    provider_id,
                    *reading[1:3],
                    month=reading.month,
                    reading_id=reading.id,
                    other_contract_id=before.contract_id,
                    reason=as_reason(problem),
                )
                if not self._accepted.covers(row):
                    yield row

    def _reading_before(self, reading: _Read, own: _Read | None) -> _Read | None:
        """At its supply point, since the meter stays when a contract ends."""
        others = self.neighbours.get(reading.contract_id, ())
        earlier = [
            e for pk in others for e in self._readings[pk] if e.end_date < reading.start_date
        ]
        return max(filter(None, (own, *earlier)), key=lambda each: each.end_date, default=None)

    def _overlaps(self) -> Iterator[Row]:
        if not (overlaps := list(overlaps_among(self.neighbours, self._periods))):
            return
        numbers = dict(
            Contract.objects.filter(pk__among=self.neighbours).values_list("pk", "number")
        )
        for contract_id, other_id, overlap, is_newcomer in overlaps:
            provider_id = self._providers[contract_id]
            reason = message("A contract of another provider has these days at this supply point.")
            if provider_id == self._providers[other_id]:
                reason = message(
                    "The contract {other} has these days at this supply point too.",
                    other=numbers[other_id],
                )
            # Days before billing began matter only if both are read, and so could both be billed.
            twice = shared(self._read_days(contract_id), self._read_days(other_id))
            since = (self._billing_from[provider_id] or date.min, date.max)
            ours = shared([overlap], joined([*twice, since]))
            for days in without(ours, self._accepted.shared_days(contract_id, other_id)):
                yield Row(
                    _OVERLAP,
                    contract_id,
                    provider_id,
                    *days,
                    other_contract_id=other_id,
                    cause=NEWCOMER if is_newcomer else "",
                    reason=as_reason(reason),
                )


def _discontinuity(before: _Read, after: _Read) -> Message | None:
    is_next_day = before.end_date + ONE_DAY == after.start_date
    old, new = meters.decode(before.meters), meters.decode(after.meters)
    return together(meters.discontinuities(old, new, is_next_day=is_next_day))


def _reading_day(periods: Sequence[Period], on: date) -> int | None:
    return next(each.reading_day for each in reversed(periods) if each.start_date <= on)


@lru_cache(maxsize=4096)
def _next_reading_day(days: Days, reading_day: int | None, follows_a_reading: bool) -> date:
    start, end = days
    if reading_day is None:
        scheduled = day_in(add_months(start, 1), start.day)
    else:
        earliest = start + (_SHORTEST_PERIOD if follows_a_reading else ONE_DAY)
        candidates = (day_in(add_months(earliest, ahead), reading_day) for ahead in (0, 1))
        scheduled = next(day for day in candidates if day >= earliest)
    return scheduled if scheduled <= end else end + ONE_DAY


def contradictions(
    billables: Sequence[Billable], troubles: Mapping[int, Collection[Row]]
) -> dict[int, Held]:
    """By reading: why it must not be billed, though it may well be possible to price it."""
    rows = [row for each in troubles.values() for row in each]
    others = {row.other_contract_id for row in rows if row.kind == _OVERLAP}
    read: dict[int | None, list[Days]] = defaultdict(list)
    theirs = Reading.objects.filter(contract__among=others, is_void=False)
    for pk, start, end in (
        theirs.values_list("contract", "start_date", "end_date") if others else ()
    ):
        read[pk].append((start, end))
    found = {}
    for each in billables:
        for row in troubles.get(each.contract_id, ()):
            if row.kind == _METER and row.reading_id == each.reading_id:
                found[each.reading_id] = Held(
                    Cause.METER, Message.from_json(json.loads(row.reason))
                )
            elif row.kind == _OVERLAP and (
                twice := shared(shared([row.days], [each.reading[:2]]), read[row.other_contract_id])
            ):
                reason = message(
                    "Another contract at this supply point has a reading of {day} too.",
                    day=twice[0][0],
                )
                found[each.reading_id] = Held(Cause.OVERLAP, reason)
    return found
