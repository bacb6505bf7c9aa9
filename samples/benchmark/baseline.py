"""What merely storing as many rows costs: one connection's COPY."""

import json
import time
from collections.abc import Iterable
from datetime import timedelta

from django.db import connection, transaction

from .retailer import MONTH

_TABLE = """
    CREATE TABLE baseline (
        id bigint PRIMARY KEY,
        reading_id bigint NOT NULL REFERENCES customers_reading,
        month date NOT NULL,
        total bigint NOT NULL,
        tax bigint NOT NULL,
        lines jsonb NOT NULL
    );
    CREATE INDEX ON baseline (reading_id);
    CREATE INDEX ON baseline (month, id)
"""
_LINES = json.dumps([["energy", "120", "19.88", "2385.60"]] * 7)
_DAYS = """
    CREATE TABLE baseline (
        id bigint PRIMARY KEY,
        contract_id bigint NOT NULL REFERENCES customers_contract,
        date date NOT NULL,
        watt_hours bytea NOT NULL,
        UNIQUE (contract_id, date)
    )
"""


def seconds_to_copy(size: int) -> float:
    return _timed(_TABLE, ((key, key, MONTH, 10_697, 972, _LINES) for key in range(1, size + 1)))


def seconds_to_copy_days(count: int) -> float:
    days, values = [MONTH + timedelta(each) for each in range(31)], bytes(range(192))
    return _timed(_DAYS, ((key, key // 31 + 1, days[key % 31], values) for key in range(count)))


def _timed(table: str, rows: Iterable[tuple[object, ...]]) -> float:
    with connection.cursor() as cursor:
        cursor.execute(table)
        began = time.perf_counter()
        with transaction.atomic(), cursor.copy("COPY baseline FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        seconds = time.perf_counter() - began
        cursor.execute("DROP TABLE baseline")
    return seconds
