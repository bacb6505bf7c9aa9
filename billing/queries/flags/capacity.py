"""How much the supply of a calculation can carry, as far as its inputs tell."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tariffs.rating.capacity import HIGHEST_DEMAND, likely_daily_limit, stated_daily_limit
from tariffs.rating.sizes import Size
from tariffs.rating.values import Commodity

from ..figures import Figures
from ..sheets import from_parts_on, sizes_in

_UNLIMITED = Decimal("Infinity")


class Capacity(NamedTuple):
    daily_limit: Decimal
    likely_daily_limit: Decimal | None  # only where no size gives a real one
    unlikely_demand: Size | None  # it is no limit to its own bill, and may be a figure in watts


def capacity_of(figures: Figures) -> Capacity:
    return _capacity(from_parts_on(figures.inputs), figures.commodity)


@lru_cache(maxsize=4096)
def _capacity(inputs: str, commodity: str) -> Capacity:
    sized = sizes_in(inputs)
    limits = [stated_daily_limit(table, size) for table, size in sized]
    table, size = sized[-1]
    return Capacity(
        _UNLIMITED if None in limits else max(filter(None, limits)),
        None if limits[-1] else likely_daily_limit(table, commodity == Commodity.GAS),
        size if table.by_demand and size and size.amount > HIGHEST_DEMAND else None,
    )
