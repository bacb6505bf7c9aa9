"""A basis: all that pricing needs, and nothing more.

It holds no dates and names no customer, so most bills of a month share theirs with many others.
It is stored with the bill, which can therefore be recomputed for ever.
"""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from .entitlements import OptionShares
from .plans import Plan, Values
from .rates.bands import BandSum
from .rounding import FULL, Ratio, plain
from .sheets import PriceSheet, plan_of
from .sizes import Size


class Part(NamedTuple):
    """The days of a period that one revision, contract type, size and set of values price."""

    sheet: PriceSheet
    measure: int | None  # the transitional measure that applies
    contract_type: str
    size: Size | None
    options: tuple[str, ...]
    days: int  # 1 when the period is not split, whatever its length; 0 when there is no period
    season_days: tuple[tuple[str, int], ...] = ()
    band_sums: tuple[BandSum, ...] = ()
    calendar_days: int | None = None  # where a price is by the day
    ratio: Ratio | None = None  # where it is not its share of the period's
    values: Values = ()
    measured: tuple[tuple[str, tuple[int, ...]], ...] = ()  # by the key of an adjustment

    @property
    def plan(self) -> Plan:
        return plan_of(self.sheet, self.measure, self.contract_type, self.options, self.values)


class OneOff(NamedTuple):
    label: str
    amount: int
    is_taxable: bool


class Basis(NamedTuple):
    parts: tuple[Part, ...]
    ratio: Ratio
    quantity: Decimal | None  # None where the parts' band sums give it
    power_factor: Decimal | None = None
    levy_exemption: int = 0
    exempt_share: Ratio = FULL
    option_shares: OptionShares = ()
    keeps_sen: bool = False  # a split of the first release could lose one, and must still verify
    demand: Decimal | None = None
    exported: Decimal | None = None
    one_offs: tuple[OneOff, ...] = ()
    lacks_history: bool = False

    def to_json(self) -> dict[str, Any]:
        stored = _stated(self)
        stored["parts"] = list(map(_part_json, self.parts))
        if self.option_shares:
            stored["option_shares"] = [(code, *share) for code, share in self.option_shares]
        return stored

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], sheet: Callable[[str], PriceSheet]) -> "Basis":
        parts = tuple(_part_from(each, sheet) for each in stored["parts"])
        return cls(**_read({"quantity": None, **stored, "parts": parts}))


_DEFAULTS = {
    kind: [(name, kind._field_defaults.get(name, ())) for name in kind._fields]
    for kind in (Basis, Part)
}


def _stated(row: Any) -> dict[str, Any]:
    return {
        name: _plainly(value)
        for (name, default), value in zip(_DEFAULTS[type(row)], row, strict=True)
        if value is not default and value not in (None, default) and name != "parts"
    }


def _plainly(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plainly(each) for each in value]
    return f"{plain(value):f}" if isinstance(value, Decimal) else value


@lru_cache(maxsize=1024)
def _part_json(part: Part) -> dict[str, Any]:
    return _stated(part) | {"sheet": part.sheet.digest}


def _part_from(stored: Mapping[str, Any], sheet: Callable[[str], PriceSheet]) -> Part:
    absent = {"measure": None, "size": None, "options": ()}
    return Part(**_read({**absent, **stored, "sheet": sheet(stored["sheet"])}))


def _each(read: Callable[..., Any]) -> Callable[[Any], tuple[Any, ...]]:
    return lambda rows: tuple(read(*row) for row in rows)


_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("quantity", "power_factor", "demand", "exported"), Decimal),
    **dict.fromkeys(("ratio", "exempt_share"), Ratio._make),
    "size": lambda size: Size(Decimal(size[0]), size[1]),
    "options": tuple,
    "season_days": _each(lambda season, days: (season, days)),
    "band_sums": _each(BandSum),
    "values": _each(lambda code, figure: (code, Decimal(figure))),
    "measured": _each(lambda key, sums: (key, tuple(sums))),
    "option_shares": _each(lambda code, *share: (code, Ratio(*share))),
    "one_offs": _each(OneOff),
}


def _read(stored: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: _READERS[name](value) if value is not None and name in _READERS else value
        for name, value in stored.items()
    }
