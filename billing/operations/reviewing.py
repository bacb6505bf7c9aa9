"""Flagging drafts, and releasing them."""

import json
from collections.abc import Collection, Sequence

from django.db import transaction

from audit import trail
from audit.models import Action, Event
from customers.models import contract_parent
from customers.queries.supply_points import neighbours_of
from foundation import locks
from foundation.actors import current_actor
from foundation.bulk import batches, update_rows
from tabular.messages import Message, Refused, message, together

from ..models import Bill, BillingException, Draft, ExceptionKind
from ..models.bills import BillQuerySet
from ..queries import flags
from ..queries.buckets import bucket_of
from ..queries.exceptions import Row, as_reason, keyed_rows, troubles_of
from ..queries.versions import Version, drafts_among
from .counting import outdate_counts
from .exceptions import replace_rows

_DRAFTS_A_BATCH = 5_000


def review(
    contract_ids: Collection[int],
    fresh: Sequence[Version] = (),
    *,
    bucket: int | None,
    every_draft: bool = False,
) -> None:
    """Flag the `fresh` drafts, and those others at these supply points that may have been affected.

    Only the drafts of `bucket` are touched; with None, the caller must hold `Lock.INPUTS` alone.
    """
    neighbours = neighbours_of(contract_ids)
    contracts = {*contract_ids, *(pk for pk in neighbours if bucket in (None, bucket_of(pk)))}
    outdate_counts(contracts)
    troubles = troubles_of(contracts)
    others = list(
        Draft.objects.filter(contract__among=contracts)
        .exclude(pk__among=[each.id for each in fresh])
        .values_list("pk", "contract", "is_correction")
    )
    # A correction of the sum alone is nothing to other drafts until it is issued.
    affected = {*troubles, *neighbours, *(each.contract_id for each in fresh if each.moves_days)}
    affected.update(contract for _, contract, is_correction in others if is_correction)
    keys = [pk for pk, contract, _ in others if every_draft or contract in affected]
    drafts = [*fresh, *(drafts_among(Bill.objects.filter(pk__among=keys)) if keys else ())]
    changed = flags.review(drafts, troubles, neighbours)
    update_rows(Draft, ("flags", "released_by"), ((e.flags, e.released_by, e.id) for e in changed))
    listed = BillingException.objects.filter(contract__among=troubles, kind=ExceptionKind.FLAGGED)
    awaiting = (_row(each) for each in drafts if each.awaits_release)
    replace_rows(keyed_rows(listed) if troubles else {}, awaiting)


def _row(draft: Version) -> Row:
    reason = together(map(Message.from_json, json.loads(draft.flags)))
    assert reason
    return Row(
        ExceptionKind.FLAGGED.value,
        draft.contract_id,
        draft.provider_id,
        *draft.days,
        month=draft.month,
        reading_id=draft.reading_id,
        bill_id=draft.id,
        reason=as_reason(reason),
    )


@transaction.atomic
def release(bills: BillQuerySet, reason: str) -> int:
    """Let flagged drafts be issued. A draft that later charges otherwise is flagged anew."""
    if not reason.strip():
        raise Refused(message("Give a reason."))
    locks.hold(locks.Lock.INPUTS)  # so that no run replaces a draft meanwhile
    keys = list(bills.flagged().values_list("pk", flat=True))
    for batch in batches(keys, _DRAFTS_A_BATCH):
        flagged = list(Bill.objects.filter(pk__among=batch).select_related("contract"))
        trail.record_all(bill_event(Action.RELEASED, each, reason) for each in flagged)
        Draft.objects.filter(pk__among=batch).update(released_by=current_actor().name)
        review({each.contract_id for each in flagged}, bucket=None)
    return len(keys)


def bill_event(
    action: Action, bill: Bill, reason: str, changes: Sequence[trail.Change] = ()
) -> Event:
    event = trail.event(action, bill, changes, reason)
    event.parent = contract_parent(bill.contract_id)
    return event
