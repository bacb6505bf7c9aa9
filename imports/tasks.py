from celery import shared_task
from django.utils import timezone

from .operations import uploads


@shared_task
def work(upload_id: int, attempts: int) -> None:
    uploads.work_on(upload_id, attempts)


@shared_task
def sweep() -> None:
    uploads.sweep(timezone.now())
