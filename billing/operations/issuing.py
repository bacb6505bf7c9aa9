"""Issuing drafts, and telling the feed."""

from collections import Counter
from typing import NamedTuple

from django.db import transaction
from django.db.models import Case, Value, When
from django.utils import timezone

from audit import trail
from audit.models import Action, Event
from customers.models import contract_parent
from foundation import locks
from foundation.actors import current_actor
from foundation.bulk import batches, insert_rows, newest_key
from tabular.messages import Refused, message

from ..models import Bill, BillStatus, EntryType, FeedEntry, Run
from ..models.bills import BillQuerySet
from ..queries.feed import waived_so_far
from ..signals import feed_moved

_ENTRY = ("sequence", "type", "bill_id", "provider_id", "amount", "waived", "settlement", "run_id")
_BILL = EntryType.BILL.value
_COUNTED_AS = {
    _BILL: "bills",
    EntryType.CORRECTION.value: "corrections",
    EntryType.CANCELLATION.value: "cancellations",
}


class _Draft(NamedTuple):
    id: int
    reading_id: int
    version: int
    provider_id: int
    run_id: int
    total: int
    previous_total: int | None
    is_cancellation: bool
    flags: str
    released_by: str


class _Entry(NamedTuple):
    type: str
    bill_id: int
    provider_id: int
    amount: int
    waived: int = 0
    settlement: str = ""


def issue(drafts: BillQuerySet, run: Run) -> Counter[str]:
    """Call it with the drafts' bucket locked and freshly repriced."""
    found = list(map(_Draft._make, drafts.order_by("reading_id").values_list(*_Draft._fields)))
    # Nobody who asked for this run can have seen a draft that it, or a later one, computed.
    seen = [each for each in found if each.run_id < run.pk]
    ready = [each for each in seen if each.released_by or not each.flags]
    tally = Counter(
        found=len(found), changed=len(found) - len(seen), flagged=len(seen) - len(ready)
    )
    if not ready:
        return tally
    Bill.objects.filter(pk__among=[each.id for each in ready]).update(
        status=Case(
            When(is_cancellation=True, then=Value(BillStatus.CANCELLED)),
            default=Value(BillStatus.ISSUED),
        ),
        issued_at=timezone.now(),
    )
    entries = _entries(ready, run)
    _append(entries, run)
    tally.update(_COUNTED_AS[entry.type] for entry in entries)
    tally.update(
        amount=sum(entry.amount for entry in entries), waived=sum(entry.waived for entry in entries)
    )
    return tally


def _entries(drafts: list[_Draft], run: Run) -> list[_Entry]:
    corrected = [each.reading_id for each in drafts if each.previous_total is not None]
    waivers = waived_so_far(corrected)
    # A bill that comes back after its cancellation was never undercharged.
    cancelled = Bill.objects.filter(reading__among=corrected, status=BillStatus.CANCELLED)
    returning = {
        (key, version + 1) for key, version in cancelled.values_list("reading_id", "version")
    }
    entries = []
    for each in drafts:
        if each.previous_total is None:
            entries.append(_Entry(_BILL, each.id, each.provider_id, each.total))
            continue
        difference, waived = each.total - each.previous_total, 0
        if difference < 0:  # what was never paid is never refunded
            waived = max(difference, -waivers.get(each.reading_id, 0))
        elif run.waiver_reason and (each.reading_id, each.version) not in returning:
            waived = difference
        kind = EntryType.CANCELLATION if each.is_cancellation else EntryType.CORRECTION
        amounts = difference - waived, waived
        entries.append(_Entry(kind.value, each.id, each.provider_id, *amounts, run.settlement))
    return entries


def _append(entries: list[_Entry], run: Run) -> None:
    """The lock lasts until the commit, so numbers are in commit order and have no gap."""
    locks.hold(locks.Lock.FEED)
    rows = (
        (sequence, *entry, run.pk)
        for sequence, entry in enumerate(entries, newest_key(FeedEntry) + 1)
    )
    insert_rows(FeedEntry, _ENTRY, rows)
    feed_moved.send(sender=FeedEntry)


@transaction.atomic
def release(bills: BillQuerySet, reason: str) -> int:
    """Let flagged drafts be issued. A draft that later charges otherwise is flagged anew."""
    if not reason.strip():
        raise Refused(message("Give a reason."))
    locks.hold(locks.Lock.INPUTS)  # so that no run replaces a draft meanwhile
    keys = list(bills.flagged().values_list("pk", flat=True))
    for batch in batches(keys, 5_000):
        flagged = Bill.objects.filter(pk__among=batch)
        events = []
        for bill in flagged.select_related("reading").defer("lines", "inputs"):
            events.append(event := trail.event(Action.RELEASED, bill, reason=reason))
            event.parent = contract_parent(bill.reading.contract_id)
        Event.objects.bulk_create(events)
        flagged.update(released_by=current_actor().name)
    return len(keys)
