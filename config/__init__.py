"""The project: settings, URLs, Celery, the admin site and the API root."""

from .celery import app as celery_app

__all__ = ["celery_app"]
