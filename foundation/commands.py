"""The base of every management command."""

import getpass
import os
import sys
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from tabular.dates import read_date, read_month
from tabular.messages import Message, Refused, message

from .actors import Actor, Channel, acting_as
from .language import causes_of, say

_TEXTS = ("text", "html", "csv", "json")


class Command(BaseCommand):
    """Speaks the shell's language, signs the audit trail, and exits with 1 on a refusal."""

    def execute(self, *args: Any, **options: Any) -> Any:
        actor = Actor(f"{_login_name()} ({self.__module__.rpartition('.')[2]})", Channel.COMMAND)
        self.stderr.style_func = None  # progress and warnings go there too, and are not errors
        with translation.override(_shell_language()), acting_as(actor):
            try:
                return super().execute(*args, **options)
            except Refused as refusal:
                raise CommandError("\n".join(causes_of(refusal))) from None
            except BrokenPipeError:  # the reader, such as `head`, has all that it wants
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                return None
            except OSError as error:
                if error.filename is None:
                    raise
                raise CommandError(f"{error.filename}: {error.strerror}") from None

    def warn(self, message: Message) -> None:
        self.stderr.write(say(message))


class FileCommand(Command):
    """Writes one file, in one of several formats."""

    formats: tuple[str, ...]  # the first is the default

    def add_arguments(self, parser: CommandParser) -> None:
        default = f"default: that of FILE, or else {self.formats[0]}"
        parser.add_argument("--format", choices=self.formats, help=default)
        parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")

    def format_in(self, options: dict[str, Any]) -> str:
        suffix = Path(options["output"] or "").suffix.lower().removeprefix(".")
        return str(options["format"] or (suffix if suffix in self.formats else self.formats[0]))

    def write_file(self, data: bytes, options: dict[str, Any]) -> None:
        extension, stream = self.format_in(options), getattr(self.stdout, "buffer", None)
        if options["output"]:
            Path(options["output"]).write_bytes(data)
        elif stream and (extension in _TEXTS or not self.stdout.isatty()):
            stream.write(data)
        elif extension in _TEXTS:
            self.stdout.write(data.decode(), ending="")
        else:
            raise Refused(message("A {format} file is not text: give --output.", format=extension))


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return f"uid {os.getuid()}"


def _shell_language() -> str:
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG", "")
    return "ja" if locale.startswith("ja") else "en"


def _argument(read: Callable[[str], date]) -> Callable[[str], date]:
    def convert(text: str) -> date:
        try:
            return read(text)
        except Refused as refusal:
            raise ArgumentTypeError(str(refusal)) from None

    return convert


date_argument = _argument(read_date)
month_argument = _argument(read_month)


def write_text(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(pieces)
