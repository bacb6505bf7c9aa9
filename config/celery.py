import os
import sys
from contextlib import suppress
from typing import Any

from celery import Celery, signals
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import Error, connection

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


def _try_database(**kwargs: Any) -> None:
    """A worker waits for a database that is away, but refuses one that it could never use."""
    try:
        with suppress(Error):
            connection.ensure_connection()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    connection.close()  # forked processes must not share it


signals.setup_logging.connect(_start_service)
signals.worker_init.connect(_try_database)
