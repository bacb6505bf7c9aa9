from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from tabular.messages import message
from tariffs.files import write_tariff_file
from tariffs.queries.files import tariff_file_of
from tariffs.queries.revisions import terms_by_code, valid_content


class Command(commands.Command):
    help = "Print a terms document as a tariff file that loads back to the same tariffs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument(
            "--drafts", action="store_true", help="print a draft correction, not what it corrects"
        )

    def handle(self, *args: Any, code: str, drafts: bool, **options: Any) -> None:
        terms = terms_by_code(code)
        file = tariff_file_of(terms, prefer_drafts=drafts)
        self.stdout.write(write_tariff_file(file), ending="")
        for draft in terms.revisions.open():
            day = draft.effective_date
            if valid_content(draft):
                self.warn(message("The revision of {day} has a draft.", day=day))
            else:
                self.warn(message("The draft of {day} is unfinished and is left out.", day=day))
