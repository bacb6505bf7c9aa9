"""A database and a queue for one size, dropped afterwards."""

import json
import os
import secrets
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.db import connection

from foundation.background import has_broker
from tabular.messages import Refused, message

from .servers import Postgres, Redis, execute


class Servers(NamedTuple):
    database_url: str
    redis_url: str


@contextmanager
def servers() -> Iterator[Servers]:
    """Those that are configured, and a throwaway one for each that is not."""
    with ExitStack() as stack:
        if connection.vendor == "postgresql":
            database_url = os.environ["DATABASE_URL"]
        else:
            database_url = stack.enter_context(closing(Postgres(syncs=True))).url()
        if has_broker():
            redis_url = settings.CELERY_BROKER_URL
        else:
            broker = Redis(Path(stack.enter_context(TemporaryDirectory())))
            stack.callback(broker.stop)
            redis_url = broker.url
        yield Servers(database_url, redis_url)


def measure_apart(work: str, size: int, on: Servers) -> dict[str, Any]:
    name = f"yakkan_benchmark_{secrets.token_hex(4)}"
    url = urlsplit(on.database_url)
    environment = os.environ | {
        "DATABASE_URL": f"{url.scheme}://{url.netloc}/{name}?{url.query}",
        "REDIS_URL": on.redis_url,
        "YAKKAN_DATA_DIR": str(settings.DATA_DIR),
        "YAKKAN_QUEUE": name,
        "YAKKAN_ALLOWED_HOSTS": "localhost",
        "YAKKAN_LOG_LEVEL": "error",
        **dict.fromkeys(
            ("YAKKAN_HTTPS", "YAKKAN_REQUIRE_TOTP", "YAKKAN_DEBUG", "YAKKAN_API_RATE"), ""
        ),
    }
    execute(on.database_url, f"CREATE DATABASE {name}")
    try:
        done = subprocess.run(
            [sys.executable, "-m", __package__, work, str(size)],
            env=environment,
            cwd=settings.BASE_DIR,
            stdout=subprocess.PIPE,
        )
    finally:
        execute(on.database_url, f"DROP DATABASE {name} WITH (FORCE)")
    if done.returncode:
        raise Refused(message("The benchmark failed at {size} contracts.", size=size))
    figures: dict[str, Any] = json.loads(done.stdout)
    return figures
