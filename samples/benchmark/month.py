"""A month of a retailer of mixed plans, from its files to its corrections."""

import json
import time
from datetime import date
from importlib.util import find_spec
from statistics import median
from typing import Any

from django.db import connection
from django.db.models import Sum

from billing.models import Bill, Calculation, FeedEntry
from billing.operations.reviewing import release
from customers.models import Reading
from customers.operations.readings import save_reading
from imports.operations import import_file
from tariffs.models import FuelPrice
from tariffs.operations.prices import save_price

from . import baseline, pages, retailer, time_of_use
from .retailer import MONTH, NEXT_MONTH
from .trial import Trial, require_equal, rest, wait_for_runs, workers

_SIMULATED = ("jcom-tokyo-home", "2023-04-01")  # the terms with the most contracts
_CORRECTIONS = 5


class Month(Trial):
    def work(self) -> dict[str, Any]:
        self.flagged: dict[str, int] = {}
        with self.timing("contracts", retailer.write_contracts(self.folder, self.size)) as path:
            import_file("contracts", path)
        self._import_use(MONTH, "import")
        rest()
        self.seconds["copy"] = baseline.seconds_to_copy(self.size)
        with workers():
            self._bill_the_month()
            simulated = self._simulate()
            self._correct_single_readings()
            by_page = pages.seconds_by_page(self.size)
            self._import_use(NEXT_MONTH, "next import")
            self._correct_readings()
            self.command("next run", "run_billing", NEXT_MONTH)
            self._count_flagged("next month", NEXT_MONTH)
            self._double_the_fuel_prices()
            self._correct_a_fuel_price()
        return {
            "flagged": self.flagged,
            "bytes": self.bytes_a_bill,
            "pages": by_page,
            "simulated": simulated,
            "time_of_use": time_of_use.bills_a_second() if find_spec("PySAM") else None,
        }

    def _import_use(self, month: date, name: str) -> None:
        import_file("intervals", retailer.write_intervals(self.folder, self.size, month))
        with self.timing(name, retailer.write_readings(self.folder, self.size, month)) as path:
            import_file("readings", path)

    def _bill_the_month(self) -> None:
        self.command("run", "run_billing", MONTH)
        self.command("again", "run_billing", MONTH)
        self._count_flagged("first month", MONTH)
        release(Bill.objects.all(), "benchmark")
        self.command("issue", "issue_bills", MONTH)
        self.command("export csv", "export_bills", MONTH, "--format=csv")
        with self.command("export jsonl", "export_bills", MONTH, "--format=jsonl").open() as file:
            exported = sum(json.loads(line)["total"] for line in file)
        self.bytes_a_bill = _table_bytes(Bill, FeedEntry, Calculation) / self.size
        expected = retailer.expected_total(self.size)
        require_equal(Bill.objects.issued().count(), self.size)
        require_equal(exported, expected)
        require_equal(FeedEntry.objects.aggregate(sum=Sum("amount"))["sum"], expected)

    def _simulate(self) -> int:
        output = self.command("simulate", "simulate_revision", *_SIMULATED, MONTH, "--json")
        result = json.loads(output.read_text())
        billed = Bill.objects.filter(terms__code=_SIMULATED[0]).aggregate(sum=Sum("total"))
        require_equal(result["after"], billed["sum"])
        return int(result["bills"])

    def _correct_single_readings(self) -> None:
        """From saving the reading until its correction can be seen."""
        times = []
        later = Reading.objects.filter(pk__gt=self.size // 2, quantity__isnull=False)
        for reading in later.order_by("pk")[:_CORRECTIONS]:
            reading.quantity += 10
            began = time.perf_counter()
            save_reading(reading, "benchmark")
            wait_for_runs()
            times.append(time.perf_counter() - began)
        require_equal(Bill.objects.corrections().count(), _CORRECTIONS)
        self.seconds["one reading"] = median(times)

    def _correct_readings(self) -> None:
        """A tenth of those just imported."""
        path = retailer.write_corrections(self.folder, self.size // 10, NEXT_MONTH)
        with self.timing("corrected", path):
            changed = import_file("readings", path).tally.changed
        self.seconds["corrected"] *= self.size / changed

    def _count_flagged(self, name: str, month: date) -> None:
        self.flagged[name] = Bill.objects.filter(month=month).flagged().count()

    def _double_the_fuel_prices(self) -> None:
        """Those of the next month, whose drafts then stand beside the first month's bills."""
        price = FuelPrice.objects.get(commodity="electricity", last_month="2023-04-01")
        for fuel in ("crude", "lng", "coal"):
            setattr(price, fuel, getattr(price, fuel) * 2)
        save_price(price, "benchmark")
        wait_for_runs()
        self._count_flagged("next month, with its fuel prices doubled", NEXT_MONTH)

    def _correct_a_fuel_price(self) -> None:
        price = FuelPrice.objects.get(commodity="electricity", last_month="2023-03-01")
        path = self.folder / "fuel.csv"
        path.write_text(f"commodity,from,to,lng\nelectricity,2023-01,2023-03,{price.lng - 5000}\n")
        with self.timing("fuel price", path):
            import_file("fuel-prices", path)
            wait_for_runs()


def _table_bytes(*models: Any) -> int:
    with connection.cursor() as cursor:
        sizes = " + ".join(["pg_table_size(%s)"] * len(models))
        cursor.execute(f"SELECT {sizes}", [model._meta.db_table for model in models])
        return int(cursor.fetchone()[0])
