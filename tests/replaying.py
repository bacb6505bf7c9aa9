"""Builds a fixture's rows once a process, and afterwards repeats only the SQL that wrote them."""

from functools import wraps

from django.db import connection
from django.utils import timezone

_recordings = {}
_BOOKKEEPING = ("auth_", "django_", "axes_")


def build_once(key, build):
    """`build` must write only rows, and depend only on `key`, the day and stored rows.

    Those are known by how far each table's keys have got: rows that were only changed do not show.
    """
    if connection.vendor != "sqlite" or not connection.in_atomic_block:
        build()  # PostgreSQL would hand out other keys the second time
    elif (key := (key, _keys_used(), timezone.localdate())) in _recordings:
        with connection.cursor() as cursor:
            for sql, params, many in _recordings[key]:
                (cursor.executemany if many else cursor.execute)(sql, params)
                cursor.fetchall()
    else:
        _recordings[key] = _record(build)


def replayed(fixture):
    """For a fixture that only writes rows, and gives back its `office` if it has one."""

    @wraps(fixture)
    def built(**fixtures):
        build_once(fixture, lambda: fixture(**fixtures))
        return fixtures.get("office")

    return built


def _keys_used():
    with connection.cursor() as cursor:
        cursor.execute("SELECT name, seq FROM sqlite_sequence WHERE seq > 0")
        return frozenset(row for row in cursor.fetchall() if not row[0].startswith(_BOOKKEEPING))


def _record(build):
    statements = []

    def record(execute, sql, params, many, context):
        if not sql.startswith(("SELECT", "(SELECT")):
            statements.append((sql, params, many))
        return execute(sql, params, many, context)

    with connection.execute_wrapper(record):
        build()
    return statements
