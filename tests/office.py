"""A retailer's day, through the public commands, in this process or on a stack of real ones."""

import csv
import itertools
import json
import zlib

import pytest
from django.db.models import Sum

from billing.models import Bill, BillingException, FeedEntry
from billing.operations.accepting import accept
from billing.operations.chunks import work_on_next
from billing.operations.reviewing import release
from customers.models import Reading
from customers.operations.readings import void_reading
from tests.paths import EXAMPLES, PRICES
from tests.replaying import build_once

JUNE = "2023-06"
JULY = "2023-07"
PERIODS = {
    "2023-03": ("2023-02-10", "2023-03-09"),
    "2023-04": ("2023-03-10", "2023-04-09"),
    "2023-05": ("2023-04-10", "2023-05-09"),  # no fuel price is known
    JUNE: ("2023-05-10", "2023-06-09"),
    JULY: ("2023-06-10", "2023-07-09"),
}
JUNE_TOTAL = 10_697  # of `contract()` and `reading()` as they come


def contract(number="A", **changes):
    digits = 17 if changes.get("terms") == "eco-boiler" else 22
    return {
        "contract": number,
        "customer": f"C-{number}",
        "name": f"見本 {number}",
        "provider": "jcom-tokyo",
        "terms": "jcom-tokyo-home",
        "contract_type": "b",
        "supply_point": f"99{zlib.crc32(number.encode()):0{digits - 2}d}",
        "start": "2015-01-01",
        "end": "",
        "size": "30A",
        "reading_day": 10,
    } | changes


def reading(number="A", quantity=260, of=JUNE, start=None, end=None, **more):
    first, last = PERIODS[of]
    return {
        "contract": number,
        "from": start or first,
        "to": end or last,
        "quantity": quantity,
    } | more


def charge(amount=1100, tax="taxable", month=JUNE, reference="R1", **more):
    row = {"reference": reference, "contract": "A", "month": month, "label": "手数料"}
    return row | {"amount": amount, "tax": tax, "reason": "見本"} | more


class Office:
    def __init__(self, run, folder, settle=lambda: None):
        self.run, self.folder, self.settle = run, folder, settle
        self._names = itertools.count(1)

    def open(self, *tariffs, months=("2023-03", JULY)):
        """Publish example tariffs, with the sample prices of these months: all would be slow."""
        windows = (f"{int(months[0][:4]) - 1}-12", months[1])
        if tariffs:
            self.run("load_tariffs", *(EXAMPLES / f"{each}.yaml" for each in tariffs), "--publish")
        for kind, (first, last) in (("fuel-prices", windows), ("monthly-prices", months)):
            with (PRICES / f"{kind}.csv").open(encoding="utf-8") as file:
                rows = [r for r in csv.DictReader(file) if r["from"] <= last and first <= r["to"]]
            if kind == "monthly-prices":
                rows = [r | {"from": max(r["from"], first), "to": min(r["to"], last)} for r in rows]
            self.take(kind, *rows)
        return self

    def table(self, rows):
        path = self.folder / f"table-{next(self._names)}.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, dict.fromkeys(key for row in rows for key in row))
            writer.writeheader()
            writer.writerows(rows)
        return path

    def take(self, kind, *rows, again=False):
        self.run("import_data", kind, self.table(rows), *["--again"] * again)
        self.settle()

    def customers(self, *numbers, months=(JUNE,)):
        self.take("contracts", *map(contract, numbers))
        self.take("readings", *(reading(each, of=month) for each in numbers for month in months))

    def lng_for_june(self, price):
        window = {"commodity": "electricity", "from": "2023-01", "to": "2023-03"}
        self.take("fuel-prices", window | {"crude": 72625, "lng": price, "coal": 47001}, again=True)

    def load(self, text, publish=True):
        path = self.folder / f"tariff-{next(self._names)}.yaml"
        path.write_text(text, encoding="utf-8")
        self.run("load_tariffs", path, *["--publish"] * publish)
        self.settle()

    def amend(self, old, new, name="jcom-tokyo-home", publish=True):
        text = (EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8")
        assert old in text
        self.load(text.replace(old, new), publish)

    def bill(self, month=JUNE):
        return self.run("run_billing", month)

    def issue(self, month=JUNE, *options):
        return self.run("issue_bills", month, *options)

    def bill_and_issue(self, *months):
        for month in months or (JUNE,):
            self.bill(month)
            self.issue(month)

    def bills(self, month=JUNE, *options):
        lines = self.run("export_bills", month, "--format", "jsonl", *options).splitlines()
        return [json.loads(line) for line in lines]

    def exceptions(self, until="2023-06-30", *options):
        lines = self.run("list_exceptions", "--json", "--until", until, *options).splitlines()
        return [json.loads(line) for line in lines]

    def listed(self, until="2023-06-30", *options):
        found = self.exceptions(until, *options)
        return sorted((each["kind"], each["contract"], each["from"], each["to"]) for each in found)

    def flags(self):
        """What is said of each flagged draft, by contract."""
        found = self.exceptions()
        return {each["contract"]: each["message"] for each in found if each["kind"] == "flagged"}

    def void(self, number="A", start=PERIODS[JUNE][0]):
        live = Reading.objects.filter(contract__number=number, is_void=False)
        void_reading(live.get(start_date=start), "誤り")
        self.settle()

    def release(self):
        return release(Bill.objects.all(), "確認済み")

    def accept(self, kind, number="A", last_day=None):
        found = BillingException.objects.filter(kind=kind, contract__number=number).earliest("pk")
        accept(found, "確認済み", last_day)
        self.settle()

    def standing(self, month=JUNE):
        return {b["contract"]: (b["version"], b["status"], b["total"]) for b in self.bills(month)}


def feed():
    return list(FeedEntry.objects.order_by("sequence").values_list("type", "amount", "waived"))


def paid():
    """What the feed has asked of each customer."""
    sums = FeedEntry.objects.values_list("bill__customer__code").annotate(Sum("amount"))
    return {customer: amount for customer, amount in sums if amount}


def finish_work():
    while work_on_next():
        pass


@pytest.fixture
def bare_office(db, command, tmp_path):
    """Nothing commits in it, so background work is done after each step, by `settle`."""
    return Office(command, tmp_path, finish_work)


@pytest.fixture
def office(bare_office):
    build_once("office", lambda: bare_office.open("jcom-tokyo-home"))
    return bare_office
