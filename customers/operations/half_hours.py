"""Voiding half-hourly values, and what the trail says of any change to them."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from audit import trail
from audit.models import Action
from foundation import locks
from tabular.messages import Refused, gettext_noop, message
from tariffs.rating.metering import MISSING, kilowatt_hours

from ..half_hours import EMPTY_DAY, pack, span_of, unpack
from ..models import Contract
from . import announcing


@transaction.atomic
def void_half_hours(contract: Contract, first: date, last: date, reason: str) -> int:
    """They count as never having come. The trail keeps the values; gives the number of days."""
    locks.hold(locks.Lock.INPUTS)
    if not reason.strip():
        raise Refused(message("Give a reason."))
    stored = contract.interval_days.filter(date__range=(first, last))
    if not (days := list(stored.exclude(watt_hours=pack(EMPTY_DAY)))):
        raise Refused(message("The period has no half-hourly values."))
    trail.record_all(
        trail.event(Action.VOIDED, day, changes_between(unpack(day.watt_hours), EMPTY_DAY), reason)
        for day in days
    )
    stored.update(watt_hours=pack(EMPTY_DAY))
    announcing.half_hours_changed({contract.pk: [day.date for day in days]})
    return len(days)


def changes_between(before: Sequence[int], after: Sequence[int]) -> list[trail.Change]:
    return [
        trail.Change(
            field=str(slot + 1),
            label=[gettext_noop("half-hourly values"), span_of(slot)],
            old=_shown(old),
            new=_shown(new),
        )
        for slot, (old, new) in enumerate(zip(before, after, strict=True))
        if old != new
    ]


def _shown(watt_hours: int) -> str | None:
    return None if watt_hours == MISSING else str(kilowatt_hours(watt_hours))
