from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from billing.exports.estimates import estimates_csv
from billing.management.arguments import provider_id
from billing.management.waiting import RunCommand
from billing.models import Kind, Move, MovedContract, Standing
from billing.operations.moves import start_move, undo_move
from foundation.commands import date_argument, write_text
from foundation.language import say
from tabular.messages import Refused, message
from tariffs.queries.revisions import terms_by_code

_MOST_NAMED = 20


class Command(RunCommand):
    help = "Move every contract of a contract type to another. Those that cannot move are listed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument("key", metavar="TYPE")
        parser.add_argument("--to", required=True, metavar="TYPE")
        parser.add_argument("--to-terms", metavar="CODE", help="if it is of other terms")
        parser.add_argument("--from", dest="day", type=date_argument, required=True, metavar="DATE")
        parser.add_argument(
            "--at-next-reading", action="store_true", help="from each one's next reading after DATE"
        )
        parser.add_argument("--provider", metavar="CODE")
        parser.add_argument("--reason", default="", metavar="TEXT")
        parser.add_argument("--output", type=Path, metavar="FILE", help="a CSV row a contract")
        instead = parser.add_mutually_exclusive_group()
        instead.add_argument("--dry-run", action="store_true", help="preview it and move nobody")
        instead.add_argument("--undo", action="store_true", help="undo that move, if unbilled")

    def handle(self, *args: Any, code: str, key: str, day: date, **options: Any) -> None:
        asked = {
            "terms": terms_by_code(code),
            "contract_type": key,
            "to_terms": terms_by_code(options["to_terms"] or code),
            "to_type": options["to"],
            "day": day,
        }
        provider = provider_id(options["provider"])
        if options["undo"]:
            moves = self._undo(Move.objects.filter(**asked), provider)
        else:
            move = Move(
                **asked, at_next_reading=options["at_next_reading"], reason=options["reason"]
            )
            moves = [self._move(move, provider, options["dry_run"])]
        rows = MovedContract.objects.filter(run__in=[each.run_id for each in moves])
        if options["output"]:
            write_text(options["output"], estimates_csv(rows))
        self._name(
            rows.filter(standing=Standing.KEPT) if options["undo"] else rows.exclude(notes="")
        )

    def _move(self, move: Move, provider: int | None, is_preview: bool) -> Move:
        result = self.see_through(lambda: start_move(move, provider, is_preview=is_preview)).result
        summary = message(
            "{movable} moved, {stuck} cannot move; their latest bills would go from {before} to "
            "{after} yen",
            **result,
        )
        if is_preview:
            summary = message("{counts} (a dry run: nothing was stored)", counts=summary)
        self.stdout.write(say(summary))
        return move

    def _undo(self, moves: Any, provider: int | None) -> list[Move]:
        """It may have been made more than once, for those that could not go at first."""
        moves = moves.filter(run__provider=provider) if provider else moves
        if not (made := list(moves.filter(run__kind=Kind.MOVE, undoing=None))):
            raise Refused(message("There is no such move to undo."))
        for move in made:
            result = self.see_through(partial(undo_move, move)).result
            self.stdout.write(say(message("{undone} moved back, {kept} stay", **result)))
        return made

    def _name(self, rows: Any) -> None:
        for row in rows.select_related("contract").order_by("-standing", "pk")[:_MOST_NAMED]:
            place = f"{row.contract} ({row.get_standing_display()})"
            for note in row.note_messages:
                self.warn(message("{place}: {cause}", place=place, cause=note))
        if rows[_MOST_NAMED:].exists():
            self.warn(message("There are more. Use --output to list them all."))
