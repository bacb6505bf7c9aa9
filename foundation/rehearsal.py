"""Doing a change in full and rolling it back, without making anyone wait for it.

On PostgreSQL it works from one snapshot, takes no named lock, and starts again if it meets a writer
at the same rows. On SQLite, where any writer stops all others, it works on a copy of the database.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from django.db import DatabaseError, connection, transaction
from django.dispatch import Signal

from tabular.messages import Refused, message

from . import locks

T = TypeVar("T")

MOST_TRIES = 5
_LOOK_SECONDS = 0.2
# A row that is locked, or was changed or added since the snapshot; a deadlock.
_CLASHES = ("55P03", "40001", "23505", "40P01")
_UNWINDING = ("ROLLBACK", "RELEASE")
_IS_IN_THE_WAY = """
    SELECT EXISTS (
        SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))
        AND pid NOT IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND classid = %s)
    )
"""
_is_on: ContextVar[bool] = ContextVar("rehearsing", default=False)


class ChangeSignal(Signal):
    """Silent in a rehearsal: its receivers write the rows that runs are working on."""

    def send(self, sender: Any, **named: Any) -> Any:
        return [] if _is_on.get() else super().send(sender, **named)


class _GivingWayError(Exception):
    pass


def rehearse(change: Callable[[], T], *, is_long: bool) -> T:
    """It may call `change` several times. `is_long`: it would outlast copying a SQLite file."""
    if connection.in_atomic_block:
        return _undone(change)
    if connection.vendor == "postgresql":
        return _until_undisturbed(change)
    if not is_long:
        return _undone(change)
    with _on_a_copy():
        return _undone(change)


def _undone(change: Callable[[], T]) -> T:
    token = _is_on.set(True)
    try:
        with transaction.atomic():
            result = change()
            transaction.set_rollback(True)
    finally:
        _is_on.reset(token)
    return result


def _until_undisturbed(change: Callable[[], T]) -> T:
    for _ in range(MOST_TRIES):
        _wait_for(locks.Lock.INPUTS, shared=True)  # so that it sees a change that is under way
        try:
            with _giving_way():
                return _undone(change)
        except _GivingWayError:
            pass
        except DatabaseError as error:
            if getattr(error.__cause__, "sqlstate", None) not in _CLASHES:
                raise
            _wait_for(locks.Lock.REHEARSAL, shared=False)  # the rows may be another rehearsal's
    raise Refused(message("Others kept changing the same rows. Try again when they have finished."))


def _wait_for(lock: locks.Lock, *, shared: bool) -> None:
    with transaction.atomic():
        locks.hold(lock, shared=shared)


@contextmanager
def _giving_way() -> Iterator[None]:
    """To anyone but another rehearsal, or two could do so for ever."""
    looked = time.monotonic()

    def look_first(execute: Callable[..., Any], sql: Any, *args: Any) -> Any:
        nonlocal looked
        if time.monotonic() - looked > _LOOK_SECONDS and not str(sql).startswith(_UNWINDING):
            with connection.wrap_database_errors:
                found = connection.connection.execute(_IS_IN_THE_WAY, [int(locks.Lock.REHEARSAL)])
            if found.fetchone()[0]:
                raise _GivingWayError
            looked = time.monotonic()
        return execute(sql, *args)

    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        locks.hold(locks.Lock.REHEARSAL, shared=True)
        # Well before the server looks for a deadlock, of which the writer might be the victim.
        cursor.execute("SET LOCAL lock_timeout = '100ms'")
        with connection.execute_wrapper(look_first):
            yield


@contextmanager
def _on_a_copy() -> Iterator[None]:
    connection.ensure_connection()
    real = connection.connection
    # With no name, SQLite keeps it in a temporary file that not even a crash leaves behind.
    nameless = connection.get_connection_params() | {"database": "", "isolation_level": None}
    with closing(connection.get_new_connection(nameless)) as copy:
        real.backup(copy)
        connection.connection = copy
        try:
            yield
        finally:
            connection.connection = real
