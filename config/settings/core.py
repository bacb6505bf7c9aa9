"""Django, the database, the cache and the broker."""

from pathlib import Path
from typing import Any

from . import environment

BASE_DIR = Path(__file__).resolve().parent.parent.parent
DATA_DIR = environment.folder("YAKKAN_DATA_DIR", "data")
REDIS_URL = environment.redis_url("REDIS_URL")
_QUEUE = environment.text("YAKKAN_QUEUE", "celery")
DEBUG = environment.flag("YAKKAN_DEBUG")

INSTALLED_APPS = [
    "config",
    "samples",
    "integrations",
    "papers",
    "billing",
    "imports",
    "customers",
    "tariffs",
    "audit",
    "foundation",
    "config.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "simple_history",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "config.health.health_middleware",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_otp.middleware.OTPMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "foundation.actors.actor_middleware",
    "config.logs.request_middleware",
    "config.accounts.second_factor.second_factor_middleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],  # a wheel has them in config/templates instead
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "foundation.templatetags.yakkan"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True  # so there is no `collectstatic` step
SIMPLE_HISTORY_REVERT_DISABLED = True

# A revision's form holds every row of its rate tables, and its clauses.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024  # uploaded files do not count
MEDIA_ROOT = DATA_DIR / "uploads"

DATABASES = {"default": environment.database("DATABASE_URL", DATA_DIR / "yakkan.sqlite3")}
FROZEN_SECONDS = environment.number("YAKKAN_FROZEN_SECONDS", 45, least=0)
WEB_THREADS = environment.number("YAKKAN_WEB_THREADS", 16)  # each may have a connection
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 2}
CACHES: dict[str, dict[str, Any]] = {
    "default": {"KEY_PREFIX": _QUEUE}
    | (
        {"BACKEND": "config.cache.ForgivingRedisCache", "LOCATION": REDIS_URL, "OPTIONS": _TIMEOUTS}
        if REDIS_URL
        else {"BACKEND": "config.cache.FileCache", "LOCATION": DATA_DIR / "cache"}
    )
}

LANGUAGE_CODE = "en"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 60 * 60
LOCALE_PATHS = [BASE_DIR / "config" / "locale"]
TIME_ZONE = "Asia/Tokyo"
USE_TZ = True

LOGGING_CONFIG = "config.logs.configure"
LOGGING = {"level": environment.choice("YAKKAN_LOG_LEVEL", "info", ("info", "warning", "error"))}

CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_TASK_DEFAULT_QUEUE = _QUEUE
CELERY_TIMEZONE = TIME_ZONE
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # the schedule is short intervals: no file to keep
# Workers and beat wait for Redis as long as it takes, and a task in hand goes on meanwhile.
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
# A sender tries one fresh connection and then gives up: a sweep sends the message again.
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1, "interval_start": 0, "interval_step": 0}
CELERY_BROKER_TRANSPORT_OPTIONS = {**_TIMEOUTS, "socket_keepalive": True, "max_retries": 0}
