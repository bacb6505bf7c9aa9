"""Refuses a pooler that shares sessions, in which locks would be left with other clients."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.db.backends.base.base import BaseDatabaseWrapper

_TURNS = (0, 0, 1, 0, 1, 1, 0, 1)  # uneven, or a pooler's round robin could keep in step
_approved: set[str] = set()


def on_connecting(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    if connection.vendor != "postgresql" or connection.alias in _approved:
        return
    try:
        with connection.wrap_database_errors:
            if not _has_its_own_session(connection):
                raise ImproperlyConfigured(
                    "DATABASE_URL leads to a pooler that shares sessions, as PgBouncer does in "
                    "transaction mode. Connect directly, or set its pool_mode to session."
                )
    except Exception:
        connection.close()  # or the next query would use it
        raise
    _approved.add(connection.alias)


def _has_its_own_session(connection: BaseDatabaseWrapper) -> bool:
    import psycopg  # SQLite's users need not load it

    own = connection.connection
    if _session_of(own) == own.info.backend_pid:  # a pooler makes that number up
        return True
    with psycopg.connect(**connection.get_connection_params(), autocommit=True) as other:
        seen = {(turn, _session_of((own, other)[turn])) for turn in _TURNS}
    return len(seen) == len({session for _, session in seen}) == 2


def _session_of(line: Any) -> int:
    return int(line.execute("SELECT pg_backend_pid()").fetchone()[0])
