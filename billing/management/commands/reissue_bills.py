from typing import Any

from django.core.management.base import CommandParser

from billing.operations.reissuing import reissue
from foundation import commands
from foundation.language import say
from tabular.messages import message


class Command(commands.Command):
    help = "Draft a new version of issued bills, with today's names and the same charge."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("numbers", nargs="+", metavar="NUMBER")
        parser.add_argument("--reason", required=True, metavar="TEXT")

    def handle(self, *args: Any, numbers: list[str], reason: str, **options: Any) -> None:
        count = reissue(numbers, reason)
        done = message("{count} bills are drafted again. Issue them with their month.", count=count)
        self.stdout.write(say(done))
