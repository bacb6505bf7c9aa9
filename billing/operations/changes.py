"""What follows from a change of inputs. Call these in its transaction, under `Lock.INPUTS`."""

from collections.abc import Collection, Mapping
from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet

from customers.models import OneOff, Reading
from customers.operations import unmetered
from customers.queries.supplies import on_plans
from foundation import locks
from foundation.bulk import batches, newest_key
from tariffs.queries.plans import published_plans
from tariffs.queries.rate_book import RateBook
from tariffs.rating.charges import Input
from tariffs.rating.months import add_months
from tariffs.rating.periods import MONTH_LEEWAY

from ..models import BillingException, Draft, Kind, PricedMonth, Run, State
from ..models.bills import AWAITS_RELEASE
from ..models.exceptions import ExceptionQuerySet
from ..queries.buckets import count_by_bucket
from ..queries.runs import months_run
from . import exceptions, queue, runs
from .counting import outdate_counts
from .reissuing import reissue_stranded


def readings_added(readings: QuerySet[Reading]) -> None:
    newest = newest_key(BillingException)
    queue.add_new(readings)
    _price_what_is_asked_for(BillingException.objects.filter(pk__gt=newest))


def readings_changed(reading_ids: Collection[int]) -> None:
    newest = newest_key(BillingException)
    queue.add_changed(reading_ids)
    _price_what_is_asked_for(BillingException.objects.filter(pk__gt=newest))


def days_changed(since: Mapping[int, date]) -> None:
    outdate_counts(since)
    # Flags also rest on days that no reading has any longer, and on who shares the supply point.
    throughout = [pk for pk, day in since.items() if day == date.min]
    if reached := exceptions.survey(since) | _readings_under_review(throughout):
        readings_changed(reached)
    # A one-off sum goes on its month's last reading, which may now be another, or none.
    near = OneOff.objects.filter(contract__among=since).values_list("contract", "month")
    if months := {(pk, m) for pk, m in near if add_months(m, MONTH_LEEWAY + 1) >= since[pk]}:
        one_offs_changed(months)
    if throughout:
        unmetered.lay_out(throughout, months_run())
        reissue_stranded(throughout)


def one_offs_changed(months: Collection[tuple[int, date]]) -> None:
    newest = newest_key(BillingException)
    readings = Reading.objects.filter(contract__among={pk for pk, _ in months}, is_void=False)
    rows = readings.values_list("pk", "contract", "month")
    queue.add_changed([row[0] for row in rows if row[1:] in months])
    queue.add_one_offs(months)
    _price_what_is_asked_for(BillingException.objects.filter(pk__gt=newest))


def spot_prices_changed(first: date, last: date) -> None:
    """Half-hourly prices are in no price sheet, so the readings of their days are priced again."""
    plans = published_plans().needing(Input.SPOT_PRICES)
    near = Reading.objects.filter(is_void=False, start_date__lte=last, end_date__gte=first)
    for batch in batches(on_plans(None, plans), settings.CHUNK_SIZE):
        readings_changed(list(near.filter(contract__among=batch).values_list("pk", flat=True)))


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
    return set(filter(None, readings)) if contract_ids else set()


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
