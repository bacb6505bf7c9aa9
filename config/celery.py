import os
import sys
from typing import Any

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("yakkan")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()


def _start_service(**kwargs: Any) -> None:
    """Runs as a worker or beat starts, in place of Celery's own logging."""
    from .logs import log_as_service  # needs the settings, which import this package

    if not settings.REDIS_URL:
        sys.exit(
            "Set REDIS_URL. Without it there is no queue, and each process runs its own tasks."
        )
    log_as_service()


signals.setup_logging.connect(_start_service)
