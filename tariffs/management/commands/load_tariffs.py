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

    def handle(self, *args: Any, files: list[Path], publish: bool, **options: Any) -> None:
        report, warnings = load_files(files, publish=publish)
        for line in report:
            self.stdout.write(say(line))
        for warning in warnings:
            self.warn(warning)
