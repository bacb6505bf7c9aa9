"""Many rows at once, without building a model instance for each."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from typing import Any, TypeVar

import orjson
from django.core.exceptions import EmptyResultSet
from django.db import connection, models, transaction
from django.db.models import F

T = TypeVar("T")


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def insert_rows(
    model: type[models.Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """COPY on PostgreSQL. It applies no defaults, converts no types and leaves no history."""
    quote = connection.ops.quote_name
    by_name = {name: f for f in model._meta.concrete_fields for name in (f.name, f.attname)}
    chosen = [by_name[name] for name in fields]
    names = ", ".join(quote(str(field.column)) for field in chosen)
    target = f"{quote(model._meta.db_table)} ({names})"
    rows = list(rows)  # a generator that ran a query in mid-COPY would wait for ever
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN (FORMAT BINARY)") as copy:
                copy.set_types([str(f.db_type(connection)).partition("(")[0] for f in chosen])
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            values = [[_for_sqlite(value) for value in row] for row in rows]
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", values)


def insert_selected(model: type[models.Model], rows: models.QuerySet[Any], **columns: Any) -> int:
    """Insert a row for each of `rows`, inside the database, from fields or expressions."""
    named = {
        f"into_{name}": F(each) if isinstance(each, str) else each for name, each in columns.items()
    }
    selected = rows.order_by().values(**named)
    try:
        query, params = selected.query.sql_with_params()
    except EmptyResultSet:
        return 0
    quote = connection.ops.quote_name
    by_name = {field.name: str(field.column) for field in model._meta.concrete_fields}
    names = ", ".join(quote(by_name[name]) for name in columns)
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {quote(model._meta.db_table)} ({names}) {query}", params)
        return int(cursor.rowcount)


def reserve_keys(model: type[models.Model], count: int) -> Sequence[int]:
    """Keys for rows that this transaction is about to insert, since COPY gives none back."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(
                "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table]
            )
            (used,) = cursor.fetchone()
            return range(used + 1, used + 1 + count)
        cursor.execute(
            "SELECT nextval(sequence) FROM CAST(pg_get_serial_sequence(%s, 'id') AS regclass) "
            "AS sequence, generate_series(1, %s)",
            [table, count],
        )
        return [key for (key,) in cursor.fetchall()]


def update_rows(
    model: type[models.Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Each row is the fields' values and then its key. Like `insert_rows`, it leaves no history."""
    quote = connection.ops.quote_name
    by_name = {field.name: str(field.column) for field in model._meta.concrete_fields}
    columns = [*(by_name[name] for name in fields), str(model._meta.pk.column)]
    target, (*changed, key) = quote(model._meta.db_table), map(quote, columns)
    if not (latest := {row[-1]: row for row in rows}.values()):
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            settings = ", ".join(f"{each} = given.{each}" for each in changed)
            given = [dict(zip(columns, row, strict=True)) for row in latest]
            cursor.execute(
                f"UPDATE {target} SET {settings} FROM json_populate_recordset(NULL::{target}, %s) "
                f"AS given WHERE {target}.{key} = given.{key}",
                [orjson.dumps(given, default=_for_json).decode()],
            )
        else:
            settings = ", ".join(f"{each} = %s" for each in changed)
            values = [[_for_sqlite(value) for value in row] for row in latest]
            cursor.executemany(f"UPDATE {target} SET {settings} WHERE {key} = %s", values)


def delete_rows(rows: models.QuerySet[Any]) -> None:
    """In one statement. `QuerySet.delete` would first load each row, to send signals about it."""
    rows._raw_delete(rows.db)


def newest_key(model: type[models.Model]) -> int:
    return model._base_manager.aggregate(newest=models.Max("pk"))["newest"] or 0


_FOR_BATCHES = {
    "enable_seqscan": "off",
    "enable_material": "off",  # or rows thought to be few are compared with every row of a join
    "jit": "off",  # a scan that cannot be avoided is now costed so high that it would be compiled
    "max_parallel_workers_per_gather": "0",  # starting one takes longer than a batch's query
    # A batch's keys are neighbours, so it has just read nearly every page that it asks for.
    "random_page_cost": "0.1",
    "seq_page_cost": "0.1",
}


@contextmanager
def through_indexes() -> Iterator[None]:
    """For batches of look-ups by key, which must not cost more as the tables grow.

    Left alone, PostgreSQL reads a whole table for each batch: to join it, or because its statistics
    know nothing of the rows that this transaction has added.
    """
    if connection.vendor != "postgresql":
        yield
        return
    with nullcontext() if connection.in_atomic_block else transaction.atomic():
        _set_planner(_FOR_BATCHES)
        yield
        _set_planner(dict.fromkeys(_FOR_BATCHES, "DEFAULT"))  # after a failure, a rollback does it


def _set_planner(values: dict[str, str]) -> None:
    with connection.cursor() as cursor:
        cursor.execute("; ".join(f"SET LOCAL {name} TO {values[name]}" for name in values))


def refresh_statistics(*changed: type[models.Model]) -> None:
    """Tell PostgreSQL's planner of many new rows now, rather than at its next autovacuum."""
    if connection.vendor == "postgresql":
        tables = ", ".join(connection.ops.quote_name(model._meta.db_table) for model in changed)
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {tables}")


def _for_sqlite(value: Any) -> Any:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, datetime):
        return connection.ops.adapt_datetimefield_value(value)
    if isinstance(value, list):
        return json.dumps(value)
    return value.isoformat() if isinstance(value, date) else value


def _for_json(value: Decimal | bytes) -> str:
    return f"\\x{value.hex()}" if isinstance(value, bytes) else f"{value:f}"
