from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from foundation.language import say
from tariffs.operations.loading import load_files


class Command(commands.Command):
    help = "Load tariff files as drafts, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument(
            "--publish", action="store_true", help="publish without approval; the trail says so"
        )
        parser.add_argument(
            "--carry-forward",
            action="store_true",
            help="also make each change in any later revision that would undo it",
        )
        parser.add_argument(
            "--accept-holds",
            action="store_true",
            help="publish even if a contract type that has contracts is removed",
        )

    def handle(self, *args: Any, files: list[Path], publish: bool, **options: Any) -> None:
        report, warnings = load_files(
            files,
            publish=publish,
            accept_holds=options["accept_holds"],
            carry=options["carry_forward"],
        )
        for line in report:
            self.stdout.write(say(line))
        for warning in warnings:
            self.warn(warning)
