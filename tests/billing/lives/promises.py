"""The promises, checked on what an installation shows: its exports, its list and its feed."""

import json
from collections import Counter, defaultdict
from contextlib import contextmanager
from itertools import cycle, starmap

from django.db import transaction

from billing.exports import export
from billing.models import Acceptance, Bill, BillingException, FeedEntry, Waiver
from billing.operations import changes, runs
from billing.queries.continuity import SURVEYED
from customers.models import Contract, Reading
from tariffs.models import Provider
from tests.office import finish_work, paid

from . import inputs
from .inputs import days
from .life import fuel_row, set_billing_from


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def exported(*, issued_only):
    months = Bill.objects.order_by("month").values_list("month", flat=True).distinct()
    text = "".join(part for m in months for part in export(m, "jsonl", issued_only=issued_only))
    return [json.loads(line) for line in text.splitlines()]


def charging(bills):
    return [bill for bill in bills if bill["lines"]]


def days_of(record):
    return days(record["from"], record["to"])


class Books:
    """One look at an installation whose workers are idle."""

    def __init__(self, office):
        self.current, self.standing = exported(issued_only=False), exported(issued_only=True)
        self.listed = office.exceptions(inputs.LAST + inputs.DAY * 60)
        self.points = dict(Contract.objects.values_list("number", "supply_point"))
        self.readings = inputs.readings()
        self._told, self._accepted = defaultdict(set), defaultdict(set)
        for each in self.listed:
            self._told[each["contract"], each["kind"]] |= days_of(each)
        for each in Acceptance.objects.select_related("contract"):
            accepted = days(each.start_date, min(each.end_date, inputs.LAST))
            if each.kind != "meter":  # its reading is billed like any other
                self._told[each.contract.number, each.kind] |= accepted
            self._accepted[each.contract.number, each.kind] |= accepted

    def accepted(self, *numbers, kind):
        return set().union(*(self._accepted[number, kind] for number in numbers))

    def told(self, number, *kinds):
        """The days that are listed, or were accepted, as any of these kinds."""
        return set().union(*(self._told[number, kind] for kind in kinds))

    def is_held(self, reading_id):
        """Then its issued bill stands, whatever that says."""
        return any(
            each.pk == reading_id
            and each.start_date in self.told(each.contract.number, "held", "meter")
            for each in self.readings
        )


def check_days(books, life):
    """Each supplied day is on one current bill to its customer, or someone is told."""
    bills = [bill for bill in charging(books.current) if not books.is_held(bill["reading"])]
    first_read = dict(Reading.objects.order_by("-start_date").values_list(*_CONTRACT_AND_START))
    on_point = defaultdict(list)
    for number, customers in inputs.customers_by_day().items():
        billed = Counter()
        for bill in (each for each in bills if each["contract"] == number):
            assert {customers.get(day) for day in days_of(bill)} == {bill["customer"]}, bill
            billed.update(days_of(bill))
        assert set(billed.values()) <= {1}, f"{number} has a day on two bills."
        first = life.billing_from or first_read.get(number, inputs.LAST + inputs.DAY)
        told = books.told(number, "gap", "overdue", "unbilled", "held", "meter")
        lost = {day for day in customers if day >= first} - set(billed) - told
        assert not lost, f"{number} has lost {inputs.spans(lost)}."
        for day in billed:
            on_point[books.points[number], day].append(number)
    for (_, day), numbers in on_point.items():
        if len(numbers) > 1:
            assert any(day in books.told(each, "overlap") for each in numbers), (day, numbers)


_CONTRACT_AND_START = ("contract__number", "start_date")


def check_issued_once(books, since):
    """No day was issued a second time, after the feed's entry `since`, without a review.

    Months are issued in turn, so the bill that gives it up may have its correction in a later one.
    """
    drafts = {bill["number"]: bill for bill in books.current if bill["status"] == "draft"}
    unreviewed = FeedEntry.objects.filter(sequence__gt=since, released_by="")
    for entry in unreviewed.select_related("bill__contract").filter(bill__is_cancellation=False):
        new, number = entry.bill, entry.bill.contract.number
        gained = days(new.start_date, new.end_date)
        before = Bill.objects.filter(serial=new.serial, version=new.version - 1)
        for each in before.filter(is_cancellation=False):
            gained -= days(each.start_date, each.end_date)
        for other in charging(books.standing):
            twice = gained & days_of(other)
            if other["contract"] != number:
                twice -= books.accepted(number, other["contract"], kind="overlap")
            is_near = books.points[other["contract"]] == books.points[number]
            if twice and is_near and other["number"] != new.number:
                draft = drafts.get(other["number"])
                assert draft, (new, other)
                assert not draft["flagged"], (new, other)
                assert draft["month"] >= f"{new.month:%Y-%m}", (new, other)


