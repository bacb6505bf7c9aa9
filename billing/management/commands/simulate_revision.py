import json
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from billing.exports.estimates import estimates_csv
from billing.management.waiting import RunCommand
from billing.models import Impact
from billing.operations.simulations import start_simulation
from foundation.commands import date_argument, month_argument, write_text
from foundation.language import say
from tabular.messages import Message, message
from tariffs.queries.revisions import effective_on, terms_by_code


class Command(RunCommand):
    help = "Reprice a month's readings as if one revision covered them whole. No bill is stored."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument("day", type=date_argument, metavar="DATE")
        parser.add_argument("month", type=month_argument, metavar="MONTH")
        parser.add_argument("--json", action="store_true", help="one JSON object")
        parser.add_argument(
            "--months", type=int, choices=range(1, 13), default=1, metavar="N", help="up to MONTH"
        )
        parser.add_argument("--output", type=Path, metavar="FILE", help="a CSV row a contract")

    def handle(self, *args: Any, code: str, day: date, month: date, **options: Any) -> None:
        revision = effective_on(terms_by_code(code), day)
        run = self.see_through(lambda: start_simulation(revision, month, options["months"]))
        result = run.result
        if options["output"]:
            write_text(options["output"], estimates_csv(Impact.objects.filter(run=run)))
        reasons = [Message.from_json(each) for each in result["held_reasons"]]
        if options["json"]:
            about = {"terms": code, "revision": day.isoformat(), "month": f"{month:%Y-%m}"}
            row = about | result | {"held_reasons": [say(reason) for reason in reasons]}
            self.stdout.write(json.dumps(row, ensure_ascii=False))
        else:
            summary = message(
                "{contracts} contracts: {before} yen before, {after} yen after, a difference of "
                "{difference} yen; {higher} bills higher, {lower} lower, {same} the same",
                **result,
            )
            self.stdout.write(say(summary))
            if result["earlier_difference"]:
                apart = message(
                    "Apart from that, a revision that comes first changes them by "
                    "{earlier_difference} yen.",
                    **result,
                )
                self.stdout.write(say(apart))
        if result["held"]:
            self.warn(message("The revision cannot price {held} readings:", **result))
        for reason in reasons:
            self.warn(reason)
        if result["held_before"]:
            self.warn(
                message(
                    "{held_before} readings have no price today. Their {newly_priced} yen counts "
                    "in the total after, but not in the difference.",
                    **result,
                )
            )
