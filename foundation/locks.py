"""Named locks, on PostgreSQL's advisory locks.

On SQLite they do nothing: every transaction there begins IMMEDIATE, so writers already take turns.
To avoid deadlock, take them in the order in which `Lock` lists them.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from django.db import Error, connection


class Lock(IntEnum):
    CHUNK = 1  # one worker a chunk
    DRAFTS = 2  # draft revisions and their workflow
    INPUTS = 3  # all that bills depend on: held alone to change it, shared to price from it
    MONTH = 4  # what a month was last priced with
    BUCKET = 5  # the bills and exceptions of a range of contracts
    FEED = 6  # the feed's next sequence number
    UPLOAD = 7  # one worker an uploaded file; claimed, never waited for


def hold(lock: Lock, key: int = 0, *, shared: bool = False) -> None:
    """Wait for the lock, and keep it until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock needs a transaction.")
    _call("pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock", lock, key)


@contextmanager
def claim(lock: Lock, key: int) -> Iterator[bool]:
    """Take the lock if it is free. It outlasts transactions, and a dead process loses it."""
    claimed = _call("pg_try_advisory_lock", lock, key) is not False
    try:
        yield claimed
    finally:
        if claimed:
            with suppress(Error):  # a lost connection has released it already
                _call("pg_advisory_unlock", lock, key)


def _call(function: str, lock: Lock, key: int) -> object:
    if connection.vendor != "postgresql":
        return None
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [int(lock), key % 2**31])
        return cursor.fetchone()[0]
