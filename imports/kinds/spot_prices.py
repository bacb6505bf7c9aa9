"""JEPX's spot summary, as JEPX writes it."""

from collections.abc import Collection
from decimal import Decimal
from itertools import compress

from django.utils.translation import gettext_lazy as _

from tabular.columns import Column
from tabular.messages import Refused, message
from tabular.numbers import KWH, YEN, read_decimal
from tabular.reading import Table
from tariffs.areas import ELECTRICITY_AREAS
from tariffs.models import SpotPrice
from tariffs.operations.spot_prices import import_spot_prices
from tariffs.rating.needs import SPOT_AREAS

from .base import SLOT, Kind, Outcome, Rows, Source, ignore, read_day

HIGHEST_YEN = 100_000
_UNITS = (*(f"{yen}/kWh" for yen in YEN), *YEN)
_VOLUMES = (
    *("売り入札量", "買い入札量", "約定総量"),
    *(f"{side}ブロック{what}総量" for side in ("売り", "買い") for what in ("入札", "約定")),
)


def _read_sen(value: object, units: Collection[str]) -> int:
    price = read_decimal(value, units)
    if abs(price) > HIGHEST_YEN or price != round(price, 2):
        raise Refused(
            message(
                "{value} is too long: a spot price has at most two decimals and {limit} yen.",
                value=price,
                limit=HIGHEST_YEN,
            )
        )
    return int(price.scaleb(2))


def _price_column(area: str) -> Column:
    if area == "system":
        return Column(area, "システムプライス", _read_sen, required=False, units=_UNITS)
    name = ELECTRICITY_AREAS[area].removesuffix("電力エリア")
    return Column(area, f"エリアプライス{name}", _read_sen, (name,), required=False, units=_UNITS)


COLUMNS = (
    Column("date", "受渡日", read_day, ("年月日", "日付", "受渡年月日")),
    SLOT,
    *map(_price_column, SPOT_AREAS),
    *(Column(name, name, ignore, required=False, units=KWH) for name in _VOLUMES),
)


def _load(table: Table, rows: Rows, source: Source) -> Outcome:
    given = [area in table.found for area in SPOT_AREAS]
    if not any(given):
        raise Refused(message("The file has no column of system or area prices."))
    prices = ((n, row[0], row[1], tuple(compress(row[2:], given))) for n, row in rows)
    return Outcome(
        import_spot_prices(prices, list(compress(SPOT_AREAS, given)), table, source.origin)
    )


SPOT_PRICES = Kind(
    "spot-prices",
    _("spot prices"),
    (SpotPrice,),
    (COLUMNS,),
    _load,
    notations={_read_sen: lambda sen: Decimal(sen).scaleb(-2)},
)
