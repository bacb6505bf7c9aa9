from collections.abc import Iterable
from typing import Any

from foundation.bulk import insert_rows, newest_key
from foundation.fields import with_search_fields
from foundation.reach import is_limited, within_reach
from tabular.intake import Seen

from .recording import change_rows


class Register:
    """Customers or contracts: known by one code, and given alike by every row that names it."""

    def __init__(self, model: Any, code: str, *fields: str) -> None:
        self.model, self._code, self.fields = model, code, fields
        self.seen = Seen(newest_key(model))
        self.keys: dict[str, int] = {}
        self.values: dict[str, tuple[Any, ...]] = {}
        self.changed: dict[int, dict[str, Any]] = {}
        self.beyond_reach: set[str] = set()

    def load(self, codes: Iterable[str]) -> None:
        stored = self._among(codes)
        rows = stored.values_list(self._code, "pk", *self.fields)
        self.keys = {row[0]: row[1] for row in rows}
        self.values = {row[0]: row[2:] for row in rows}
        self.changed = {}
        if is_limited():
            earlier = {code for code, pk in self.keys.items() if not self.seen.is_new(pk)}
            own = within_reach(stored).values_list(self._code, flat=True)
            self.beyond_reach = earlier.difference(own)

    def take(self, code: str, values: tuple[Any, ...]) -> int | None:
        """Accept the values, or give the place of the first that an earlier row contradicts."""
        pk, known = self.keys.get(code), self.values.setdefault(code, values)
        if known != values:
            if pk is None or self.seen.named(pk):
                return next(at for at, value in enumerate(values) if value != known[at])
            self.values[code] = values
            self.changed[pk] = self._columns(code)
        if pk:
            self.seen.mark(pk)
        return None

    def save(self, reason: str) -> None:
        change_rows(self.model, self.changed, reason)
        if new := {code: self._columns(code) for code in self.values if code not in self.keys}:
            fields = [self._code, *next(iter(new.values()))]
            insert_rows(self.model, fields, ((code, *row.values()) for code, row in new.items()))
            self.keys |= self._among(new).values_list(self._code, "pk")

    def _columns(self, code: str) -> dict[str, Any]:
        values = dict(zip(self.fields, self.values[code], strict=True))
        return with_search_fields(self.model, values)

    def _among(self, codes: Iterable[str]) -> Any:
        return self.model.objects.filter(**{f"{self._code}__among": codes}).order_by()
