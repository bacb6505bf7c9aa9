from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from billing.management.arguments import provider_id
from billing.management.waiting import RunCommand
from foundation.commands import date_argument, month_argument
from foundation.language import say
from papers import volumes
from papers.statements.printing import start_printing, tables_of
from tabular.messages import message


class Command(RunCommand):
    help = "Print a month's issued bills as PDF statements. Nothing is sent."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=month_argument, metavar="MONTH")
        parser.add_argument("--provider", metavar="CODE")
        parser.add_argument(
            "--issued-from",
            type=date_argument,
            metavar="DATE",
            help="only those issued on that day or later",
        )
        parser.add_argument("--output", type=Path, required=True, metavar="FOLDER")

    def handle(self, *args: Any, month: date, output: Path, **options: Any) -> None:
        provider = provider_id(options["provider"])
        volumes.require_empty(output)
        run = self.see_through(lambda: start_printing(month, provider, options["issued_from"]))
        volumes.write_folder(run, tables_of(run), output)
        self.stdout.write(
            say(message("{statements} statements, {covers} cover sheets", **run.result))
        )
        if run.result["no_address"]:
            self.warn(
                message(
                    "{no_address} have no address, and are in files of their own.", **run.result
                )
            )
        if run.result["noted"]:
            self.warn(
                message(
                    "{noted} could not be printed as they are: see statements.csv.", **run.result
                )
            )
