"""How far each contract's month has come, counted by reading day.

A bucket's counts are kept until something changes in it, so the page reads no bills.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.conf import settings
from django.db.models import Q, Sum

from customers.models import Reading, Supply
from foundation.reach import reaches, within_reach
from tariffs.rating.holds import Cause
from tariffs.rating.months import last_day

from ..models import Bill, BillingException, CountedBucket, DayCount, Draft, ExceptionKind
from ..models.exceptions import AT_ONCE, CHANGED
from .buckets import every_bucket, in_bucket, of_month
from .months import awaiting_reading

MOST_COUNTED_AT_ONCE = 3  # outdated buckets, while a page waits


class Counts(NamedTuple):
    """Of contracts. One with two readings is priced, or issued, once both are."""

    due: int = 0
    read: int = 0
    unpriced: int = 0  # waits for a run
    priced: int = 0
    held: int = 0
    meter: int = 0  # the held ones that are listed as a break in the meter's values
    flagged: int = 0
    ready: int = 0  # has a draft that issuing would take
    corrected: int = 0  # has a draft that corrects an issued bill
    issued: int = 0

    @property
    def awaiting(self) -> int:
        return self.due - self.read


class MonthCounts(NamedTuple):
    days: dict[int, Counts]  # by reading day; 0, for contracts without one, comes last
    is_behind: bool  # some contracts are as they were last counted, or not counted yet

    @property
    def total(self) -> Counts:
        return _summed(self.days.values())


def counts_of(month: date, provider_id: int | None = None) -> MonthCounts:
    buckets, outdated = every_bucket(), outdated_buckets(month)
    now = outdated if len(outdated) <= MOST_COUNTED_AT_ONCE else []
    counted = CountedBucket.objects.filter(month=month, size=settings.CHUNK_SIZE)
    counted = counted.filter(bucket__gte=buckets.start, bucket__lt=buckets.stop)
    kept = within_reach(DayCount.objects.filter(counted__in=counted.exclude(bucket__in=now)))
    if provider_id:
        kept = kept.filter(provider=provider_id)
    found: dict[int, list[Iterable[int]]] = defaultdict(list)
    for day, *sums in kept.values_list("reading_day").annotate(*(Sum(e) for e in Counts._fields)):
        found[day].append(sums)
    for bucket in now:
        for (provider, day), counts in count_bucket(month, bucket).items():
            if reaches(provider) and provider_id in (None, provider):
                found[day].append(counts)
    days = sorted(found, key=lambda day: (not day, day))
    return MonthCounts({day: _summed(found[day]) for day in days}, now != outdated)


def outdated_buckets(month: date) -> list[int]:
    """With those that were never counted."""
    fresh = CountedBucket.objects.filter(month=month, size=settings.CHUNK_SIZE, is_outdated=False)
    return sorted(set(every_bucket()) - set(fresh.values_list("bucket", flat=True)))


def count_bucket(month: date, bucket: int) -> dict[tuple[int, int], Counts]:
    """By provider and reading day."""
    states = _states(month, bucket)
    places = _places(month, bucket) if any(states) else {}
    counts: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * len(states))
    for index, contracts in enumerate(states):
        for pk in contracts & places.keys():
            counts[places[pk]][index] += 1
    return {place: Counts._make(own) for place, own in counts.items()}


def _states(month: date, bucket: int) -> tuple[set[int], ...]:
    """The keys of the contracts that each field of `Counts` counts."""
    own = in_bucket(bucket)
    readings = Reading.objects.filter(own, is_void=False)
    read = set(of_month(readings, month).values_list("contract", flat=True))
    awaiting = set(awaiting_reading(month, bucket=bucket).order_by().values_list("pk", flat=True))

    exceptions = BillingException.objects.filter(own, month=month).values_list(
        "contract", flat=True
    )
    unpriced = exceptions.filter(kind=ExceptionKind.UNBILLED, due=AT_ONCE).exclude(cause=CHANGED)
    listed = Q(due=AT_ONCE) | Q(cause=Cause.METER)
    holds = list(
        exceptions.filter(listed, kind=ExceptionKind.HELD).values_list("contract", "cause")
    )
    waiting, held = set(unpriced), {pk for pk, _cause in holds}

    columns = ("contract", "flags", "released_by", "is_correction")
    drafts = list(of_month(Draft.objects.filter(own), month).values_list(*columns))
    flagged = {pk for pk, flags, released_by, _ in drafts if flags and not released_by}
    ready = {pk for pk, flags, released_by, _ in drafts if released_by or not flags}
    corrected = {row[0] for row in drafts if row[3]}
    unissued = {row[0] for row in drafts if not row[3]}

    bills = of_month(Bill.objects.filter(own), month).values_list("contract", flat=True)
    priced = (read & set(bills)) - waiting - held
    meter = {pk for pk, cause in holds if cause == Cause.METER}
    return (
        *(read | awaiting, read, waiting, priced, held, meter),
        *(flagged, ready, corrected, priced - unissued),
    )


def _places(month: date, bucket: int) -> dict[int, tuple[int, int]]:
    """Each contract's provider, and its reading day as the month ends."""
    supplies = Supply.objects.filter(in_bucket(bucket)).order_by("contract_id", "start_date")
    rows = supplies.annotate(is_later=Q(start_date__gt=last_day(month)))
    places: dict[int, tuple[int, int]] = {}
    for pk, provider, day, is_later in rows.values_list(
        "contract", "contract__provider", "reading_day", "is_later"
    ):
        if not (is_later and pk in places):
            places[pk] = provider, day or 0
    return places


def _summed(counts: Iterable[Iterable[int]]) -> Counts:
    return Counts(*map(sum, zip(*counts, strict=True)))
