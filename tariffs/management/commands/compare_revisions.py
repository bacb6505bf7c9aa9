from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from tabular.messages import Refused, message
from tariffs.documents.comparison import compare, usual_counterpart
from tariffs.documents.formats import EXTENSIONS, as_file
from tariffs.management.files import DocumentCommand
from tariffs.models import Revision
from tariffs.queries.revisions import effective_on, terms_by_code


class Command(DocumentCommand):
    help = "Write the comparison table (新旧対照表) of a revision against the one before it."
    formats = EXTENSIONS

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--against",
            type=commands.date_argument,
            metavar="DATE",
            help="another revision's date; a correction's own date means what it corrects",
        )
        parser.add_argument(
            "--first",
            choices=("after", "before"),
            help="the left column; default: the house style's",
        )
        parser.add_argument(
            "--with",
            action="append",
            default=[],
            dest="others",
            metavar="TERMS",
            help="another document's revision of the same date, in the same notice; repeatable",
        )

    def handle(self, *args: Any, code: str, day: date, others: list[str], **options: Any) -> None:
        revision, *rest = (
            effective_on(terms_by_code(each), day) for each in dict.fromkeys([code, *others])
        )
        before = _other(revision, options["against"])
        comparison = compare(before, revision, others=rest, first=options["first"] or "")
        self.deliver(as_file(comparison, self.format_in(options)), options)


def _other(revision: Revision, day: date | None) -> Revision | None:
    if day is None:
        return usual_counterpart(revision)
    if day != revision.effective_date:
        return effective_on(revision.terms, day)
    if revision.supersedes is None:
        raise Refused(message("{revision} is not a correction.", revision=revision))
    return revision.supersedes
