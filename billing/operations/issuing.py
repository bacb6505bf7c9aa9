"""Issuing drafts, and telling the feed."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from django.db import transaction
from django.db.models import Case, Max, Sum, Value, When
from django.utils import timezone

from audit import trail
from audit.models import Action, Event
from customers.models import contract_parent
from foundation import locks
from foundation.actors import current_actor
from foundation.bulk import batches, insert_rows
from tabular.messages import Refused, message

from ..models import Bill, BillStatus, EntryType, FeedEntry, Run
from ..models.bills import BillQuerySet
from ..signals import feed_moved

_ENTRY = ("sequence", "type", "bill_id", "provider_id", "amount", "waived", "settlement", "run_id")
_COUNTED_AS = {
    EntryType.BILL.value: "bills",
    EntryType.CORRECTION.value: "corrections",
    EntryType.CANCELLATION.value: "cancellations",
}


class _Draft(NamedTuple):
    id: int
    reading_id: int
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
    waivers = _waived_so_far([each.reading_id for each in ready if each.previous_total is not None])
    entries = [_entry(each, waivers.get(each.reading_id, 0), run) for each in ready]
    _append(entries, run)
    tally.update(_COUNTED_AS[entry.type] for entry in entries)
    tally.update(
        amount=sum(entry.amount for entry in entries), waived=sum(entry.waived for entry in entries)
    )
    return tally


def _waived_so_far(reading_ids: Collection[int]) -> dict[int, int]:
    if not reading_ids:
        return {}
    entries = FeedEntry.objects.filter(bill__reading__among=reading_ids, bill__version__gt=1)
    return dict(entries.values_list("bill__reading_id").annotate(Sum("waived")))


def _entry(draft: _Draft, waived_so_far: int, run: Run) -> _Entry:
    if draft.previous_total is None:
        return _Entry("bill", draft.id, draft.provider_id, draft.total)
    difference = draft.total - draft.previous_total
    if difference < 0:
        waived = max(difference, -waived_so_far)  # what was never paid is never refunded
    else:
        waived = difference if run.waiver_reason else 0
    kind = EntryType.CANCELLATION if draft.is_cancellation else EntryType.CORRECTION
    return _Entry(
        kind.value, draft.id, draft.provider_id, difference - waived, waived, run.settlement
    )


def _append(entries: list[_Entry], run: Run) -> None:
    """The lock lasts until the commit, so numbers are in commit order and have no gap."""
    locks.hold(locks.Lock.FEED)
    last = FeedEntry.objects.aggregate(last=Max("sequence", default=0))["last"]
    rows = ((sequence, *entry, run.pk) for sequence, entry in enumerate(entries, last + 1))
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
