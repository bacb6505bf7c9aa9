"""Moving every contract of a plan to another, and undoing that."""

from django.db import transaction

from foundation import locks
from tabular.messages import Refused, message

from ..models import Kind, Move, Run, State
from ..queries.moves import billed_since, destination
from .runs import start


@transaction.atomic
def start_move(move: Move, provider_id: int | None, *, is_preview: bool) -> Run:
    """`move` is unsaved. Doing it again moves only those that are still on the old plan."""
    destination(move)
    kind, about = Kind.MOVE_PREVIEW if is_preview else Kind.MOVE, f"{move} {move.reason}"
    move.run = start(kind, None, about.strip(), provider_id=provider_id)
    move.save()
    return move.run


@transaction.atomic
def undo_move(move: Move) -> Run:
    locks.hold(locks.Lock.INPUTS)
    move.refresh_from_db()
    if move.is_preview or move.undoing or move.run.state == State.RUNNING:
        raise Refused(message("Only a finished move can be undone, and only once."))
    if count := billed_since(move).count():
        raise Refused(
            message(
                "Contracts that have been billed on the new plan: {count}. "
                "Move them back instead, which corrects their bills.",
                count=count,
            )
        )
    move.undoing = start(Kind.UNDOING, None, str(move), provider_id=move.run.provider_id)
    move.save()
    return move.undoing
