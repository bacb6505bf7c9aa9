import time
from datetime import date

from celery import shared_task
from django.utils import timezone

from foundation.background import has_broker

from .operations import changes, chunks, counting, reconciliations, runs, simulations

_TURN_SECONDS = 10  # each task opens a new connection, whose first chunk is slow


@shared_task
def work() -> None:
    """With a broker, go to the back of the queue now and then, so that other tasks get a turn."""
    until = time.monotonic() + _TURN_SECONDS
    while chunks.work_on_next():
        if has_broker() and time.monotonic() > until:
            chunks.nudge(1)
            return


@shared_task
def sweep() -> None:
    chunks.nudge_if_stalled(timezone.now())
    reconciliations.sweep(timezone.now())


@shared_task
def count_month(month: str) -> None:
    counting.count_month(date.fromisoformat(month))


@shared_task
def reconcile(reconciliation_id: int) -> None:
    reconciliations.work_on(reconciliation_id)


@shared_task
def catch_up() -> None:
    changes.catch_up()
    simulations.clear_old_impacts(timezone.now())


@shared_task
def start_scheduled_runs() -> None:
    runs.start_scheduled(timezone.now())
