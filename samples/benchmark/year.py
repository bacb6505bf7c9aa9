"""Thirteen months of one plan, to see whether the stored ones slow a run."""

from typing import Any

from billing.models import Bill
from billing.operations.reviewing import release
from imports.operations import import_file
from tariffs.models import FuelPrice
from tariffs.rating.months import add_months

from ..population import contract_row, reading_row, write_table
from .retailer import MONTH, on_one_plan
from .trial import Trial, require_equal, workers

_TERMS = "jcom-tokyo-home"
_MONTHS = [add_months(MONTH, later) for later in range(13)]


class Year(Trial):
    def work(self) -> dict[str, Any]:
        self._repeat_the_fuel_prices()
        rows = map(contract_row, on_one_plan(_TERMS, self.size))
        import_file("contracts", write_table(self.folder, "contracts", rows))
        with workers():
            for stored, month in enumerate(_MONTHS):
                readings = (reading_row(each, month) for each in on_one_plan(_TERMS, self.size))
                import_file("readings", write_table(self.folder, "readings", readings))
                self.command(f"run {stored}", "run_billing", month)
                release(Bill.objects.filter(month=month), "benchmark")
                self.command(f"issue {stored}", "issue_bills", month)
        require_equal(Bill.objects.issued().count(), self.size * len(_MONTHS))
        return {}

    def _repeat_the_fuel_prices(self) -> None:
        """The catalogue has real ones for the first two months only."""
        price = FuelPrice.objects.get(commodity="electricity", last_month="2023-04-01")
        fuels = price.crude, price.lng, price.coal
        rows = (
            ("electricity", f"{add_months(e, -5):%Y-%m}", f"{add_months(e, -3):%Y-%m}", *fuels)
            for e in _MONTHS[2:]
        )
        header = ("commodity", "from", "to", "crude", "lng", "coal")
        import_file("fuel-prices", write_table(self.folder, "fuel-prices", rows, header))
