"""What merely storing as many rows costs: one connection's COPY."""

import json
import time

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


def seconds_to_copy(size: int) -> float:
    with connection.cursor() as cursor:
        cursor.execute(_TABLE)
        began = time.perf_counter()
        with transaction.atomic(), cursor.copy("COPY baseline FROM STDIN") as copy:
            for key in range(1, size + 1):
                copy.write_row((key, key, MONTH, 10_697, 972, _LINES))
        seconds = time.perf_counter() - began
        cursor.execute("DROP TABLE baseline")
    return seconds
