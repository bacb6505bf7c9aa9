"""gunicorn, as `serve` runs it."""

import socket
from typing import Any

from django.core.servers.basehttp import get_internal_wsgi_application
from gunicorn import glogging
from gunicorn.app.base import BaseApplication


class Logger(glogging.Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        """Leave gunicorn's messages to `config.logs`, like all others."""
        self.error_log.propagate = True


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, listener: socket.socket, workers: int, threads: int) -> None:
        self.options = {
            "bind": f"fd://{listener.detach()}",
            "workers": workers,
            "worker_class": "gthread",
            "threads": threads,
            "timeout": 120,  # for a process that has hung; a long download is not cut short
            "graceful_timeout": 10,
            "limit_request_line": 8190,  # a search in Japanese takes nine bytes a character
            "control_socket_disable": True,
            "logger_class": Logger,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        """Runs in each forked process, so that the threads of `config.wsgi` start there."""
        return get_internal_wsgi_application()
