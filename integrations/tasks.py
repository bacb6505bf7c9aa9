from celery import shared_task
from django.utils import timezone

from .operations import webhooks


@shared_task
def send_webhooks() -> None:
    webhooks.send_due(timezone.now())
