from celery import shared_task
from django.utils import timezone

from .statements.printing import clear_old


@shared_task
def clear_statements() -> None:
    clear_old(timezone.now())
