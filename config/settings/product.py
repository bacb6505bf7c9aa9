"""Billing, the schedule and the API."""

from . import environment

# Schedules are in seconds, so that a web process with no broker can keep them too.
CELERY_BEAT_SCHEDULE = {
    "sweep-runs": {"task": "billing.tasks.sweep", "schedule": 15},
    "catch-up": {"task": "billing.tasks.catch_up", "schedule": 300},
    "sweep-uploads": {"task": "imports.tasks.sweep", "schedule": 30},
    "clear-statements": {"task": "papers.tasks.clear_statements", "schedule": 3600},
    "clear-sessions": {"task": "config.tasks.clear_sessions", "schedule": 3600},
    "send-webhooks": {"task": "integrations.tasks.send_webhooks", "schedule": 15},
    "start-scheduled-runs": {"task": "billing.tasks.start_scheduled_runs", "schedule": 60},
}

CHUNK_SIZE = environment.number("YAKKAN_CHUNK_SIZE", 5000)  # all processes must agree on it
PARALLEL_CHUNKS = environment.number("YAKKAN_PARALLEL_CHUNKS", 16)
READING_GRACE_DAYS = environment.number("YAKKAN_READING_GRACE_DAYS", 5, least=0)
OUTLIER_FACTOR = environment.number("YAKKAN_OUTLIER_FACTOR", 5)
OUTLIER_MARGIN = environment.number("YAKKAN_OUTLIER_MARGIN", 10000)

SELF_APPROVAL = environment.flag("YAKKAN_SELF_APPROVAL")

API_RATE = environment.number("YAKKAN_API_RATE", 600)
WEBHOOKS_ALLOW_PRIVATE = environment.flag("YAKKAN_WEBHOOKS_ALLOW_PRIVATE")
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["integrations.api.access.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["integrations.api.access.HasScope"],
    "DEFAULT_THROTTLE_CLASSES": ["integrations.api.access.TokenThrottle"],
    "DEFAULT_PARSER_CLASSES": ["integrations.api.fields.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "integrations.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Yakkan API",
    "DESCRIPTION": "Send `Authorization: Bearer TOKEN`. Decimals are strings; yen are integers.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "POSTPROCESSING_HOOKS": [],
}
