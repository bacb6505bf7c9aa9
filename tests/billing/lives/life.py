"""A few supply points through half a year, with all that can befall them."""

import random
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import pairwise

from django.core.management import CommandError
from django.db.models import ProtectedError

from billing.models import Acceptance, Bill, BillingException
from billing.operations.accepting import accept, take_back
from billing.operations.reviewing import release
from customers.models import Contract
from customers.operations.contracts import delete_contract, save_contract
from customers.operations.readings import push_readings, save_reading, void_reading
from tabular.messages import Refused
from tariffs.models import Provider
from tariffs.operations.providers import save_provider
from tests.office import contract

from . import inputs
from .inputs import DAY, days, spans

MONTHS = [f"2023-{month:02}" for month in range(3, 9)]
POINTS = [f"99{n:020}" for n in range(3)]
METERED = POINTS[:2]
OPENING = date(2023, 2, 10)
# Each with how often it happens.
EVENTS = {
    **{"late_readings": 5, "wrong_use": 6, "wrong_meter": 2, "mended": 3, "recut": 4, "merged": 1},
    **{"other_month": 2, "voided": 2, "entered_again": 3, "old_file": 2, "hand_over": 3},
    **{"other_customer": 1, "move_out": 2, "move_in": 3, "row_removed": 2, "other_point": 1},
    **{"deleted": 1, "price": 2, "revision": 1, "first_day": 1, "reissued": 1, "released": 5},
    **{"accepted": 3, "taken_back": 1, "issued": 8, "waived": 5},
}


def period(month):
    number = int(month[5:])
    return days(date(2023, number - 1, 10), date(2023, number, 9))


def fuel_row(month, lng):
    first, last = (divmod(2023 * 12 + int(month[5:]) - 1 - back, 12) for back in (5, 3))
    window = {"from": f"{first[0]}-{first[1] + 1:02}", "to": f"{last[0]}-{last[1] + 1:02}"}
    return {"commodity": "electricity", "crude": 72625, "lng": lng, "coal": 47001} | window


def set_billing_from(day):
    provider = Provider.objects.get(code="jcom-tokyo")
    provider.billing_from = day
    save_provider(provider)


