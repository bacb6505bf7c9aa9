"""Keeping the counts of the month's page. A change only marks them: it never waits for a count."""

from collections.abc import Iterable
from datetime import date

from django.conf import settings
from django.core.cache import cache
from django.db import transaction
from django.db.models import Q

from foundation import locks
from foundation.background import dispatch
from foundation.bulk import delete_rows, insert_rows, through_indexes

from ..models import CountedBucket, DayCount
from ..queries.month_counts import Counts, count_bucket, outdated_buckets

_ASKED_FOR_SECONDS = 30  # after which a lost message is sent again


def outdate_counts(contract_ids: Iterable[int]) -> None:
    """Call it with their buckets locked, or under `Lock.INPUTS`."""
    size = settings.CHUNK_SIZE
    reached = Q(bucket__among={pk // size for pk in contract_ids}) | ~Q(size=size)
    CountedBucket.objects.filter(reached, is_outdated=False).update(is_outdated=True)


def ask_for_counts(month: date) -> None:
    if outdated_buckets(month) and cache.add(_key(month), True, _ASKED_FOR_SECONDS):
        dispatch("billing.tasks.count_month", month.isoformat())


def count_month(month: date) -> None:
    for bucket in outdated_buckets(month):
        cache.set(_key(month), True, _ASKED_FOR_SECONDS)
        _count(month, bucket)
    cache.delete(_key(month))


@transaction.atomic
def _count(month: date, bucket: int) -> None:
    locks.hold(locks.Lock.INPUTS, shared=True)
    locks.hold(locks.Lock.BUCKET, bucket)
    fresh = {"size": settings.CHUNK_SIZE, "is_outdated": False}
    if CountedBucket.objects.filter(month=month, bucket=bucket, **fresh).exists():
        return  # by another worker
    with through_indexes():
        found = count_bucket(month, bucket)
    counted, _ = CountedBucket.objects.update_or_create(month=month, bucket=bucket, defaults=fresh)
    delete_rows(DayCount.objects.filter(counted=counted))
    rows = ((counted.pk, *place, *counts) for place, counts in found.items())
    insert_rows(DayCount, ("counted_id", "provider_id", "reading_day", *Counts._fields), rows)


def _key(month: date) -> str:
    return f"counting:{month}"
