"""The base of every management command."""

import getpass
import os
import sys
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from tabular.dates import read_date, read_month
from tabular.messages import Message, Refused

from .actors import Actor, Channel, acting_as
from .language import causes_of, say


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
