from collections.abc import Mapping
from datetime import date

from ..models import Chunk
from ..operations.issuing import issue
from ..queries import months, staleness
from .base import Job, Tally
from .billing import Recalculation


class Issuing(Job):
    """Issues the drafts that earlier runs computed, if their inputs still give the same charge."""

    counts = ("bills", "corrections", "cancellations", "amount", "waived", "flagged", "changed")

    def plan(self, month: date) -> Mapping[int, int]:
        drafts = months.bills_of(month, self.run.provider_id).drafts()
        return staleness.count_by_bucket(drafts, "reading_id")

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        Recalculation(self.run).work(chunk, bucket)
        drafts = months.bills_of(chunk.month, self.run.provider_id).drafts()
        drafts = drafts.filter(staleness.in_bucket(bucket, "reading__id"))
        if chunk.bill_ids is None:
            return issue(drafts, self.run)
        tally = issue(drafts.filter(pk__among=chunk.bill_ids), self.run)
        tally["changed"] += len(chunk.bill_ids) - tally["found"]
        return tally
