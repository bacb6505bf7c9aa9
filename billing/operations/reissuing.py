"""A new version of an issued bill, with today's names and the same charge."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from django.db import transaction

from audit import trail
from audit.models import Action, Event
from foundation import locks
from foundation.bulk import batches
from tabular.messages import Message, Refused, message

from ..models import Bill, Draft, FeedEntry
from ..numbers import serial_in
from ..queries.settling import Differences
from ..queries.versions import latest_versions
from .counting import outdate_counts
from .drafting import following
from .reviewing import bill_event
from .versions import replace_drafts

_BILLS_A_BATCH = 5_000
# Events are kept as written, so it is in both languages.
_STRANDED = (
    "差額を精算する次回の請求がなくなったため、請求書を差し替えます。 "
    "No next bill is to come that could settle its difference, so the invoice is replaced."
)


@transaction.atomic
def reissue(numbers: Collection[str], reason: str) -> int:
    """All or none. Where a correction is drafted already, that one brings the names."""
    if not reason.strip():
        raise Refused(message("Give a reason."))
    locks.hold(locks.Lock.INPUTS)
    for batch in batches(dict.fromkeys(numbers), _BILLS_A_BATCH):
        bills = Bill.objects.filter(serial__among=list(filter(None, map(serial_in, batch))))
        standing = bills.standing().filter(number__among=batch).for_pages()
        found = {each.number: each for each in standing}
        if causes := list(_refusals(batch, found)):
            raise Refused(*causes)
        _draft_anew(list(found.values()), reason)
    return len(set(numbers))


def reissue_stranded(contract_ids: Collection[int]) -> None:
    """Issuing these makes them replacements, which ask for the differences that nothing else will.

    Call it under `Lock.INPUTS`, or with the contracts' bucket locked.
    """
    if serials := Differences(contract_ids).stranded():
        bills = Bill.objects.filter(serial__among=serials)
        under_way = bills.filter(draft__is_reissue=True).values("serial")
        _draft_anew(list(bills.standing().exclude(serial__in=under_way).for_pages()), _STRANDED)


def _draft_anew(standing: Sequence[Bill], reason: str) -> None:
    events = Event.objects.bulk_create(
        bill_event(Action.CHANGED, each, reason, _new_names(each)) for each in standing
    )
    latest = latest_versions(Bill.objects.filter(serial__among=[e.serial for e in standing]))
    drafts = []
    for bill, event in zip(standing, events, strict=True):
        if not (version := latest[bill.serial]).is_draft:
            draft = following(version, version.run_id, version.last_event_id)
            drafts.append(replace(draft, is_reissue=True, causes=str(event.pk)))
    replace_drafts((), drafts)
    outdate_counts(each.contract_id for each in drafts)
    Draft.objects.filter(pk__among=[e.id for e in latest.values()]).update(is_reissue=True)


def _refusals(numbers: Collection[str], found: dict[str, Bill]) -> Iterator[Message]:
    for number in numbers:
        if number not in found:
            yield message("There is no issued bill “{number}”.", number=number)
        elif found[number].is_cancellation:
            yield message("The bill {number} is cancelled.", number=number)


def _new_names(bill: Bill) -> list[trail.Change]:
    old, new = (names._asdict() for names in (bill.names, bill.todays_names))
    return trail.changes_between(FeedEntry, old, new)
