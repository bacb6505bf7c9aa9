"""`field__among=values`: like `in` for thousands of ints or strs, but sent as one parameter."""

from itertools import filterfalse
from typing import Any

import orjson
from django.db import models

_FEWEST_AS_A_RANGE = 100


@models.ForeignObject.register_lookup
@models.Field.register_lookup
class Among(models.Lookup):
    lookup_name = "among"
    prepare_rhs = False

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, params = self.process_lhs(compiler, connection)
        values = set(self.rhs)
        values.discard(None)  # which equals nothing
        ordered = sorted(values)
        if not (span := _span(ordered)):
            return f"{column} = ANY(%s)", [*params, _array_literal(ordered)]
        # One walk along the index, in place of a descent for each value.
        gaps = [*filterfalse(values.__contains__, span)] if len(values) < len(span) else []
        return (
            f"({column} BETWEEN %s AND %s AND {column} <> ALL(%s))",
            [*params, span[0], span[-1], *params, _array_literal(gaps)],
        )

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, params = self.process_lhs(compiler, connection)
        values = orjson.dumps(list(self.rhs)).decode()
        return f"{column} IN (SELECT value FROM json_each(%s))", [*params, values]


def _span(ordered: list[Any]) -> range | None:
    """From the least to the greatest, if they are ints that nearly fill it."""
    if len(ordered) < _FEWEST_AS_A_RANGE or not isinstance(first := ordered[0], int):
        return None
    last = ordered[-1]
    return range(first, last + 1) if last - first < len(ordered) * 5 // 4 else None


def _array_literal(values: list[Any]) -> str | list[Any]:
    """psycopg would adapt the values one by one, which takes longer than the query."""
    text = orjson.dumps(values).decode()
    return values if "\\" in text else f"{{{text[1:-1]}}}"  # only the escapes differ from JSON
