import json
from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from billing.management.arguments import provider_id
from billing.queries import exceptions
from foundation import commands
from tabular.messages import message


class Command(commands.Command):
    help = "List what is not billed as it should be."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--until",
            type=commands.date_argument,
            metavar="DATE",
            help="the day by which readings should have come; by default, today",
        )
        parser.add_argument("--provider", metavar="CODE", help="only this provider's contracts")
        parser.add_argument("--json", action="store_true", help="one JSON object a line")

    def handle(self, *args: Any, until: date | None, provider: str | None, **options: Any) -> None:
        until, row = until or timezone.localdate(), None
        for row in exceptions.records(exceptions.listed(until, provider_id(provider)), until):
            plain = "{kind:<9}{contract}  {from} – {to}  {message}".format_map(row)
            self.stdout.write(json.dumps(row, ensure_ascii=False) if options["json"] else plain)
        if row is None and not options["json"]:
            self.warn(message("There are no exceptions."))
