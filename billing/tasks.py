from celery import shared_task
from django.utils import timezone

from foundation.background import has_broker

from .operations import chunks, runs


@shared_task
def work() -> None:
    """With a broker, go to the back of the queue after each chunk, so other tasks get a turn."""
    while chunks.work_on_next():
        if has_broker():
            chunks.nudge(1)
            return


@shared_task
def sweep() -> None:
    chunks.nudge_if_stalled(timezone.now())


@shared_task
def start_scheduled_runs() -> None:
    runs.start_scheduled(timezone.now())
