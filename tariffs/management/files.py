"""What the commands that write a document share."""

from typing import Any

from django.core.management.base import CommandParser

from foundation import commands

from ..documents.formats import File


class DocumentCommand(commands.FileCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument("day", type=commands.date_argument, metavar="DATE")
        super().add_arguments(parser)

    def deliver(self, file: File, options: dict[str, Any]) -> None:
        self.write_file(file.data, options)
        if file.warning:
            self.warn(file.warning)
