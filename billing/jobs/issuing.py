from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.db.models import Q

from foundation import locks
from tariffs.models import Provider
from tariffs.queries.rate_book import RateBook

from ..models import Bill, Chunk, Draft
from ..models.exceptions import CHANGED
from ..operations import exceptions, queue
from ..operations.issuing import Issue, issue
from ..operations.pricing import price, price_queued
from ..operations.reissuing import reissue_stranded
from ..operations.reviewing import review
from ..queries.buckets import count_by_bucket, in_bucket
from .base import Job, Tally


class Issuing(Job):
    """Issues the drafts that earlier runs computed, if their inputs still give the same charge."""

    counts = (
        *("bills", "corrections", "cancellations", "amount", "waived"),
        *("flagged", "changed", "no_next_bill"),
    )
    permission = "billing.issue_bill"

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        drafts = Draft.objects.filter(month=chunk.month)
        if provider := self.run.provider_id:
            drafts = drafts.filter(bill__provider=provider)
        return count_by_bucket(drafts)

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        queue.add_stale(chunk.month, book := RateBook())
        locks.hold(locks.Lock.BUCKET, bucket)
        # Of any month, since a reading may have left this one, or have taken over a bill's days.
        changed = Q(cause=CHANGED) | queue.is_asked_for(chunk.month)
        price_queued(self.run.pk, book, bucket, queue.waiting_in(bucket).filter(changed))
        drafts = dict(
            Draft.objects.filter(in_bucket(bucket), month=chunk.month).values_list("pk", "contract")
        )
        review(set(drafts.values()), bucket=bucket)
        chosen = Bill.objects.filter(pk__among=drafts if chunk.bill_ids is None else chunk.bill_ids)
        if provider := self.run.provider_id:
            chosen = chosen.filter(provider=provider)
        issued, tally = issue(chosen.drafts(), self.run)
        if chunk.bill_ids is not None:
            tally["changed"] += len(chunk.bill_ids) - tally["found"]
        if moving := {each.reading_id for each in issued if each.moves_other_waivers}:
            price(self.run.pk, book, bucket, set(), moving)
        if early := _before_billing_began(issued):
            exceptions.survey_only(early)  # every later day must now be billed too
        if corrected := {each.contract_id for each in issued if each.version > 1}:
            reissue_stranded(corrected)  # a correction may have taken in the last days of supply
        # The drafts that are left now have other accepted bills to stand beside.
        left = set(Draft.objects.filter(in_bucket(bucket)).values_list("contract", flat=True))
        if left := left.intersection(each.contract_id for each in issued):
            review(left, bucket=bucket, every_draft=True)
        return tally

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        """Keeps what its page showed, if it was asked for there."""
        return {**self.run.result, **super().conclude(tallies)}


def _before_billing_began(issued: Iterable[Issue]) -> set[int]:
    """The contracts of those bills that have days before their provider's first."""
    first = dict(Provider.objects.values_list("pk", "billing_from"))
    return {e.contract_id for e in issued if e.start_date < (first[e.provider_id] or date.min)}
