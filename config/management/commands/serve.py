import os
import socket
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.core.management.base import CommandError, CommandParser
from django.db import connections

from config.health import ADVICE, database_state
from config.logs import log_as_service
from config.server import Server
from foundation.background import has_broker
from foundation.commands import Command as BaseCommand


class Command(BaseCommand):
    help = "Serve the site and its static files on gunicorn."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="Loopback unless you give another.")
        parser.add_argument(
            "--workers", type=int, help="Processes; by default one a core, up to 4."
        )

    def handle(self, *args: Any, host: str, port: int, workers: int | None, **options: Any) -> None:
        at_once = settings.WEB_THREADS
        if workers is None:
            # With no broker each process would keep the schedule; one is enough.
            workers = min(os.cpu_count() or 1, 4, at_once) if has_broker() else 1
        if not 1 <= workers <= at_once:
            raise CommandError(f"--workers must be from 1 to YAKKAN_WEB_THREADS, now {at_once}.")
        if advice := ADVICE.get(database_state()):
            raise CommandError(advice)
        listener = _listen(host, port)
        shown = f"[{host}]" if ":" in host else host
        self.stdout.write(f"Yakkan is at http://{shown}:{listener.getsockname()[1]}/")
        self.stdout.flush()
        connections.close_all()  # forked processes must not share a connection
        caches.close_all()
        log_as_service()
        Server(listener, workers, at_once // workers).run()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on port {port}: {error}. Try another --port.") from None