class Life:
    """`office` must not settle by itself, since the workers are sometimes behind."""

    def __init__(self, office, seed):
        self.office, self.random = office, random.Random(seed)
        self.story, self.files, self.months_run = [], [], []
        self.lng, self.procurement, self.billing_from = {}, None, None
        self.now, self.newcomers = MONTHS[0], 0

    def steps(self, events_a_month):
        """Pauses after each."""
        self.take("contracts", *map(self.opening, "ABC", POINTS))
        for self.now in MONTHS:
            self.take("readings", *self.unread(self.now, share=0.85))
            self.story.append(f"run {self.now}")
            self.office.bill(self.now)
            self.months_run.append(self.now)
            if self.random.random() < 0.8:
                self.issue(self.now)
            yield
            for name in self.random.choices(list(EVENTS), EVENTS.values(), k=events_a_month):
                self.story.append(name)
                with suppress(NothingToDo, Refused, CommandError, ProtectedError):
                    getattr(self, name)()
                    yield

    def opening(self, number, point):
        return contract(number, supply_point=point)

    def pick(self, some):
        if not (some := list(some)):
            raise NothingToDo
        found = self.random.choice(some)
        self.story.append(f"  {found}")
        return found

    def day(self):
        last = max(period(self.now))
        return self.pick([OPENING + DAY * self.random.randrange((last - OPENING).days + 15)])

    def take(self, kind, *rows):
        if rows:
            self.story.append(f"  {kind} {[list(map(str, row.values())) for row in rows]}")
            path = self.office.table(rows)
            self.office.run("import_data", kind, path)
            self.files.append((kind, path))

    def true_reading(self, number, first, last):
        values = {"quantity": 8 * len(days(first, last)), "previous": None, "current": None}
        if Contract.objects.get(number=number).supply_point in METERED:
            values["previous"] = 8 * (first - inputs.FIRST).days
            values["current"] = values["previous"] + values["quantity"]
        return {"contract": number, "from": first, "to": last} | values

    def unread(self, month, share=1.0):
        left = {n: period(month) & set(own) for n, own in inputs.customers_by_day().items()}
        for each in inputs.readings():
            left[each.contract.number] -= days(each.start_date, each.end_date)
        found = [(number, *span) for number, own in left.items() for span in spans(own)]
        return [self.true_reading(*each) for each in found if self.random.random() < share]

    def issue(self, month, *options):
        self.story.append(f"  issue {month} {options}")
        self.office.issue(month, *options)

    # Readings.

    def late_readings(self):
        self.take("readings", *self.unread(self.pick(MONTHS[: len(self.months_run) + 1])))

    def wrong_use(self):
        found = self.pick(inputs.readings())
        quantity = self.pick([0, 90, 300, 320, 400, 2_600, 2_600_000])
        row = {"contract": found.contract.number, "from": found.start_date, "to": found.end_date}
        if self.pick(["file", "API"]) == "file":
            self.take("readings", row | {"quantity": quantity})
        else:
            rows = [row | {"quantity": Decimal(quantity)}]
            push_readings(rows, provider_id=None, origin="API")

    def wrong_meter(self):
        row = inputs.reading_row(self.pick(e for e in inputs.readings() if e.meters))
        end = self.pick(["previous", "current"])
        self.take("readings", row | {end: row[end] + 7, "quantity": None})

    def mended(self):
        found = self.pick(inputs.readings())
        supplied = inputs.customers_by_day()[found.contract.number]
        last = max(days(found.start_date, found.end_date) & set(supplied), default=found.end_date)
        self.take("readings", self.true_reading(found.contract.number, found.start_date, last))

    def recut(self):
        """A reading day moves, and the reading after it may be moved to match."""
        found = self.pick(inputs.readings())
        last = found.end_date + DAY * self.pick([-12, -3, 3, 12])
        after = found.contract.readings.filter(is_void=False, start_date=found.end_date + DAY)
        edits = [(found, "end_date", last)]
        edits += [(each, "start_date", last + DAY) for each in after if self.random.random() < 0.8]
        for each, field, day in edits[:: -1 if last > found.end_date else 1]:
            setattr(each, field, day)
            each.quantity = Decimal(8 * len(days(each.start_date, each.end_date)))
            save_reading(each)

    def merged(self):
        first, second = self.pick(
            (one, other)
            for one, other in pairwise(inputs.readings())
            if one.contract == other.contract
        )
        void_reading(first, "誤り")
        second.start_date, second.quantity = first.start_date, first.quantity + second.quantity
        save_reading(second)

    def other_month(self):
        found = self.pick(inputs.readings())
        month = min(max(found.month.month + self.pick([-1, 1]), 3), 9)
        self.take("readings", inputs.reading_row(found) | {"month": f"2023-{month:02}"})

    def voided(self):
        void_reading(found := self.pick(inputs.readings()), "誤り")
        return found

    def entered_again(self):
        self.office.take("readings", inputs.reading_row(self.voided()), again=True)

    def old_file(self):
        kind, path = self.pick(self.files)
        if self.random.random() < 0.3:
            self.story.append("  again")
            self.office.run("import_data", kind, path, "--again")
            return
        before = inputs.all_rows()
        with suppress(CommandError):
            self.office.run("import_data", kind, path)
        assert inputs.all_rows() == before, "An old file undid something."

    # Contracts.

    def newcomer(self):
        self.newcomers += 1
        code = self.pick([f"N{self.newcomers}"] * 4 + ["C-A"])
        return {"customer": code, "name": f"見本 {code.removeprefix('C-')}"}

    def hand_over(self):
        row = inputs.contract_row(self.pick(inputs.supplies()))
        size = self.pick(["30A", "40A"])
        self.take("contracts", row | self.newcomer() | {"start": self.day(), "size": size})

    def other_customer(self):
        self.take("contracts", inputs.contract_row(self.pick(inputs.supplies())) | self.newcomer())

    def move_out(self):
        row = inputs.contract_row(self.pick(inputs.supplies()))
        self.take("contracts", row | {"end": None if row["end"] else self.day()})

    def move_in(self):
        """The last tenant's end may come with it, later or never."""
        old, day = inputs.contract_row(self.pick(inputs.supplies())), self.day()
        new = old | self.newcomer() | {"contract": f"M{self.newcomers}", "start": day, "end": None}
        self.take("contracts", new, *[old | {"end": day - DAY}] * self.pick([0, 1, 1]))

    def row_removed(self):
        row = self.pick(e for e in inputs.supplies() if e.contract.supplies.count() > 1)
        save_contract(row.contract, list(row.contract.supplies.exclude(pk=row.pk)))

    def other_point(self):
        row = inputs.contract_row(self.pick(inputs.supplies()))
        self.take("contracts", row | {"supply_point": self.pick([*POINTS, "9" * 22])})

    def deleted(self):
        delete_contract(self.pick(Contract.objects.filter(readings=None)))

    # Tariffs.

    def price(self):
        month, lng = self.pick(MONTHS), self.pick([90_000, 117_760, 160_000])
        self.office.take("fuel-prices", fuel_row(month, lng), again=True)
        self.lng[month] = lng

    def revision(self):
        price = self.pick(["19.00", "23.00", "25.50"])
        self.office.amend("price: 21.36", f"price: {price}")
        self.procurement = price

    def first_day(self):
        day = self.pick([None, OPENING, date(2023, 4, 10), date(2023, 5, 1)])
        set_billing_from(day)
        self.billing_from = day

    # The operator.

    def reissued(self):
        bill = self.pick(Bill.objects.standing().filter(is_cancellation=False).order_by("serial"))
        self.office.run("reissue_bills", bill.number, "--reason", "氏名の訂正")

    def released(self):
        bill = self.pick(Bill.objects.flagged().order_by("serial"))
        release(Bill.objects.filter(pk=bill.pk), "確認済み")

    def accepted(self):
        listed = BillingException.objects.listed(inputs.LAST).exclude(kind="flagged")
        found = self.pick(listed.order_by("contract__number", "start_date", "kind"))
        accept(found, "確認済み", min(found.end_date, found.start_date + DAY * 40))

    def taken_back(self):
        take_back(self.pick(Acceptance.objects.all()))

    def issued(self):
        self.issue(self.pick(self.months_with(Bill.objects.drafts())))

    def waived(self):
        raising = Bill.objects.corrections().filter(draft__amount__gt=0)
        self.issue(self.pick(self.months_with(raising)), "--waive", "当社の誤り")

    def months_with(self, bills):
        return sorted({f"{each.month:%Y-%m}" for each in bills})


class NothingToDo(Exception):
    pass
