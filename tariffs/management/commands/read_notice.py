import json
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from foundation.language import say
from tabular.messages import message
from tariffs.models import Revision
from tariffs.notices.findings import Reading, arrow
from tariffs.notices.layout import NOTICE
from tariffs.operations.notices import draft_from, read_notice
from tariffs.queries.revisions import problems_in, terms_by_code
from tariffs.rows import read_document


class Command(commands.Command):
    help = "Make a draft revision from a comparison table (新旧対照表) in Word, PDF or text."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--terms", required=True, metavar="CODE")
        parser.add_argument(
            "--effective", required=True, type=commands.date_argument, metavar="DATE"
        )
        parser.add_argument("--json", action="store_true", help="write the result as JSON")

    def handle(self, *args: Any, file: Path, effective: date, **options: Any) -> None:
        terms = terms_by_code(options["terms"])
        with Path(file).open("rb") as stream:
            reading = read_notice(stream.read(NOTICE.size + 1), terms, effective)
        draft = draft_from(reading.changes, terms, effective) if reading.changes else None
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(reading, draft), ensure_ascii=False, indent=2))
        else:
            self.report(reading, draft)
        if reading.mismatch:
            self.warn(reading.mismatch)
        if draft is None:
            self.warn(message("The notice gave no change, so no draft was made."))
        for _, cause in problems_in(read_document(draft), terms) if draft else ():
            self.warn(cause)

    def report(self, reading: Reading, draft: Revision | None) -> None:
        for change in reading.changes:
            self.stdout.write(f"{change.path}: {change.before or '-'} → {change.after or '-'}")
            self.stdout.write(f"    {arrow(change.old_words, change.new_words)}")
        for each in reading.unread:
            figures = f"{each.before or '-'} → {each.after or '-'}"
            line = message("Not read: {figures}. {reason}", figures=figures, reason=each.reason)
            line = line if each.before or each.after else each.reason
            self.stdout.write(f"{say(line)}\n    {each.words}")
        if draft:
            self.stdout.write(f"{draft.terms.code} {draft.effective_date}: {draft.status}")


def _as_json(reading: Reading, draft: Revision | None) -> dict[str, Any]:
    return {
        "draft": draft.pk if draft else None,
        "mismatch": say(reading.mismatch) if reading.mismatch else None,
        "changes": [
            {
                "path": each.path,
                "before": each.before,
                "after": each.after,
                "words": arrow(each.old_words, each.new_words),
            }
            for each in reading.changes
        ],
        "unread": [each._asdict() | {"reason": say(each.reason)} for each in reading.unread],
    }
