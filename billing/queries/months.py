"""Where a billing month stands."""

import json
from datetime import date
from typing import NamedTuple

from django.db.models import (
    Count,
    Exists,
    F,
    IntegerField,
    OuterRef,
    Q,
    QuerySet,
    Sum,
    TextField,
    Value,
)
from django.db.models.functions import Cast, Coalesce, Concat

from customers.models import Contract, Reading, Supply
from tabular.messages import Message
from tariffs.rating.months import ONE_DAY, add_months, last_day

from ..models import Acceptance, Bill, BillingException, Draft, ExceptionKind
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
    # A reading day of 31 is the last of a shorter month.
    before_reading_day = Q(start_date__day__lt=F("reading_day"), start_date__lt=last_day(month))
    first_read_by_then = Q(start_date__lt=month) | Q(reading_day=None) | before_reading_day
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
            ~Exists(_accepted_unread(month)),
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


def _accepted_unread(month: date) -> QuerySet[Acceptance]:
    """Of the outer supply: someone's word that the month's period ends with no reading."""
    last, space = last_day(month), Value(" ")
    begins = Q(start_date__lt=month) | Q(
        start_date__lt=last, start_date__day__lt=OuterRef("reading_day")
    )
    lasts = (
        Q(end_date__gte=last - ONE_DAY)
        | Q(end_date__gte=OuterRef("end_date"))
        | Q(end_date__gte=month, end_date__day__gte=F("day") - 1)
        | Q(end_date=month - ONE_DAY, day=1)
    )
    # It lapses where the days turn out to be another customer's.
    customer = Concat(
        space, Cast(OuterRef("customer"), TextField()), space, output_field=TextField()
    )
    accepted = Acceptance.objects.alias(
        day=Coalesce(OuterRef("reading_day"), 0, output_field=IntegerField()),
        customers=Concat(space, "accepted", space, output_field=TextField()),
    )
    return accepted.filter(
        begins,
        lasts,
        contract=OuterRef("contract"),
        kind__in=(ExceptionKind.GAP, ExceptionKind.OVERDUE),
        customers__contains=customer,
    )
