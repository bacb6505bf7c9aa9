from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from tabular.messages import Refused, message
from tariffs.documents import formats
from tariffs.documents.comparison import compare, usual_counterpart
from tariffs.models import Revision
from tariffs.queries.revisions import effective_on, terms_by_code


class Command(commands.Command):
    help = "Write the comparison table (新旧対照表) of a revision against the one before it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument("day", type=commands.date_argument, metavar="DATE")
        parser.add_argument(
            "--format", choices=formats.CONTENT_TYPES, help="default: that of FILE, or else html"
        )
        parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
        parser.add_argument(
            "--against",
            type=commands.date_argument,
            metavar="DATE",
            help="another revision's date; a correction's own date means what it corrects",
        )
        parser.add_argument(
            "--first", choices=("after", "before"), default="after", help="the left column"
        )

    def handle(self, *args: Any, code: str, day: date, **options: Any) -> None:
        revision = effective_on(terms_by_code(code), day)
        before = _other(revision, options["against"])
        comparison = compare(before, revision, after_first=options["first"] == "after")
        output: Path | None = options["output"] and Path(options["output"])
        extension = options["format"] or _extension_of(output)
        data = formats.as_file(comparison, extension)
        if output:
            output.write_bytes(data)
        elif (stream := getattr(self.stdout, "buffer", None)) and (
            extension == "html" or not self.stdout.isatty()
        ):
            stream.write(data)
        elif extension == "html":
            self.stdout.write(data.decode(), ending="")
        else:
            raise Refused(message("A {format} file is not text: give --output.", format=extension))


def _other(revision: Revision, day: date | None) -> Revision | None:
    if day is None:
        return usual_counterpart(revision)
    if day != revision.effective_date:
        return effective_on(revision.terms, day)
    if revision.supersedes is None:
        raise Refused(message("{revision} is not a correction.", revision=revision))
    return revision.supersedes


def _extension_of(output: Path | None) -> str:
    suffix = output.suffix.lower().removeprefix(".") if output else ""
    return suffix if suffix in formats.CONTENT_TYPES else "html"
