"""Frees what a frozen process, or one on a lost machine, holds in PostgreSQL.

While a process is connected, a thread of it speaks to the server on a connection of its own. All
its connections bear one name, so any other process can see that it has fallen silent, and end them.
That rolls its work back, and on thawing it finds its connection gone.

The server's idle timeouts would not do: they end long work in Python, and miss a half-sent COPY.
"""

import logging
import os
import secrets
import threading
import time
from contextlib import suppress
from typing import Any
from weakref import WeakSet

from django.conf import settings
from django.db.backends.base.base import BaseDatabaseWrapper

logger = logging.getLogger(__name__)
_BEATS = 5  # in the time that counts as frozen

# Keep-alive is for a lost machine's idle connections, which hold nothing but their places.
_INTRODUCE = """
    SELECT set_config('application_name', %s, false),
           set_config('tcp_keepalives_idle', '60', false),
           set_config('tcp_keepalives_interval', '10', false)
"""
# Each is judged by the seconds in its own name, and is left alone if it is in nobody's way.
_END_FROZEN = r"""
    WITH ours AS MATERIALIZED (
        SELECT pid, max(query_start) OVER (PARTITION BY application_name) AS last_heard,
               substring(application_name, '^yakkan \w+ ([1-9]\d*s)$')::interval AS patience
        FROM pg_stat_activity WHERE datname = current_database() AND usename = session_user
    ), silent AS MATERIALIZED (
        SELECT pid FROM ours WHERE last_heard < statement_timestamp() - patience
    )
    SELECT pg_terminate_backend(pid) FROM silent WHERE pid IN (
        SELECT pid FROM pg_locks WHERE locktype = 'advisory'
        UNION SELECT unnest(pg_blocking_pids(pid)) FROM pg_locks WHERE NOT granted
    )
"""


class _Pulse:
    def __init__(self) -> None:
        self.reset()
        os.register_at_fork(after_in_child=self.reset)

    def reset(self) -> None:
        self.token = secrets.token_hex(8)
        self.guard = threading.Lock()
        self.connections: WeakSet[BaseDatabaseWrapper] = WeakSet()
        self.is_beating = False

    def vouch_for(self, connection: BaseDatabaseWrapper) -> None:
        self._introduce(connection.connection)
        with self.guard:
            self.connections.add(connection)
            if not self.is_beating:
                params = connection.get_connection_params()
                threading.Thread(target=self._beat, args=[params], daemon=True).start()
                self.is_beating = True

    def _introduce(self, line: Any) -> None:
        line.execute(_INTRODUCE, [f"yakkan {self.token} {settings.FROZEN_SECONDS}s"])

    def _is_needed_after_a_rest(self) -> bool:
        time.sleep(settings.FROZEN_SECONDS / _BEATS)
        with self.guard:
            self.is_beating = any(each.connection is not None for each in self.connections)
            return self.is_beating

    def _beat(self, params: dict[str, Any]) -> None:
        import psycopg  # SQLite's users need not load it

        # A line that the network has dropped must fail in time to open another.
        params |= {"autocommit": True, "tcp_user_timeout": settings.FROZEN_SECONDS * 1000 // _BEATS}
        while self._is_needed_after_a_rest():
            with suppress(psycopg.Error), psycopg.connect(**params) as line:
                self._introduce(line)
                end_frozen(line)
                while self._is_needed_after_a_rest():
                    end_frozen(line)
                return


_pulse = _Pulse()


def on_connecting(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    if connection.vendor == "postgresql" and settings.FROZEN_SECONDS:
        with connection.wrap_database_errors:
            _pulse.vouch_for(connection)


def end_frozen(line: Any) -> None:
    """`line` is a psycopg connection."""
    if ended := line.execute(_END_FROZEN).rowcount:
        logger.warning("Ended %d database connections of a process that had frozen.", ended)
