from datetime import date
from itertools import chain, islice
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from billing.management.arguments import provider_id
from billing.reconciling.comparing import Comparison, compare
from billing.reconciling.files import as_csv, as_json
from foundation import commands
from foundation.language import say
from tabular.messages import message

_EXAMPLES = 3


class Command(commands.Command):
    help = "Set another system's bills beside ours, and group the differences by likely cause."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=commands.month_argument, metavar="MONTH")
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--provider", metavar="CODE", help="only this provider's contracts")
        parser.add_argument("--json", action="store_true", help="one JSON object")
        parser.add_argument("--output", type=Path, metavar="FILE", help="the differences, as CSV")

    def handle(self, *args: Any, month: date, file: Path, **options: Any) -> None:
        if reconfigure := getattr(self.stdout, "reconfigure", None):
            reconfigure(encoding="utf-8")  # lines are named in Japanese, whatever the locale
        with compare(month, provider_id(options["provider"]), file) as comparison:
            for note in comparison.notes:
                self.warn(note)
            if options["output"]:
                found = chain.from_iterable(map(comparison.findings, comparison.summary.groups))
                commands.write_text(options["output"], as_csv(found))
            if options["json"]:
                for piece in as_json(comparison):
                    self.stdout.write(piece, ending="")
            else:
                self._summarise(comparison)

    def _summarise(self, comparison: Comparison) -> None:
        summary = comparison.summary
        counts = message(
            "{matched} matched, {differing} differ, {only_ours} only ours, {only_theirs} only "
            "theirs; {reversed} rows cancel each other. "
            "Ours come to {our_total} yen, and theirs to {their_total} yen.",
            **summary._asdict() | summary.sides,
        )
        self.stdout.write(say(counts))
        for group in summary.groups:
            some = ", ".join(e.contract for e in islice(comparison.findings(group), _EXAMPLES))
            more = ", …" * (group.bills > _EXAMPLES)
            self.stdout.write(
                f"{group.bills:>9,} {group.difference:>+14,}  {group.title} ({some}{more})"
            )
