"""Billing, the schedule and the API."""

import os

# Schedules are in seconds, so that a web process with no broker can keep them too.
CELERY_BEAT_SCHEDULE = {
    "sweep-runs": {"task": "billing.tasks.sweep", "schedule": 30},
    "start-scheduled-runs": {"task": "billing.tasks.start_scheduled_runs", "schedule": 60},
}

# Billing
BUCKET_SIZE = 5_000  # readings to a chunk; all processes must agree on it
OUTLIER_FACTOR = int(os.environ.get("YAKKAN_OUTLIER_FACTOR", "5"))
OUTLIER_MARGIN = int(os.environ.get("YAKKAN_OUTLIER_MARGIN", "10000"))
