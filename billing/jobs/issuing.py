from collections.abc import Mapping
from datetime import date

from customers.models import Reading
from customers.queries.pricing import billables
from foundation import locks
from tariffs.queries.rate_book import RateBook

from ..models import Chunk
from ..models.bills import BillQuerySet
from ..operations.issuing import issue
from ..operations.repricing import reprice
from ..queries import months, staleness
from ..queries.flags import flagged_wrongly
from .base import Job, Tally
from .billing import Recalculation


class Issuing(Job):
    """Issues the drafts that earlier runs computed, if their inputs still give the same charge."""

    counts = ("bills", "corrections", "cancellations", "amount", "waived", "flagged", "changed")

    def plan(self, month: date) -> Mapping[int, int]:
        drafts = months.bills_of(month, self.run.provider_id).drafts()
        return staleness.count_by_bucket(drafts, "reading_id")

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        locks.hold(locks.Lock.BUCKET, bucket)
        drafts = months.bills_of(chunk.month, self.run.provider_id).drafts()
        drafts = drafts.filter(staleness.in_bucket(bucket, "reading__id"))
        self._check_again(drafts, chunk.month, bucket)
        if chunk.bill_ids is None:
            return issue(drafts, self.run)
        tally = issue(drafts.filter(pk__among=chunk.bill_ids), self.run)
        tally["changed"] += len(chunk.bill_ids) - tally["found"]
        return tally

    def _check_again(self, drafts: BillQuerySet, month: date, bucket: int) -> None:
        """Whoever their provider is now, and in their readings' months, which may have moved."""
        moved = drafts.filter(version__gt=1).values_list("reading__month", flat=True)
        for each in sorted({month, *moved}):
            Recalculation(self.run).bring_up_to_date(each, bucket)
        if misflagged := flagged_wrongly(drafts, month):
            reprice(
                self.run.pk, RateBook(), billables(Reading.objects.filter(pk__among=misflagged))
            )
