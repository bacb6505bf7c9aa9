"""Whatever happens, in whatever order, the feed adds up to what a fresh calculation gives."""

from collections import Counter
from decimal import Decimal
from random import Random

import pytest

from billing.models import Bill, FeedEntry
from billing.operations.issuing import release
from customers.models import Reading
from customers.operations.readings import void_reading
from tests.office import JULY, JUNE, PERIODS, contract, feed, finish_work, reading

NUMBERS = "ABCDE"
MONTHS = ("2023-04", JUNE, JULY)
BASIC = {"20A": 572, "30A": 858, "60A": 1716}
LEVY = {"2023-04": Decimal("3.45"), JUNE: Decimal("1.40"), JULY: Decimal("1.40")}


class History:
    """Makes random changes, and remembers the inputs on its own."""

    def __init__(self, office, random):
        self.office, self.random = office, random
        self.sizes, self.moved_out = dict.fromkeys(NUMBERS, "30A"), set()
        self.quantities, self.lng, self.procurement = {}, 117_760, Decimal("21.36")
        self.used = iter(random.sample(range(1, 900), 200))  # a voided row must not come again
        office.take("contracts", *map(contract, NUMBERS))

    def read(self):
        keys = {(self.random.choice(NUMBERS), self.random.choice(MONTHS)) for _ in range(4)}
        read = {key: next(self.used) for key in sorted(keys)}
        self.quantities |= read
        self.office.take("readings", *(reading(n, kwh, month) for (n, month), kwh in read.items()))

    def void(self):
        if self.quantities:
            number, month = key = self.random.choice(sorted(self.quantities))
            del self.quantities[key]
            live = Reading.objects.filter(is_void=False, contract__number=number)
            void_reading(live.get(start_date=PERIODS[month][0]), "誤り")

    def change_contract(self):
        number = self.random.choice(NUMBERS)
        self.sizes[number] = self.random.choice(sorted(BASIC))
        self.moved_out ^= {number}
        end = "2023-04-30" if number in self.moved_out else "2040-01-01"
        self.office.take("contracts", contract(number, size=self.sizes[number], end=end))

    def change_price(self):
        self.lng = self.random.choice((100_000, 117_760, 150_000))
        self.office.lng_for_june(self.lng)

    def publish(self):
        self.procurement = Decimal(self.random.choice(("21.36", "20.00", "23.45")))
        self.office.amend("price: 21.36", f"price: {self.procurement}")

    def bill(self):
        self.office.bill(self.random.choice(MONTHS))

    def issue(self):
        release(Bill.objects.all(), "確認済み")
        options = self.random.choice(
            ((), ("--waive", "当社の誤り"), ("--settlement", "difference"))
        )
        self.office.issue(self.random.choice(MONTHS), *options)

    def owed(self):
        return {
            (number, month): self._total(self.sizes[number], month, kwh)
            for (number, month), kwh in self.quantities.items()
            if number not in self.moved_out or month == "2023-04"
        }

    def _total(self, size, month, kwh):
        if month == "2023-04":
            per_kwh = Decimal("10.25")
        else:
            lng = self.lng if month == JUNE else 106_865
            average = int(lng * Decimal("0.378") + 50) // 100 * 100
            fuel = (average - 54_000) * Decimal("0.000142")
            per_kwh = fuel.quantize(Decimal("0.01"), "ROUND_HALF_UP") + self.procurement
        tiers = min(kwh, 120), max(0, min(kwh, 300) - 120), max(0, kwh - 300)
        energy = sum(
            q * Decimal(p) for q, p in zip(tiers, ("19.88", "26.48", "30.57"), strict=True)
        )
        return int(BASIC[size] + energy + kwh * (per_kwh - 7)) + int(kwh * LEVY[month])


def check_the_feed_against_issued_bills():
    issued = Bill.objects.issued().current(drafts_count=False)
    entries = feed()
    waived = sum(entry[2] for entry in entries)
    assert sum(entry[1] for entry in entries) == sum(bill.total for bill in issued) - waived
    sequences = list(FeedEntry.objects.order_by("sequence").values_list("sequence", flat=True))
    assert sequences == list(range(1, Bill.objects.issued().count() + 1))


@pytest.mark.parametrize("seed", range(4))
def test_the_feed_adds_up_to_a_calculation_from_scratch(office, settings, seed):
    settings.CHUNK_SIZE = 4
    random = Random(seed)
    history = History(office, random)
    # Background work lags behind by a random amount, as it does with real workers.
    office.settle = lambda: random.random() < 0.5 and finish_work()
    steps = [history.read, history.bill, history.issue] * 3
    steps += [history.void, history.change_contract, history.change_price, history.publish]
    for _ in range(45):
        random.choice(steps)()
        check_the_feed_against_issued_bills()

    for month in MONTHS:
        office.bill_and_issue(month)
        release(Bill.objects.all(), "確認済み")
        office.issue(month)

    check_the_feed_against_issued_bills()
    settled = Counter()
    for entry in FeedEntry.objects.select_related("bill"):
        month = f"{entry.bill.month:%Y-%m}"
        settled[entry.bill.contract_number, month] += entry.amount + entry.waived
    assert +settled == history.owed()
    assert not -settled
    assert not Bill.objects.drafts().exists()
    assert FeedEntry.objects.exclude(type="bill").exists()
    assert "0 differ" in office.run("verify_bills")
