from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from billing.management.arguments import provider_id
from billing.management.waiting import RunCommand
from billing.operations.runs import start_billing
from billing.queries import months
from foundation.commands import month_argument
from foundation.language import say
from tabular.messages import message

MOST_LISTED = 20


class Command(RunCommand):
    help = "Compute or recompute a month's bills as drafts, and wait for the result."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=month_argument, metavar="MONTH")
        parser.add_argument("--provider", metavar="CODE", help="only this provider's contracts")

    def handle(self, *args: Any, month: date, provider: str | None, **options: Any) -> None:
        only = provider_id(provider)
        result = self.see_through(lambda: start_billing(month, only)).result
        summary = message(
            "{month}: {billed} billed, {corrected} corrected, {cancelled} cancelled, "
            "{unchanged} unchanged, {held} held, {flagged} flagged, "
            "{awaiting_reading} awaiting a reading",
            month=f"{month:%Y-%m}",
            **result,
        )
        self.stdout.write(say(summary))
        if result["held"]:
            self._list_holds(month, only, result["held"])
        if result["awaiting_reading"]:
            awaiting = months.awaiting_reading(month, only).values_list("number", flat=True)
            listed = [*awaiting[:MOST_LISTED], *["…"] * (result["awaiting_reading"] > MOST_LISTED)]
            self.stdout.write(say(message("Awaiting a reading: {list}", list=", ".join(listed))))

    def _list_holds(self, month: date, provider: int | None, count: int) -> None:
        holds = months.holds_of(month, provider)
        for hold in holds.select_related("reading__contract").order_by("reading")[:MOST_LISTED]:
            line = message("Held: {reading}: {reason}", reading=hold.reading, reason=hold.message)
            self.stdout.write(say(line))
        if count > MOST_LISTED:
            for reason, readings in months.commonest_reasons(holds):
                line = message("Held in all, {count}: {reason}", count=readings, reason=reason)
                self.stdout.write(say(line))
