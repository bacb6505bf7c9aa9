"""Logs go to standard error: JSON lines from a service, and plain warnings from a command."""

import json
import logging
import threading
import time
from collections.abc import Callable
from datetime import UTC, datetime
from logging.config import dictConfig
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from foundation.actors import current_actor

from .redaction import errors_of, message_of

logger = logging.getLogger(__name__)
_is_service = threading.Event()


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": message_of(record),
            "process": record.process,
            "request_id": current_actor().request_id,
            **getattr(record, "facts", {}),
            "errors": errors_of(record),
        }
        return json.dumps(
            {key: value for key, value in line.items() if value not in (None, "", [])}
        )


class PlainFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        causes = [
            f"  {error['type']} at {error.get('stack', ['?'])[-1]}" for error in errors_of(record)
        ]
        return "\n".join([f"{record.levelname.capitalize()}: {message_of(record)}", *causes])


def configure(options: dict[str, Any]) -> None:
    """Django calls this at every set-up, and gunicorn and Celery each cause more than one."""
    if not _is_service.is_set():
        _install(PlainFormatter, max(logging.WARNING, _level(options)))


def log_as_service() -> None:
    _is_service.set()
    _install(JsonFormatter, _level(settings.LOGGING))
    logging.captureWarnings(True)


def _level(options: dict[str, Any]) -> int:
    return logging.getLevelNamesMapping()[options["level"].upper()]


def _install(formatter: type[logging.Formatter], level: int) -> None:
    quiet = max(level, logging.WARNING)
    levels = {
        "django": level,
        "django.request": logging.ERROR,  # the request's own line has its status
        "axes": logging.ERROR,
        "gunicorn.error": quiet,
        "celery": level if settings.REDIS_URL else quiet,
    }
    dictConfig(
        {
            "version": 1,
            "disable_existing_loggers": False,
            "formatters": {"line": {"()": logging.Formatter if settings.DEBUG else formatter}},
            "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
            "root": {"handlers": ["stderr"], "level": level},
            "loggers": {name: {"level": each, "propagate": True} for name, each in levels.items()},
        }
    )


def request_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """One line a request. It names the view, since a path or a query can name a customer."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        actor = current_actor()
        response["X-Request-ID"] = actor.request_id
        facts = {
            "view": request.resolver_match and request.resolver_match.view_name,
            "status": response.status_code,
            "ms": round((time.monotonic() - started) * 1000),
            "user_id": actor.user_id,
        }
        logger.info("%s %s", request.method, response.status_code, extra={"facts": facts})
        return response

    return middleware
