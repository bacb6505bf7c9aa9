from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from billing.exports import FORMATS, export
from billing.exports.headings import LANGUAGES
from billing.management.arguments import provider_id
from foundation import commands


class Command(commands.Command):
    help = "Print the latest version of each bill of a month, draft or issued."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=commands.month_argument, metavar="MONTH")
        parser.add_argument("--format", choices=FORMATS, default="csv")
        parser.add_argument("--provider", metavar="CODE", help="only this provider's bills")
        parser.add_argument(
            "--issued", action="store_true", help="the latest issued version, whatever drafts exist"
        )
        parser.add_argument("--headings", choices=LANGUAGES, default="en", help="of the csv format")

    def handle(self, *args: Any, month: date, provider: str | None, **options: Any) -> None:
        if reconfigure := getattr(self.stdout, "reconfigure", None):
            reconfigure(encoding="utf-8", newline="")  # the file must not depend on the locale
        asked = month, options["format"], provider_id(provider)
        issued, headings = options["issued"], options["headings"]
        for piece in export(*asked, issued_only=issued, headings=headings, warn=self.warn):
            self.stdout.write(piece, ending="")
