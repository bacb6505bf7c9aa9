"""Working through chunks.

A task names no chunk: it takes the first that no live worker holds. So a message may be lost or
delivered twice, and a chunk whose worker died or froze is simply free again.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime, timedelta

from django.conf import settings
from django.db import connection, transaction
from django.db.models import Exists, F, OuterRef
from django.utils import timezone

from foundation import locks
from foundation.background import dispatch, has_broker
from foundation.bulk import through_indexes
from foundation.garbage import collected_afterwards

from ..jobs import JOBS
from ..models import Chunk, Kind, Run, State

logger = logging.getLogger(__name__)
MOST_ATTEMPTS = 4
STALLED_AFTER = timedelta(seconds=15)
_BEFORE_ISSUING = (Kind.BILLING, Kind.RECALCULATION, Kind.SURVEY, Kind.MOVE, Kind.UNDOING)
_DIED = "The worker stopped in the middle of this chunk."
_attended: ContextVar[bool] = ContextVar("attended", default=False)


@contextmanager
def attended() -> Iterator[None]:
    """With no broker, leave the work to a caller that goes through it and shows its progress."""
    token = _attended.set(not has_broker())
    try:
        yield
    finally:
        _attended.reset(token)


def nudge(chunks: int | None = None) -> None:
    """Wake as many workers as there are chunks for."""
    if not _attended.get():
        most = settings.PARALLEL_CHUNKS if has_broker() else 1
        for _ in range(min(most, chunks or most)):
            dispatch("billing.tasks.work")


def nudge_if_stalled(now: datetime) -> None:
    chunks = Chunk.objects.filter(run__state=State.RUNNING)
    if chunks.exists() and not chunks.filter(attempted_at__gt=now - STALLED_AFTER).exists():
        nudge()


def work_on_next(only: Kind | None = None) -> bool:
    """Do one chunk. False if none is free."""
    for pk in _waiting(only):
        with locks.claim(locks.Lock.CHUNK, pk) as claimed:
            if claimed and _attempt(pk):
                return True
    return False


def _waiting(only: Kind | None) -> list[int]:
    # Issuing waits for the pricing that was asked for before it.
    earlier_pricing = Run.objects.filter(
        state=State.RUNNING, kind__in=_BEFORE_ISSUING, pk__lt=OuterRef("run")
    )
    chunks = Chunk.objects.filter(state=State.RUNNING).exclude(
        Exists(earlier_pricing), run__kind=Kind.ISSUING
    )
    if only:
        chunks = chunks.filter(run__kind=only)
    in_turn = chunks.order_by("attempts", "id").values_list("pk", flat=True)
    return list(in_turn[: 4 * settings.PARALLEL_CHUNKS])


def _attempt(pk: int) -> bool:
    waiting, began = Chunk.objects.filter(pk=pk, state=State.RUNNING), timezone.now()
    # Counted in its own transaction, so that a chunk which kills its worker also runs out of tries.
    if not waiting.update(attempts=F("attempts") + 1, attempted_at=began):
        return False
    try:
        job = JOBS[Run.objects.values_list("kind", flat=True).get(chunks=pk)]
        with transaction.atomic():
            locks.hold(locks.Lock.INPUTS, shared=not job.changes_inputs)
            if chunk := waiting.select_related("run").first():
                with through_indexes():
                    _perform(chunk)
    except Exception as error:
        logger.exception("Chunk %s failed.", pk)
        if not connection.in_atomic_block:
            connection.close_if_unusable_or_obsolete()
        # After a freeze, the chunk may be another worker's by now.
        own = waiting.filter(attempted_at=began)
        own.update(error=f"{type(error).__name__}: {error}".partition("\n")[0])
    return True


def _perform(chunk: Chunk) -> None:
    run, job = chunk.run, JOBS[chunk.run.kind](chunk.run)
    if chunk.attempts > MOST_ATTEMPTS:
        chunk.state, chunk.error = State.FAILED, chunk.error or _DIED
    elif chunk.bucket is None:
        planned = [
            Chunk(run=run, month=chunk.month, bucket=bucket, size=size)
            for bucket, size in sorted(job.plan(chunk).items())
        ]
        Chunk.objects.bulk_create(planned, ignore_conflicts=True)
        chunk.state = State.DONE
        _wake_others(len(planned) - 1)
    else:
        with collected_afterwards():
            chunk.state, chunk.tally = State.DONE, job.work(chunk, chunk.bucket)
    chunk.save(update_fields=("state", "error", "tally"))
    _finish_if_last(run)


def _finish_if_last(run: Run) -> None:
    # Chunks take turns here, so the last to commit sees that all the others have.
    Run.objects.select_for_update(no_key=True).only("pk").get(pk=run.pk)
    states = set(run.chunks.exclude(state=State.DONE).values_list("state", flat=True).distinct())
    if State.RUNNING in states:
        return
    if states:
        run.state = State.FAILED
    else:
        tallies = run.chunks.order_by("id").values_list("tally", flat=True).iterator()
        run.state, run.result = State.DONE, JOBS[run.kind](run).conclude(tallies)
    run.finished_at = timezone.now()
    run.save(update_fields=("state", "result", "finished_at"))
    _wake_others(Chunk.objects.filter(state=State.RUNNING).count() - 1)


def _wake_others(chunks: int) -> None:
    if has_broker() and chunks > 0:
        nudge(chunks)
