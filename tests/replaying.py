"""Builds a fixture's rows once a process, and afterwards repeats only the SQL that wrote them."""

from django.db import connection

_recordings = {}
_BOOKKEEPING = ("auth_", "django_", "axes_")


def build_once(key, build):
    """`build` must write nothing but rows, and depend on nothing but `key`."""
    if connection.vendor != "sqlite" or not connection.in_atomic_block or not _is_empty():
        build()  # PostgreSQL would hand out other keys the second time
    elif key in _recordings:
        with connection.cursor() as cursor:
            for sql, params, many in _recordings[key]:
                (cursor.executemany if many else cursor.execute)(sql, params)
                cursor.fetchall()
    else:
        _recordings[key] = _record(build)


def _is_empty():
    with connection.cursor() as cursor:
        cursor.execute("SELECT name, seq FROM sqlite_sequence WHERE seq > 0")
        used = {name for name, _ in cursor.fetchall() if not name.startswith(_BOOKKEEPING)}
    return used <= {"tariffs_area"}


def _record(build):
    statements = []

    def record(execute, sql, params, many, context):
        if not sql.startswith("SELECT"):
            statements.append((sql, params, many))
        return execute(sql, params, many, context)

    with connection.execute_wrapper(record):
        build()
    return statements
