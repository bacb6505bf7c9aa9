"""What the commands that write a document share."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from tabular.messages import Refused, message

from ..documents.formats import File

_TEXTS = ("text", "html")


class DocumentCommand(commands.Command):
    formats: tuple[str, ...]  # the first is the default

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument("day", type=commands.date_argument, metavar="DATE")
        default = f"default: that of FILE, or else {self.formats[0]}"
        parser.add_argument("--format", choices=self.formats, help=default)
        parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")

    def format_in(self, options: dict[str, Any]) -> str:
        suffix = Path(options["output"] or "").suffix.lower().removeprefix(".")
        return str(options["format"] or (suffix if suffix in self.formats else self.formats[0]))

    def deliver(self, file: File, options: dict[str, Any]) -> None:
        extension, stream = self.format_in(options), getattr(self.stdout, "buffer", None)
        if options["output"]:
            Path(options["output"]).write_bytes(file.data)
        elif stream and (extension in _TEXTS or not self.stdout.isatty()):
            stream.write(file.data)
        elif extension in _TEXTS:
            self.stdout.write(file.data.decode(), ending="")
        else:
            raise Refused(message("A {format} file is not text: give --output.", format=extension))
        if file.warning:
            self.warn(file.warning)
