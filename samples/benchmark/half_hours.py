"""A month in which every contract has half hours, and pays each one's market price."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from random import Random
from typing import Any

from billing.models import Bill
from imports.operations import import_file
from tariffs.rating.months import days_from

from ..population import (
    Row,
    contract_row,
    day_of_watt_hours,
    made_up_spot_rows,
    reading_row,
    write_table,
)
from . import baseline
from .retailer import MONTH, on_one_plan
from .trial import Trial, require_equal, rest, workers

_TERMS = "market-linked-home"
_DAYS_MADE_UP = 5000  # contracts draw theirs from these, since making up each would take longer


class HalfHours(Trial):
    def work(self) -> dict[str, Any]:
        tables = {
            "spot-prices": made_up_spot_rows(date(2023, 5, 1), date(2023, 6, 30)),
            "contracts": map(contract_row, on_one_plan(_TERMS, self.size)),
            "readings": (reading_row(each, MONTH) for each in on_one_plan(_TERMS, self.size)),
        }
        for kind, rows in tables.items():
            import_file(kind, write_table(self.folder, kind, rows))
        with self.timing("import", write_table(self.folder, "intervals", self._days())) as path:
            days = import_file("intervals", path).tally.new
        rest()
        self.seconds["copy"] = baseline.seconds_to_copy_days(days)
        with workers():
            self.command("run", "run_billing", MONTH)
        require_equal(Bill.objects.count(), self.size)
        return {"days": days}

    def _days(self) -> Iterator[Row]:
        random = Random(1)
        made_up = [
            [
                str(Decimal(each).scaleb(-3))
                for each in day_of_watt_hours(random.randint(150, 700), random)
            ]
            for _ in range(_DAYS_MADE_UP)
        ]
        for account in on_one_plan(_TERMS, self.size):
            for day in days_from(*account.period(MONTH)):
                yield account.number, day, *random.choice(made_up)
