from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.db.models import Q

from customers.models import Reading
from customers.queries.pricing import billables
from foundation import locks
from tariffs.queries.rate_book import RateBook

from ..models import Chunk
from ..operations.repricing import reprice
from ..queries import months, staleness
from .base import Job, Tally


class Recalculation(Job):
    """Prices again the readings whose inputs have changed since a run priced them."""

    counts = ("billed", "corrected", "cancelled")
    takes_new_readings = False

    def plan(self, month: date) -> Mapping[int, int]:
        readings = staleness.readings_of(month, self.run.provider_id)
        return staleness.count_by_bucket(readings.filter(self._is_due(RateBook(), month)))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        locks.hold(locks.Lock.BUCKET, bucket)
        return self.bring_up_to_date(chunk.month, bucket, self.run.provider_id)

    def bring_up_to_date(self, month: date, bucket: int, provider_id: int | None = None) -> Tally:
        book = RateBook()
        # A reading that has left the month may still have a draft in it.
        of_month = Q(month=month) | Q(outcome__month=month)
        readings = Reading.objects.filter(
            staleness.in_bucket(bucket), of_month, self._is_due(book, month)
        )
        if provider_id:
            readings = readings.filter(contract__provider_id=provider_id)
        return reprice(self.run.pk, book, billables(readings))

    def _is_due(self, book: RateBook, month: date) -> Q:
        return staleness.is_stale(staleness.Stamps(book, month), or_new=self.takes_new_readings)


class Billing(Recalculation):
    """The same for one month, and its readings that no run has priced yet."""

    takes_new_readings = True

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        result, month, provider = super().conclude(tallies), self.run.month, self.run.provider_id
        readings = staleness.readings_of(month, provider).filter(is_void=False).count()
        held = months.holds_of(month, provider).count()
        return result | {
            "unchanged": max(0, readings - held - result["billed"] - result["corrected"]),
            "held": held,
            "flagged": months.bills_of(month, provider).flagged().count(),
            "awaiting_reading": months.awaiting_reading(month, provider).count(),
        }
