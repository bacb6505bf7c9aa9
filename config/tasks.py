from celery import shared_task
from django.contrib.sessions.models import Session
from django.utils import timezone


@shared_task
def clear_sessions() -> None:
    expired = Session.objects.filter(expire_date__lt=timezone.now())
    if expired.exists():  # on SQLite, even deleting nothing waits for a running import
        expired.delete()
