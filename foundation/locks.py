"""Named locks, on PostgreSQL's advisory locks.

On SQLite they do nothing: every transaction there begins IMMEDIATE, so writers already take turns.
To avoid deadlock, take them in the order in which `Lock` lists them.
A dead process loses its locks at once, and a frozen one through `pulse`.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from django.db import Error, connection

from . import pulse

_looked_at = 0.0


class Lock(IntEnum):
    CHUNK = 1  # one worker a chunk
    DRAFTS = 2  # draft revisions and their workflow
    INPUTS = 3  # all that bills depend on: held alone to change it, shared to price from it
    MONTH = 4  # what a month was last priced with
    BUCKET = 5  # the bills and exceptions of a range of contracts
    FEED = 6  # the feed's next sequence number
    UPLOAD = 7  # one worker an uploaded file; claimed, never waited for
    REHEARSAL = 8  # shared by previews, to know and to wait for each other


def hold(lock: Lock, key: int = 0, *, shared: bool = False) -> None:
    """Wait for the lock, and keep it until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock needs a transaction.")
    _call("pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock", lock, key)


@contextmanager
def claim(lock: Lock, key: int) -> Iterator[bool]:
    """Take the lock if it is free. It outlasts transactions."""
    claimed = _call("pg_try_advisory_lock", lock, key) is not False
    if not claimed:
        _free_if_frozen()
    try:
        yield claimed
    finally:
        if claimed:
            with suppress(Error):  # a lost connection has released it already
                _call("pg_advisory_unlock", lock, key)


def _free_if_frozen() -> None:
    """For the next try. Nobody waits for a claim, so no pulse need be looking."""
    global _looked_at
    if time.monotonic() - _looked_at > 1:  # a run's workers miss claims all the time
        _looked_at = time.monotonic()
        with connection.wrap_database_errors:
            pulse.end_frozen(connection.connection)


def _call(function: str, lock: Lock, key: int) -> object:
    if connection.vendor != "postgresql":
        return None
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [int(lock), key % 2**31])
        return cursor.fetchone()[0]
