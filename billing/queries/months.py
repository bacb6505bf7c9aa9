"""Where a billing month stands."""

import json
from datetime import date
from typing import NamedTuple

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Sum

from customers.models import Contract, Reading, Supply
from tabular.messages import Message
from tariffs.rating.months import ONE_DAY, add_months, last_day

from ..models import Bill, BillingException, Draft, ExceptionKind
from ..models.bills import AWAITS_RELEASE, BillQuerySet
from ..models.exceptions import ExceptionQuerySet
from .buckets import in_bucket, of_month


class HoldReason(NamedTuple):
    reason: Message
    readings: int


def bills_of(month: date, provider_id: int | None = None) -> BillQuerySet:
    bills = Bill.objects.filter(month=month)
    return bills.filter(provider_id=provider_id) if provider_id else bills


def readings_of(month: date, provider_id: int | None = None) -> QuerySet[Reading]:
    readings = Reading.objects.filter(month=month, is_void=False)
    return readings.filter(contract__provider_id=provider_id) if provider_id else readings


def holds_of(month: date, provider_id: int | None = None) -> ExceptionQuerySet:
    holds = BillingException.objects.of_kind(ExceptionKind.HELD).filter(month=month)
    return holds.filter(provider=provider_id) if provider_id else holds


def summarise(bills: BillQuerySet) -> dict[str, int]:
    """What issuing the drafts among these would do."""
    ready = ~AWAITS_RELEASE
    first, later = ready & Q(is_correction=False), ready & Q(is_correction=True)
    return Draft.objects.filter(bill__in=bills.order_by().values("pk")).aggregate(
        bills=Count("pk", filter=first),
        billed=Sum("amount", filter=first, default=0),
        corrections=Count("pk", filter=later),
        undercharged=Sum("amount", filter=later & Q(amount__gt=0), default=0),
        overcharged=Sum(-F("amount"), filter=later & Q(amount__lt=0), default=0),
        flagged=Count("pk", filter=AWAITS_RELEASE),
        keys=Sum("pk", filter=ready, default=0),  # changes when a draft is replaced
    )


def commonest_reasons(holds: ExceptionQuerySet, most: int = 10) -> list[HoldReason]:
    counted = holds.values_list("reason").annotate(count=Count("*"))
    return [
        HoldReason(Message.from_json(json.loads(reason)), count)
        for reason, count in counted.order_by("-count", "reason")[:most]
    ]


def awaiting_reading(
    month: date, provider_id: int | None = None, bucket: int | None = None
) -> QuerySet[Contract]:
    """Contracts that should have a bill of the month, and have no reading for it."""
    readings = Reading.objects.filter(contract=OuterRef("contract"), is_void=False)
    followed = Supply.objects.filter(
        contract=OuterRef("contract"), start_date__gt=OuterRef("start_date"), start_date__lt=month
    )
    first_read_by_then = (
        Q(start_date__lt=month) | Q(reading_day=None) | Q(start_date__day__lt=F("reading_day"))
    )
    # A final period takes the month of the scheduled reading that would have closed it.
    ends_in_time = Q(end_date__gte=month - ONE_DAY) | Q(
        end_date__gte=add_months(month, -1), end_date__day__gte=F("reading_day")
    )
    unread = (
        Supply.objects.order_by()
        .values("contract")
        .filter(
            first_read_by_then,
            ~Exists(of_month(readings, month)),
            start_date__lte=last_day(month),
        )
    )
    if bucket is not None:
        unread = unread.filter(in_bucket(bucket))
    # A union, since under an OR each test would be a query for every contract.
    going_on = unread.filter(~Exists(followed), end_date=None)
    ending = unread.filter(ends_in_time, ~Exists(readings.filter(end_date=OuterRef("end_date"))))
    contracts = Contract.objects.filter(pk__in=going_on.union(ending))
    return contracts.filter(provider_id=provider_id) if provider_id else contracts
