"""A database and a queue for one size, on the configured servers, dropped afterwards."""

import json
import os
import secrets
import subprocess
import sys
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db import connection

from tabular.messages import Refused, message


def measure_apart(work: str, size: int) -> dict[str, Any]:
    name = f"yakkan_benchmark_{secrets.token_hex(4)}"
    url = urlsplit(os.environ["DATABASE_URL"])
    environment = os.environ | {
        "DATABASE_URL": f"{url.scheme}://{url.netloc}/{name}?{url.query}",
        "YAKKAN_DATA_DIR": str(settings.DATA_DIR),
        "YAKKAN_QUEUE": name,
        "YAKKAN_ALLOWED_HOSTS": "localhost",
        "YAKKAN_LOG_LEVEL": "error",
        **dict.fromkeys(
            ("YAKKAN_HTTPS", "YAKKAN_REQUIRE_TOTP", "YAKKAN_DEBUG", "YAKKAN_API_RATE"), ""
        ),
    }
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE DATABASE {name}")
        try:
            done = subprocess.run(
                [sys.executable, "-m", __package__, work, str(size)],
                env=environment,
                cwd=settings.BASE_DIR,
                stdout=subprocess.PIPE,
            )
        finally:
            cursor.execute(f"DROP DATABASE {name} WITH (FORCE)")
    if done.returncode:
        raise Refused(message("The benchmark failed at {size} contracts.", size=size))
    figures: dict[str, Any] = json.loads(done.stdout)
    return figures
