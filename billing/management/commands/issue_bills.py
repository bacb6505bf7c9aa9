from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from billing.management.arguments import provider_id
from billing.management.waiting import RunCommand
from billing.models import Settlement
from billing.operations.runs import start_issuing
from foundation.commands import month_argument
from foundation.language import say
from tabular.messages import Refused, message


class Command(RunCommand):
    help = "Issue a month's drafts, corrections included."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=month_argument, metavar="MONTH")
        parser.add_argument("--provider", metavar="CODE", help="only this provider's bills")
        parser.add_argument(
            "--settlement",
            choices=Settlement.values,
            default=Settlement.REPLACEMENT.value,
            help="how the feed asks for corrections to be settled",
        )
        parser.add_argument(
            "--waive", metavar="REASON", help="do not charge the corrections that raise a bill"
        )

    def handle(self, *args: Any, month: date, waive: str | None, **options: Any) -> None:
        if waive is not None and not waive.strip():
            raise Refused(message("Give a reason."))
        choices = provider_id(options["provider"]), options["settlement"], waive or ""
        result = self.see_through(lambda: start_issuing(month, *choices)).result
        summary = message(
            "{month}: issued {bills} bills, {corrections} corrections and {cancellations} "
            "cancellations; {amount} yen to invoice, {waived} yen waived",
            month=f"{month:%Y-%m}",
            **result,
        )
        self.stdout.write(say(summary))
        if result["flagged"]:
            self.warn(message("{flagged} flagged drafts wait for release in the admin.", **result))
        if result["changed"]:
            self.warn(message("{changed} drafts changed meanwhile, and were left.", **result))
        if count := result["no_next_bill"]:
            cause = message("{count} invoices are replaced: no next one is to come.", count=count)
            self.warn(cause)
