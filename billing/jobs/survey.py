from collections.abc import Mapping

from django.db.models import QuerySet

from customers.models import Contract
from foundation import locks
from tariffs.queries.rate_book import RateBook

from ..models import Chunk
from ..operations import exceptions, queue
from ..operations.pricing import price
from ..operations.reviewing import review
from ..queries.buckets import count_by_bucket, in_bucket
from .base import Job, Tally


class Surveying(Job):
    """Finds all exceptions anew: a provider's when its first day changes, all after an upgrade."""

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(self._contracts(), "id")

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        locks.hold(locks.Lock.BUCKET, bucket)
        keys = list(self._contracts().filter(in_bucket(bucket, "id")).values_list("pk", flat=True))
        reached = exceptions.survey_only(keys)
        if self.run.provider_id:  # an upgrade leaves the drafts to the pricing that follows it
            reached -= set(queue.waiting_in(bucket).values_list("reading", flat=True))
            if reached:
                price(self.run.pk, RateBook(), bucket, set(), reached)
            exceptions.relist(keys)
            review(keys, bucket=bucket, every_draft=True)
        return {}

    def _contracts(self) -> QuerySet[Contract]:
        contracts, provider = Contract.objects.order_by(), self.run.provider_id
        return contracts.filter(provider=provider) if provider else contracts
