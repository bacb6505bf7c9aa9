"""Starting runs. Each is recorded first; the workers are nudged once that has committed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date, datetime
from typing import Any

from django.conf import settings
from django.db import transaction

from audit import trail
from audit.models import Action
from customers.operations import unmetered
from foundation import locks
from foundation.actors import current_actor
from foundation.bulk import batches
from tabular.messages import Refused, message
from tariffs.queries.plans import published_plans

from ..models import Chunk, Kind, Run, Schedule, Settlement, State
from ..models.bills import BillQuerySet
from ..queries.buckets import bucket_of
from ..queries.flags.days import left_charging
from ..queries.runs import months_run
from .chunks import nudge


@transaction.atomic
def start_billing(month: date, provider_id: int | None = None) -> Run:
    if published_plans().unmetered:
        locks.hold(locks.Lock.INPUTS)
        months = months_run()
        unmetered.lay_out(None, months | {provider_id: {month, *months.get(provider_id, ())}})
    return start(Kind.BILLING, month, provider_id=provider_id)


def start_issuing(
    month: date,
    provider_id: int | None = None,
    settlement: str = Settlement.REPLACEMENT,
    waiver_reason: str = "",
) -> Run:
    """With a `waiver_reason`, corrections that raise a bill are issued but not charged."""
    choices = {"settlement": settlement, "waiver_reason": waiver_reason.strip()}
    return start(Kind.ISSUING, month, provider_id=provider_id, **choices)


@transaction.atomic
def start_issuing_these(drafts: BillQuerySet, settlement: str, waiver_reason: str = "") -> Run:
    """A draft that is replaced before its turn is left for another review."""
    by_bucket: dict[tuple[date, int], list[int]] = defaultdict(list)
    rows = drafts.prefetch_related(None).drafts().values_list("pk", "month", "contract")
    contracts: dict[int, int] = {}
    for pk, month, contract in rows.iterator():
        contracts[pk] = contract
        by_bucket[month, bucket_of(contract)].append(pk)
    if not by_bucket:
        raise Refused(message("None of these is still a draft."))
    for batch in batches(set(contracts.values()), settings.CHUNK_SIZE):
        for left in left_charging(contracts, batch):
            cause = message(
                "Select the correction of {number} too, or some days would be billed twice.",
                number=left.number,
            )
            raise Refused(cause)
    run = _create(Kind.ISSUING, settlement=settlement, waiver_reason=waiver_reason.strip())
    _add(
        Chunk(run=run, month=month, bucket=bucket, size=len(keys), bill_ids=keys)
        for (month, bucket), keys in sorted(by_bucket.items())
    )
    return run


@transaction.atomic
def start_scheduled(now: datetime) -> None:
    """A time that passed while nothing was running is caught up once."""
    for schedule in Schedule.objects.filter(is_active=True):
        due = schedule.last_due(now)
        if Schedule.objects.filter(pk=schedule.pk, checked_at__lt=due).update(checked_at=now):
            start_billing(schedule.month_billed_at(due))


@transaction.atomic
def retry(run: Run) -> None:
    locks.hold(locks.Lock.INPUTS, shared=True)
    if Run.objects.filter(pk=run.pk, state=State.FAILED).update(
        state=State.RUNNING, finished_at=None
    ):
        failed = run.chunks.filter(state=State.FAILED)
        again = [
            Chunk(**row) for row in failed.values("run_id", "month", "bucket", "size", "bill_ids")
        ]
        failed.delete()
        trail.record(Action.STARTED, run)
        _add(again)


def start_survey(provider_id: int) -> Run:
    return start(Kind.SURVEY, None, provider_id=provider_id)


def recalculate_months(months: Collection[date]) -> None:
    """Call it under `Lock.INPUTS`."""
    if months:
        run = _recalculation()
        waiting = run.chunks.filter(state=State.RUNNING, bucket=None)
        planned = set(waiting.values_list("month", flat=True))
        _add(Chunk(run=run, month=month) for month in sorted(set(months) - planned))


def recalculate_buckets(sizes: Mapping[tuple[date, int], int]) -> None:
    """Call it under `Lock.INPUTS`. `sizes` are by month and bucket."""
    if sizes:
        run = _recalculation()
        _add(
            Chunk(run=run, month=month, bucket=bucket, size=size)
            for (month, bucket), size in sorted(sizes.items())
        )


def _recalculation() -> Run:
    """Changes join the newest run if it is a recalculation under way.

    It cannot finish meanwhile: workers need the lock that the caller holds.
    """
    newest = Run.objects.first()
    if newest and newest.kind == Kind.RECALCULATION and newest.is_running:
        return newest
    return Run.objects.create(kind=Kind.RECALCULATION, started_by=current_actor().name)


@transaction.atomic
def start(kind: Kind, month: date | None, reason: str = "", **details: Any) -> Run:
    run = _create(kind, reason, month=month, **details)
    _add([Chunk(run=run, month=month)])
    return run


def _create(kind: Kind, reason: str = "", **details: Any) -> Run:
    run = Run.objects.create(kind=kind, started_by=current_actor().name, **details)
    trail.record(Action.STARTED, run, reason=reason or run.waiver_reason)
    return run


def _add(chunks: Iterable[Chunk]) -> None:
    if added := Chunk.objects.bulk_create(chunks, ignore_conflicts=True):
        nudge(len(added))
