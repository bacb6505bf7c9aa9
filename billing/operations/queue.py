"""The readings that wait to be priced: each has an `unbilled` exception until a run takes it."""

from collections.abc import Collection
from datetime import date

from django.db.models import (
    Case,
    DateField,
    Exists,
    F,
    OuterRef,
    Q,
    QuerySet,
    Value,
    When,
)

from customers.models import Contract, OneOff, Reading, Supply
from customers.queries.pricing import one_offs_of
from customers.queries.readings import to_be_billed
from foundation import locks
from foundation.bulk import delete_rows, insert_rows, insert_selected
from tariffs.queries.rate_book import RateBook
from tariffs.rating.holds import Cause
from tariffs.rating.months import last_day

from ..models import Acceptance, Bill, BillingException, ExceptionKind, Kind, PricedMonth, Run
from ..models.exceptions import AT_ONCE, CHANGED, NEVER, ExceptionQuerySet
from ..queries.buckets import in_bucket
from ..queries.exceptions import Row


def waiting() -> ExceptionQuerySet:
    return BillingException.objects.of_kind(ExceptionKind.UNBILLED)


def waiting_in(bucket: int) -> ExceptionQuerySet:
    return BillingException.objects.filter(in_bucket(bucket), kind=ExceptionKind.UNBILLED)


def is_asked_for(month: date) -> Q:
    """Of the month's waiting readings: those that were priced before, or whose month was run."""
    runs = Run.objects.filter(kind=Kind.BILLING, month=month)
    providers = set(runs.order_by().values_list("provider", flat=True).distinct())
    if None in providers:
        return Q(month=month)
    return Q(month=month) & (Q(cause=CHANGED) | Q(provider__in=providers))


def add_new(readings: QuerySet[Reading]) -> None:
    _add(readings.filter(is_void=False), "")


def add_changed(reading_ids: Collection[int]) -> None:
    """Call it under `Lock.INPUTS`. Rows are made anew, since a reading's days may have moved."""
    readings = Reading.objects.filter(pk__among=reading_ids)
    stored = BillingException.objects.filter(
        contract__among=set(readings.values_list("contract", flat=True)),
        reading__among=reading_ids,
        kind=ExceptionKind.UNBILLED,
    )
    unpriced = list(stored.exclude(cause=CHANGED).values_list("reading", flat=True))
    delete_rows(stored)
    add_new(Reading.objects.filter(pk__among=unpriced))
    _add(readings.exclude(pk__among=unpriced), CHANGED)


def add_one_offs(months: Collection[tuple[int, date]]) -> None:
    """For these months of these contracts, in case their one-off sums have no reading to join."""
    contracts = {pk for pk, _ in months}
    own = BillingException.objects.filter(contract__among=contracts, reading=None)
    rows = list(
        own.filter(month__isnull=False).values_list("pk", "kind", "cause", "contract", "month")
    )
    queued = [row for row in rows if row[1] == ExceptionKind.UNBILLED and row[3:] in months]
    delete_rows(BillingException.objects.filter(pk__among=[row[0] for row in queued]))
    bills = Bill.objects.filter(contract__among=contracts, reading=None)
    priced = {
        *bills.values_list("contract", "month"),
        *(r[3:] for r in rows if r[1] == ExceptionKind.HELD),
    }
    read = to_be_billed(contracts)
    unread = set(one_offs_of(contracts, {month for _, month in months}))
    unread -= set(read.values_list("contract", "month"))
    providers = dict(Contract.objects.filter(pk__among=contracts).values_list("pk", "provider"))
    new = (
        Row(
            ExceptionKind.UNBILLED.value, pk, providers[pk], month, last_day(month), month=month
        )._replace(cause=CHANGED if (pk, month) in priced else "")
        for pk, month in sorted((priced | unread).intersection(months))
    )
    insert_rows(BillingException, Row._fields, new)


def stale_terms(month: date, book: RateBook) -> list[int]:
    """Those whose tariff side is no longer what the month's readings were priced from."""
    stored = PricedMonth.objects.filter(month=month).values_list("stamps", flat=True).first() or {}
    return [pk for pk, stamp in book.stamps(month).items() if stored.get(str(pk)) != stamp]


def add_stale(month: date, book: RateBook) -> None:
    """Call it with `Lock.INPUTS` shared, before pricing anything of the month."""
    if not stale_terms(month, book):
        return
    locks.hold(locks.Lock.MONTH, month.toordinal())
    terms = stale_terms(month, book)  # another worker may have just done this
    held = BillingException.objects.of_kind(ExceptionKind.HELD)
    if terms and (Bill.objects.filter(month=month).exists() or held.filter(month=month).exists()):
        supplies = Supply.objects.filter(contract=OuterRef("contract"), terms__in=terms)
        _add_missing(Reading.objects.filter(Exists(supplies), month=month, is_void=False))
        if one_offs := set(OneOff.objects.filter(month=month).values_list("contract", "month")):
            add_one_offs(one_offs)
    PricedMonth.objects.update_or_create(month=month, defaults={"stamps": book.stamps(month)})


def add_doubtful(month: date) -> None:
    """What may come out otherwise though no input has changed: a fault's hold, and a flag."""
    locks.hold(locks.Lock.MONTH, month.toordinal())
    exceptions = BillingException.objects.filter(due__in=(AT_ONCE, NEVER), month=month)
    doubtful = Q(kind=ExceptionKind.FLAGGED) | Q(kind=ExceptionKind.HELD, cause=Cause.FAULT)
    _add_missing(Reading.objects.filter(pk__in=exceptions.filter(doubtful).values("reading")))


def _add_missing(readings: QuerySet[Reading]) -> None:
    queued = BillingException.objects.filter(
        contract=OuterRef("contract"), reading=OuterRef("pk"), kind=ExceptionKind.UNBILLED
    )
    _add(readings.filter(~Exists(queued)), CHANGED)


def _add(readings: QuerySet[Reading], cause: str) -> None:
    # A reading from before billing began is there for its demand or its meter value.
    is_past = Q(end_date__lt=F("contract__provider__billing_from"))
    accepted = Acceptance.objects.filter(
        kind=ExceptionKind.UNBILLED,
        **{field: OuterRef(field) for field in ("contract", "start_date", "end_date")},
    )
    insert_selected(
        BillingException,
        readings,
        contract="contract_id",
        provider="contract__provider_id",
        start_date="start_date",
        end_date="end_date",
        month="month",
        reading="id",
        due=Case(
            When(is_past | Exists(accepted), then=Value(NEVER)),
            default=Value(AT_ONCE),
            output_field=DateField(),
        ),
        kind=Value(ExceptionKind.UNBILLED.value),
        cause=Value(cause),
        need=Value(""),
        reason=Value(""),
    )
