"""Billing, the schedule and the API."""

from . import environment

# Schedules are in seconds, so that a web process with no broker can keep them too.
CELERY_BEAT_SCHEDULE = {
    "sweep-runs": {"task": "billing.tasks.sweep", "schedule": 15},
    "start-scheduled-runs": {"task": "billing.tasks.start_scheduled_runs", "schedule": 60},
}

CHUNK_SIZE = environment.number("YAKKAN_CHUNK_SIZE", 5000)  # all processes must agree on it
PARALLEL_CHUNKS = environment.number("YAKKAN_PARALLEL_CHUNKS", 16)
OUTLIER_FACTOR = environment.number("YAKKAN_OUTLIER_FACTOR", 5)
OUTLIER_MARGIN = environment.number("YAKKAN_OUTLIER_MARGIN", 10000)
