from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from tqdm import tqdm

from billing.queries.verification import verify
from foundation import commands
from foundation.language import say
from tabular.messages import Refused, message


class Command(commands.Command):
    help = "Recompute issued bills from the inputs stored with them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=commands.month_argument, nargs="?", metavar="MONTH")

    def handle(self, *args: Any, month: date | None, **options: Any) -> None:
        checked = differing = 0
        for problem in tqdm(verify(month), unit=" bills", disable=None, leave=False):
            checked += 1
            if problem:
                differing += 1
                self.warn(problem)
        summary = message(
            "{checked} issued bills recomputed, {differing} differ",
            checked=checked,
            differing=differing,
        )
        if differing:
            raise Refused(summary)
        self.stdout.write(say(summary))
