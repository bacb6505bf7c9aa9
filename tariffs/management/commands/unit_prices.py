import json
from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from tabular.messages import Refused, message
from tariffs.queries.prices import disagreements
from tariffs.queries.revisions import terms_by_code
from tariffs.queries.unit_prices import unit_prices

_DETAILS = ("block_price", "average", "market_mean")


class Command(commands.Command):
    help = "Print each terms document's adjustment unit prices by billing month."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("first", type=commands.month_argument, metavar="FROM")
        parser.add_argument("last", type=commands.month_argument, nargs="?", metavar="TO")
        parser.add_argument("--terms", metavar="CODE")
        parser.add_argument("--json", action="store_true", help="one JSON object a line")

    def handle(self, *args: Any, first: date, last: date | None, **options: Any) -> None:
        if last and last < first:
            raise Refused(message("The end is before the start."))
        terms = terms_by_code(options["terms"]) if options["terms"] else None
        used: set[str] = set()
        prices = list(unit_prices(first, last or first, terms))
        if not prices:
            self.warn(message("No published revision has an adjustment in these months."))
        for each in prices:
            row = each.to_json()
            used |= each.sheet.prices.keys()
            self.stdout.write(
                json.dumps(row, ensure_ascii=False) if options["json"] else _text(row)
            )
        for price, warning in disagreements():
            if price.window.key in used:
                self.warn(warning)


def _text(row: dict[str, Any]) -> str:
    details = (f"{name} {row[name]}" for name in _DETAILS if row.get(name) is not None)
    figures = row.get("missing") or "  ".join([f"{row['unit_price']:>8}", *details])
    return f"{row['terms']:<24} {row['month']}  {row['adjustment']:<14} {figures}"
