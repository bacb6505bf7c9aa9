"""`field__among=values`: like `in` for thousands of ints or strs, but sent as one parameter."""

from collections.abc import Collection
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
        values = list(self.rhs)
        if not (span := _span(values)):
            return f"{column} = ANY(%s)", [*params, _array_literal(values)]
        # One walk along the index, in place of a descent for each value.
        gaps = list(set(span).difference(values))
        return (
            f"({column} BETWEEN %s AND %s AND {column} <> ALL(%s))",
            [*params, span[0], span[-1], *params, _array_literal(gaps)],
        )

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, params = self.process_lhs(compiler, connection)
        values = orjson.dumps(list(self.rhs)).decode()
        return f"{column} IN (SELECT value FROM json_each(%s))", [*params, values]


def _span(values: Collection[Any]) -> range | None:
    """From the least to the greatest, if they are ints that nearly fill it."""
    if len(values) < _FEWEST_AS_A_RANGE or set(map(type, values)) != {int}:
        return None
    first, last = min(values), max(values)
    return range(first, last + 1) if last - first < len(values) * 5 // 4 else None


def _array_literal(values: list[Any]) -> str | list[Any]:
    """psycopg would adapt the values one by one, which takes longer than the query."""
    text = orjson.dumps(values).decode()
    return values if "\\" in text else f"{{{text[1:-1]}}}"  # only the escapes differ from JSON