def check_nothing_waits(books, life):
    waiting = [e for e in books.listed if e["kind"] == "unbilled" and e["month"] in life.months_run]
    assert not waiting
    billed = {bill["reading"] for bill in charging(books.current)}
    for each in books.readings:
        if f"{each.month:%Y-%m}" in life.months_run:
            assert each.pk in billed or books.is_held(each.pk), each


def check_sums(books):
    owed = Counter()
    for bill in books.standing:
        assert bill["owed"] == bill["total"] - bill["waived"]
        assert bill["owed_tax"] == bill["owed"] * 10 // 110
        assert 0 <= bill["waived"] <= bill["total"]
        owed[bill["customer"]] += bill["owed"]
    assert paid() == {customer: yen for customer, yen in owed.items() if yen}
    flagged = [(e["contract"], e["from"]) for e in books.listed if e["kind"] == "flagged"]
    assert sorted(flagged) == sorted(
        (b["contract"], b["from"]) for b in books.current if b["flagged"]
    )


def check_waivers(books):
    """Only days whose rise was waived are let off. On the very same days, that rise is."""
    granted = FeedEntry.objects.exclude(run__waiver_reason="").filter(type="correction")
    granted = list(granted.select_related("bill__contract"))
    for bill in charging(books.current):
        own = [
            each
            for each in granted
            if each.bill.contract.number == bill["contract"]
            and days(each.bill.start_date, each.bill.end_date) & days_of(bill)
        ]
        if not own:
            assert bill["waived"] == 0, bill
        elif len(own) == 1 and days(own[0].bill.start_date, own[0].bill.end_date) == days_of(bill):
            floor = own[0].bill.total - own[0].waived
            if not any(books.is_held(each["reading"]) for each in books.standing):
                assert bill["waived"] == min(max(bill["total"] - floor, 0), own[0].waived), bill


def check_nothing_is_stale(books, office):
    """Finding the exceptions from scratch, and pricing everything again, changes nothing."""
    with undone():
        BillingException.objects.filter(kind__in=SURVEYED).delete()
        runs.start_survey(Provider.objects.get(code="jcom-tokyo").pk)
        finish_work()
        changes.readings_changed(list(Reading.objects.values_list("pk", flat=True)))
        finish_work()
        again = Books(office)
    kept, found = (Counter(str(each) for each in side.listed) for side in (books, again))
    assert kept == found, f"Only kept: {list(kept - found)}. Only found: {list(found - kept)}."
    assert [b | {"corrects": None} for b in books.current] == [
        b | {"corrects": None} for b in again.current
    ]


class Ending:
    """The final inputs of a life, and what it charges. It outlasts the life's rows."""

    def __init__(self, books, life):
        self._life, (self._contracts, self._readings) = life, inputs.all_rows()
        self._numbers = dict(Contract.objects.values_list("pk", "number"))
        self._granted = [*Waiver.objects.order_by("pk"), *Acceptance.objects.order_by("pk")]
        self._months = sorted({f"{each.month:%Y-%m}" for each in books.readings})
        self._unsettled = {b["contract"] for b in books.standing if books.is_held(b["reading"])}
        self.charges = self.charges_in(books)

    def charges_in(self, books):
        """Beside a held bill that stands, a share of a waiver waits for it to be mended."""
        stated = ("contract", "from", "to", "customer", "month", "quantity", "total", "tax")
        return sorted(
            (*map(bill.get, stated), None if bill["contract"] in self._unsettled else bill["owed"])
            for bill in charging(books.current)
            if not books.is_held(bill["reading"])
        )

    def afresh(self, office):
        """What an installation charges that is given only these."""
        life = self._life
        set_billing_from(life.billing_from)
        if life.procurement:
            office.amend("price: 21.36", f"price: {life.procurement}")
        if life.lng:
            office.take("fuel-prices", *starmap(fuel_row, life.lng.items()))
        # A row may repeat the one before it only by an edit, so each first gets a size of its own.
        sizes = cycle(("10A", "15A"))
        office.take("contracts", *(row | {"size": next(sizes)} for row in self._contracts))
        office.take("contracts", *self._contracts)
        keys = dict(Contract.objects.values_list("number", "pk"))
        for each in self._granted:
            each.contract_id = keys[self._numbers[each.contract_id]]
            if getattr(each, "other_contract_id", None):
                each.other_contract_id = keys.get(self._numbers.get(each.other_contract_id))
            type(each).objects.bulk_create([each])
        office.take("readings", *self._readings)
        for month in self._months:
            office.bill(month)
        finish_work()
        return self.charges_in(Books(office))
