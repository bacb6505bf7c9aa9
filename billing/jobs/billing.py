from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.db.models import Q

from foundation import locks
from tariffs.queries.rate_book import RateBook

from ..models import Chunk
from ..operations import queue
from ..operations.pricing import price_queued
from ..queries import months
from ..queries.buckets import count_by_bucket
from .base import Job, Tally


class Recalculation(Job):
    """Prices whatever has arrived or changed for a month that has been run."""

    counts = ("billed", "corrected", "cancelled")

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        queue.add_stale(chunk.month, RateBook())
        return count_by_bucket(queue.waiting().filter(self.takes(chunk.month)))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        queue.add_stale(chunk.month, book := RateBook())
        locks.hold(locks.Lock.BUCKET, bucket)
        queued = queue.waiting_in(bucket).filter(self.takes(chunk.month))
        return price_queued(self.run.pk, book, bucket, queued)

    def takes(self, month: date) -> Q:
        return queue.is_asked_for(month)


class Billing(Recalculation):
    """Runs one month: from now on, its readings are priced as they come."""

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        queue.add_doubtful(chunk.month)
        return super().plan(chunk)

    def takes(self, month: date) -> Q:
        provider = self.run.provider_id
        return Q(month=month, provider=provider) if provider else Q(month=month)

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        result, month, provider = super().conclude(tallies), self.run.month, self.run.provider_id
        readings = months.readings_of(month, provider).count()
        held = months.holds_of(month, provider).count()
        return result | {
            "unchanged": max(0, readings - held - result["billed"] - result["corrected"]),
            "held": held,
            "flagged": months.bills_of(month, provider).flagged().count(),
            "awaiting_reading": months.awaiting_reading(month, provider).count(),
        }
