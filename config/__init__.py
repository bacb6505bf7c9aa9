"""The project: settings, URLs, Celery, the admin site, logins, health and logs."""

from foundation.garbage import collect_rarely

from .celery import app as celery_app

__all__ = ["celery_app"]

collect_rarely()
