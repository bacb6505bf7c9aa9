"""Accepting an exception as it is, and taking that back."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction

from audit import trail
from foundation import locks
from foundation.actors import current_actor
from tabular.messages import Refused, message

from ..models import Acceptance, BillingException, ExceptionKind
from ..queries.exceptions import state_of
from . import changes
from .exceptions import relist

# Of these, the first days can be accepted and the rest left open.
BY_THE_DAY = (ExceptionKind.GAP, ExceptionKind.OVERDUE, ExceptionKind.OVERLAP)


@transaction.atomic
def accept(exception: BillingException, reason: str, last_day: date | None = None) -> None:
    if not reason.strip():
        raise Refused(message("Give a reason."))
    locks.hold(locks.Lock.INPUTS)
    if not BillingException.objects.filter(pk=exception.pk).exists():
        raise Refused(message("This exception has been mended, or has changed meanwhile."))
    if exception.bill_id:
        raise Refused(message("A flagged draft is released on its own page, which shows its sum."))
    if exception.month and not exception.reading_id:
        raise Refused(message("Give the one-off charge another month, or set it to 0."))
    last = last_day if last_day and exception.kind in BY_THE_DAY else exception.end_date
    if not exception.start_date <= last <= exception.end_date:
        raise Refused(message("{day} is not one of the exception's days.", day=last))
    if last == date.max and exception.kind == ExceptionKind.OVERDUE:
        raise Refused(message("Give the last day, so that later days are missed again."))
    acceptance = Acceptance(
        kind=exception.kind,
        contract_id=exception.contract_id,
        start_date=exception.start_date,
        end_date=last,
        other_contract_id=exception.other_contract_id,
        accepted=state_of(exception),
        reason=reason,
        accepted_by=current_actor().name,
    )
    trail.save(acceptance, reason)
    _follow(acceptance)


@transaction.atomic
def accept_all(last_days: Mapping[BillingException, date | None], reason: str) -> int:
    """Accepting one may take away another, as with the two sides of an overlap."""
    locks.hold(locks.Lock.INPUTS)
    count = BillingException.objects.filter(pk__among=[each.pk for each in last_days]).count()
    for exception, last_day in last_days.items():
        if BillingException.objects.filter(pk=exception.pk).exists():
            accept(exception, reason, last_day)
    return count


@transaction.atomic
def take_back(acceptance: Acceptance) -> None:
    locks.hold(locks.Lock.INPUTS)
    trail.delete(acceptance)
    _follow(acceptance)


def _follow(acceptance: Acceptance) -> None:
    changes.days_changed({acceptance.contract_id: date.min})
    relist([acceptance.contract_id])
