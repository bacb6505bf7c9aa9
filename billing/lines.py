"""A bill's lines as they are stored: a JSON list of lists, with decimals as strings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import orjson

from tariffs.rating.charges import CATEGORIES, Category
from tariffs.rating.lines import Line
from tariffs.rating.rounding import ZERO, with_sen

NO_LINES = "[]"
_NOTHING = dict.fromkeys(Category, ZERO)


class StoredLine(NamedTuple):
    kind: str
    label: str
    quantity: str | None
    unit_price: str | None
    amount: str
    clause: str

    @property
    def name(self) -> str:
        """Its label, without the part of a split period that it is for."""
        return self.label.partition("［期間")[0]

    @property
    def is_outside_tax(self) -> bool:
        return self.kind == "one_off_exempt" or CATEGORIES[self.kind] == Category.BUY_BACK

    @property
    def figures(self) -> tuple[str | None, ...]:
        """What the customer pays for. A new label or clause number is no correction."""
        own_label = self.label if self.kind.startswith("one_off") else None  # staff wrote that one
        return self.kind, own_label, self.quantity, self.unit_price, self.amount


class LineChange(NamedTuple):
    label: str
    before: StoredLine | None
    after: StoredLine | None
    difference: Decimal


def encode(lines: Iterable[Line]) -> str:
    rows = [
        (
            kind,
            label,
            None if quantity is None else f"{quantity.normalize():f}",
            None if unit_price is None else _price_text(unit_price),
            f"{with_sen(amount):f}",
            clause,
        )
        for kind, label, quantity, unit_price, amount, clause, *_ in lines
    ]
    return orjson.dumps(rows).decode()


@lru_cache(maxsize=1024)
def _price_text(unit_price: Decimal) -> str:
    return f"{with_sen(unit_price):f}"


def decode(text: str) -> list[StoredLine]:
    return list(map(StoredLine._make, orjson.loads(text)))


def by_category(lines: Iterable[StoredLine]) -> dict[Category, Decimal]:
    sums = _NOTHING.copy()
    for line in lines:
        sums[CATEGORIES[line.kind]] += Decimal(line.amount)
    return sums


def charge_the_same(one: str, other: str) -> bool:
    return one == other or _figures(one) == _figures(other)


def _figures(text: str) -> list[tuple[str | None, ...]]:
    return [line.figures for line in decode(text)]


def changes_between(before: str, after: str) -> Iterator[LineChange]:
    """Lines pair up by label; one whose label changed pairs with the next of its kind."""
    old, new = decode(before), decode(after)
    unmatched: dict[str, list[StoredLine]] = defaultdict(list)
    labels = {line.label for line in new}
    for line in old:
        unmatched[line.label if line.label in labels else line.kind].append(line)
    for line in new:
        earlier = unmatched[line.label] or unmatched[line.kind]
        yield _change(line.label, earlier.pop(0) if earlier else None, line)
    for left in unmatched.values():
        yield from (_change(line.label, line, None) for line in left)


def _change(label: str, before: StoredLine | None, after: StoredLine | None) -> LineChange:
    old, new = (Decimal(line.amount) if line else ZERO for line in (before, after))
    return LineChange(label, before, after, new - old)
