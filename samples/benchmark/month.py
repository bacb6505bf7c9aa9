"""One size, measured through the public commands. It runs in a process and database of its own."""

import io
import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.models import Sum

from billing.models import Bill, Calculation, FeedEntry, Run, State
from billing.operations.reviewing import release
from customers.models import Reading
from customers.operations.readings import save_reading
from imports.operations import import_file
from tariffs.models import FuelPrice
from tariffs.operations.prices import save_price

from ..catalogue import load_catalogue
from . import baseline, pages, retailer, time_of_use
from .retailer import MONTH, NEXT_MONTH

WORKERS = 2
_SIMULATED = ("jcom-tokyo-home", "2023-04-01")  # the terms with the most contracts
_CORRECTIONS = 5


class Trial:
    def __init__(self, size: int, folder: Path) -> None:
        self.size, self.folder = size, folder
        self.seconds: dict[str, float] = {}
        self.flagged: dict[str, int] = {}

    def measure(self) -> dict[str, Any]:
        call_command("migrate", verbosity=0)
        load_catalogue()
        with self._timing("contracts", retailer.write_contracts(self.folder, self.size)) as path:
            import_file("contracts", path)
        self._import_use(MONTH, "import")
        _rest()
        self.seconds["copy"] = baseline.seconds_to_copy(self.size)
        with _workers():
            self._bill_the_month()
            simulated = self._simulate()
            self._correct_single_readings()
            by_page = pages.seconds_by_page(self.size)
            self._import_use(NEXT_MONTH, "next import")
            self._command("next run", "run_billing", NEXT_MONTH)
            self._count_flagged("next month", NEXT_MONTH)
            self._double_the_fuel_prices()
            self._correct_a_fuel_price()
        memory = {"command": resource.RUSAGE_SELF, "worker": resource.RUSAGE_CHILDREN}
        return {
            "seconds": self.seconds,
            "flagged": self.flagged,
            "bytes": self.bytes_a_bill,
            "pages": by_page,
            "simulated": simulated,
            "megabytes": {name: _peak_megabytes(who) for name, who in memory.items()},
            "time_of_use": time_of_use.bills_a_second() if find_spec("PySAM") else None,
        }

    def _import_use(self, month: date, name: str) -> None:
        import_file("intervals", retailer.write_intervals(self.folder, self.size, month))
        with self._timing(name, retailer.write_readings(self.folder, self.size, month)) as path:
            import_file("readings", path)

    def _bill_the_month(self) -> None:
        self._command("run", "run_billing", MONTH)
        self._command("again", "run_billing", MONTH)
        self._count_flagged("first month", MONTH)
        release(Bill.objects.all(), "benchmark")
        self._command("issue", "issue_bills", MONTH)
        self._command("export csv", "export_bills", MONTH, "--format=csv")
        with self._command("export jsonl", "export_bills", MONTH, "--format=jsonl").open() as file:
            exported = sum(json.loads(line)["total"] for line in file)
        self.bytes_a_bill = _table_bytes(Bill, FeedEntry, Calculation) / self.size
        expected = retailer.expected_total(self.size)
        _require_equal(Bill.objects.issued().count(), self.size)
        _require_equal(exported, expected)
        _require_equal(FeedEntry.objects.aggregate(sum=Sum("amount"))["sum"], expected)

    def _simulate(self) -> int:
        output = self._command("simulate", "simulate_revision", *_SIMULATED, MONTH, "--json")
        result = json.loads(output.read_text())
        billed = Bill.objects.filter(terms__code=_SIMULATED[0]).aggregate(sum=Sum("total"))
        _require_equal(result["after"], billed["sum"])
        return int(result["bills"])

    def _correct_single_readings(self) -> None:
        """From saving the reading until its correction can be seen."""
        times = []
        later = Reading.objects.filter(pk__gt=self.size // 2, quantity__isnull=False)
        for reading in later.order_by("pk")[:_CORRECTIONS]:
            reading.quantity += 10
            began = time.perf_counter()
            save_reading(reading, "benchmark")
            _wait_for_runs()
            times.append(time.perf_counter() - began)
        _require_equal(Bill.objects.corrections().count(), _CORRECTIONS)
        self.seconds["one reading"] = median(times)

    def _count_flagged(self, name: str, month: date) -> None:
        self.flagged[name] = Bill.objects.filter(month=month).flagged().count()

    def _double_the_fuel_prices(self) -> None:
        """Those of the next month, whose drafts then stand beside the first month's bills."""
        price = FuelPrice.objects.get(commodity="electricity", last_month="2023-04-01")
        for fuel in ("crude", "lng", "coal"):
            setattr(price, fuel, getattr(price, fuel) * 2)
        save_price(price, "benchmark")
        _wait_for_runs()
        self._count_flagged("next month, with its fuel prices doubled", NEXT_MONTH)

    def _correct_a_fuel_price(self) -> None:
        price = FuelPrice.objects.get(commodity="electricity", last_month="2023-03-01")
        path = self.folder / "fuel.csv"
        path.write_text(f"commodity,from,to,lng\nelectricity,2023-01,2023-03,{price.lng - 5000}\n")
        with self._timing("fuel price", path):
            import_file("fuel-prices", path)
            _wait_for_runs()

    def _command(self, name: str, *words: object) -> Path:
        with self._timing(name, self.folder / "output") as path, path.open("w") as output:
            call_command(*map(str, words), stdout=output, stderr=io.StringIO())
        return path

    @contextmanager
    def _timing(self, name: str, path: Path) -> Iterator[Path]:
        _rest()
        began = time.perf_counter()
        yield path
        self.seconds[name] = time.perf_counter() - began
        print(f"{self.size:>11,}  {name:<13}{self.seconds[name]:7.2f} s", file=sys.stderr)


def _rest() -> None:
    """What autovacuum does between a retailer's steps, so that it runs during none of ours."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def _table_bytes(*models: Any) -> int:
    with connection.cursor() as cursor:
        sizes = " + ".join(["pg_table_size(%s)"] * len(models))
        cursor.execute(f"SELECT {sizes}", [model._meta.db_table for model in models])
        return int(cursor.fetchone()[0])


def _wait_for_runs() -> None:
    while Run.objects.filter(state=State.RUNNING).exists():
        time.sleep(0.02)
    _require_equal(Run.objects.filter(state=State.FAILED).count(), 0)


def _require_equal(found: int, expected: int) -> None:
    if found != expected:
        raise RuntimeError(f"The result is wrong: {found:,} where {expected:,} was expected.")


def _peak_megabytes(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


@contextmanager
def _workers() -> Iterator[None]:
    name = f"{settings.CELERY_TASK_DEFAULT_QUEUE}@benchmark"
    options = [f"--concurrency={WORKERS}", f"--hostname={name}", "--without-mingle"]
    words = [sys.executable, "-m", "celery", "--quiet", "-A", "config", "worker", *options]
    quietly = os.environ | {"PYTHONWARNINGS": "ignore"}
    with subprocess.Popen(
        words, cwd=settings.BASE_DIR, env=quietly, stdout=subprocess.DEVNULL
    ) as worker:
        try:
            while not current_app.control.ping([name], timeout=0.5):
                if worker.poll() is not None:
                    raise RuntimeError("The worker did not start.")
            yield
        finally:
            worker.terminate()
    current_app.control.purge()


def measure(size: int) -> dict[str, Any]:
    with TemporaryDirectory() as folder:
        return Trial(size, Path(folder)).measure()
