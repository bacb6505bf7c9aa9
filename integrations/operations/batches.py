"""Batches of rows that may arrive more than once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.db import transaction

from audit import trail
from foundation import locks
from foundation.language import say
from tabular.intake import Tally
from tabular.messages import Message, Refused, message

from ..models import ReceivedBatch, Token

Push = Callable[..., tuple[Tally, list[Message]]]


class KeyReused(Refused):
    pass


@transaction.atomic
def receive(
    token: Token, key: str, rows: Sequence[Mapping[str, Any]], push: Push
) -> dict[str, Any]:
    """A repeat gets the first answer and stores nothing, so it cannot undo a later correction."""
    locks.hold(locks.Lock.INPUTS)
    fingerprint = trail.fingerprint([sorted(row.items()) for row in rows])
    if earlier := ReceivedBatch.objects.filter(token=token, key=key).first():
        if earlier.fingerprint != fingerprint:
            raise KeyReused(message("This idempotency key was used for other rows."))
        return dict(earlier.tally)
    tally, notes = push(rows, provider_id=token.provider_id, origin=f"API {key}")
    answer = asdict(tally) | ({"notes": list(map(say, notes))} if notes else {})
    ReceivedBatch.objects.create(token=token, key=key, fingerprint=fingerprint, tally=answer)
    return answer
