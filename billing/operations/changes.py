"""What follows from a change of inputs. Call these in its transaction, under `Lock.INPUTS`."""

from collections.abc import Collection, Mapping
from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet

from customers.models import Reading
from foundation import locks
from foundation.bulk import newest_key
from tariffs.queries.rate_book import RateBook

from ..models import BillingException, Draft, Kind, PricedMonth, Run, State
from ..models.bills import AWAITS_RELEASE
from ..models.exceptions import ExceptionQuerySet
from ..queries.buckets import count_by_bucket
from . import exceptions, queue, runs


def readings_added(readings: QuerySet[Reading]) -> None:
    newest = newest_key(BillingException)
    queue.add_new(readings)
    _price_what_is_asked_for(BillingException.objects.filter(pk__gt=newest))


def readings_changed(reading_ids: Collection[int]) -> None:
    newest = newest_key(BillingException)
    queue.add_changed(reading_ids)
    _price_what_is_asked_for(BillingException.objects.filter(pk__gt=newest))


def days_changed(since: Mapping[int, date]) -> None:
    # Flags also rest on days that no reading has any longer, and on who shares the supply point.
    throughout = [pk for pk, day in since.items() if day == date.min]
    if reached := exceptions.survey(since) | _readings_under_review(throughout):
        readings_changed(reached)


def tariffs_changed(first: date, last: date) -> None:
    priced = PricedMonth.objects.filter(month__range=(first, last))
    runs.recalculate_months(list(priced.values_list("month", flat=True)))


def catch_up() -> None:
    """What no change announces: an upgrade's new holidays or rules, and work that a fault left."""
    if not Run.objects.filter(state=State.RUNNING).exists() and (months := _months_behind()):
        with transaction.atomic():
            locks.hold(locks.Lock.INPUTS)
            runs.recalculate_months(months)


def _readings_under_review(contract_ids: Collection[int]) -> set[int]:
    drafts = Draft.objects.filter(AWAITS_RELEASE | Q(is_correction=True))
    readings = drafts.filter(contract__among=contract_ids).values_list("bill__reading", flat=True)
    return set(readings) if contract_ids else set()


def _months_behind() -> list[date]:
    newest = Run.objects.first()
    if newest and newest.kind == Kind.RECALCULATION and newest.state == State.FAILED:
        return []  # it would only fail again, and the home page shows it
    book = RateBook()
    return [
        month
        for month in PricedMonth.objects.values_list("month", flat=True)
        if queue.stale_terms(month, book)
        or queue.waiting().filter(queue.is_asked_for(month)).exists()
    ]


def _price_what_is_asked_for(queued: ExceptionQuerySet) -> None:
    runs.recalculate_buckets(
        {
            (month, bucket): size
            for month in queued.order_by().values_list("month", flat=True).distinct()
            for bucket, size in count_by_bucket(queued.filter(queue.is_asked_for(month))).items()
        }
    )
