from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from billing.exports import totals
from billing.exports.headings import LANGUAGES
from billing.management.arguments import provider_id
from billing.queries.totals import By, totals_of
from foundation import commands


class Command(commands.FileCommand):
    help = "Print the totals of what was issued for a month, corrections included."
    formats = totals.FORMATS

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=commands.month_argument, metavar="MONTH")
        parser.add_argument("--provider", metavar="CODE", help="only this provider's bills")
        parser.add_argument(
            "--by",
            choices=By.values,
            default=By.MONTH.value,
            help="whether MONTH is the billing month, or the month of the date of issue",
        )
        parser.add_argument("--headings", choices=LANGUAGES, default="en", help="of a CSV")
        super().add_arguments(parser)

    def handle(self, *args: Any, month: date, provider: str | None, **options: Any) -> None:
        found = totals_of(month, provider_id(provider), options["by"])
        self.write_file(totals.write(found, self.format_in(options), options["headings"]), options)
