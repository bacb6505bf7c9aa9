from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from hashlib import blake2b
from typing import Any

import orjson

from customers.operations.supplies import set_periods
from customers.queries.supplies import Period, periods_of
from foundation.actors import acting_as
from foundation.bulk import insert_rows, newest_key, update_rows
from tabular.messages import message

from ..models import Bill, Chunk, Move, MovedContract, Standing
from ..models.impacts import notes_text
from ..queries.buckets import count_by_bucket, in_bucket
from ..queries.moves import Prospect, Prospects, billed_since, supplies_to_move
from ..queries.runs import starter_of
from .base import Job, Tally

_BILLED = message("A bill on the new plan has been issued.")
_EDITED = message("Its periods of supply have been changed since the move.")


class PreviewingMove(Job):
    counts: tuple[str, ...] = ("movable", "stuck", "noted", "before", "after")
    permission = "billing.add_move"
    outcome = Standing.READY

    @property
    def subject(self) -> Move:
        return self.run.move

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(supplies_to_move(self.subject))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        supplies = supplies_to_move(self.subject).filter(in_bucket(bucket))
        found = list(Prospects(self.subject).of(set(supplies.values_list("contract", flat=True))))
        newest = newest_key(Bill)
        if rows := [self._row(each, newest) for each in found]:
            insert_rows(MovedContract, list(rows[0]), (list(row.values()) for row in rows))
        self.carry_out({each.contract_id: each.moved for each in found if each.moved})
        tally: Counter[str] = Counter()
        for each in found:
            tally.update({"movable": 1, "noted": bool(each.notes)} if each.moved else {"stuck": 1})
            if each.before and each.after:
                tally.update(before=each.before.total, after=each.after.total)
        return tally

    def carry_out(self, periods: Mapping[int, Sequence[Period]]) -> None:
        """A preview changes nothing."""

    def _row(self, found: Prospect, newest_bill: int) -> dict[str, Any]:
        before, after = found.before, found.after
        return {
            "run": self.run.pk,
            "contract": found.contract_id,
            "customer": found.customer_id,
            "contract_type": self.subject.contract_type,
            "quantity": after and after.quantity,
            "before": before and before.total,
            "after": after and after.total,
            "difference": after.total - before.total if before and after else None,
            "notes": notes_text(list(found.notes)),
            "standing": (self.outcome if found.moved else Standing.STUCK).value,
            "day": found.day,
            "periods_before": _encoded(found.periods) if self.changes_inputs else "",
            "periods_after": _digest(found.moved),
            "newest_bill": newest_bill,
        }


class Moving(PreviewingMove):
    changes_inputs = True
    outcome = Standing.MOVED

    def carry_out(self, periods: Mapping[int, Sequence[Period]]) -> None:
        with acting_as(starter_of(self.run)):
            set_periods(periods, f"{self.subject.reason} (#{self.run.pk})".strip())


class UndoingMove(Job):
    """Gives each contract its periods back, unless something has been built on the new ones."""

    counts = ("undone", "kept")
    permission = "billing.add_move"
    changes_inputs = True

    @property
    def subject(self) -> Move:
        return self.run.undone_move

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(self._moved())

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        rows = list(self._moved().filter(in_bucket(bucket)))
        now = periods_of([each.contract_id for each in rows])
        billed = set(billed_since(self.subject).filter(in_bucket(bucket)))
        restored, outcomes = {}, []
        for row in rows:
            if row in billed or _digest(now.get(row.contract_id, ())) != row.periods_after:
                notes = notes_text([_BILLED if row in billed else _EDITED])
                outcomes.append((Standing.KEPT.value, notes, row.pk))
            else:
                restored[row.contract_id] = _decoded(row.periods_before)
                outcomes.append((Standing.UNDONE.value, row.notes, row.pk))
        with acting_as(starter_of(self.run)):
            set_periods(restored, f"#{self.subject.run_id}の取消 (#{self.run.pk})")
        update_rows(MovedContract, ("standing", "notes"), outcomes)
        return {"undone": len(restored), "kept": len(rows) - len(restored)}

    def _moved(self) -> Any:
        return MovedContract.objects.filter(run=self.subject.run_id, standing=Standing.MOVED)


def _encoded(periods: Sequence[Period]) -> str:
    return orjson.dumps(list(map(tuple, periods))).decode()


def _decoded(text: str) -> list[Period]:
    return [
        Period(date.fromisoformat(start), end and date.fromisoformat(end), *rest)
        for start, end, *rest in orjson.loads(text)
    ]


def _digest(periods: Sequence[Period]) -> str:
    return blake2b(_encoded(periods).encode(), digest_size=8).hexdigest()
