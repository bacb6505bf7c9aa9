"""Fuel prices, monthly prices and trade statistics."""

from contextlib import suppress
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from tabular.columns import Column
from tabular.dates import read_month
from tabular.messages import Refused, message
from tabular.numbers import YEN, read_decimal
from tabular.reading import Table, Values
from tabular.texts import read_code, read_name
from tariffs.models import FuelPrice, MonthlyPrice, TradeStatistic
from tariffs.operations.prices import PriceImport, span_fault
from tariffs.queries.series import KnownSeries
from tariffs.rating.months import last_day, month_of, month_text, months_from

from .base import Kind, Outcome, Rows, Source, one_of, read_day

LONGEST_SERIES_ROW = 240  # months

_FUELS = {
    "crude": ("原油", "crude oil", "原油及び粗油", "原粗油"),
    "lng": ("LNG", "液化天然ガス"),
    "coal": ("石炭", "一般炭", "海外炭"),
    "lpg": ("LPG", "液化石油ガス"),
    "propane": ("プロパン", "液化プロパン"),
    "butane": ("ブタン", "液化ブタン"),
}
_KILOLITRES, _TONNES = ("kl", "キロリットル"), ("t", "トン", "MT")
_PER_USE = tuple(f"{yen}/{unit}" for yen in YEN for unit in ("kWh", "m3", "kW"))


def _read_last_month(value: object) -> date:
    """A span of months may be written to its last day."""
    with suppress(Refused):
        if (day := read_day(value)) == last_day(day):
            return month_of(day)
    return read_month(value)


def _fuel_column(fuel: str) -> Column:
    names = _FUELS[fuel]
    per = _KILOLITRES if fuel == "crude" else _TONNES
    aliases = [f"{before}{name}{after}" for name in names for before, after in _PRICE_WORDS]
    units = (*(f"{yen}/{unit}" for yen in YEN for unit in per), *YEN)
    return Column(fuel, names[0], read_decimal, aliases, required=False, units=units)


_PRICE_WORDS = (("", ""), ("", "価格"), ("平均", "価格"), ("", "平均価格"))
_SPAN = (
    Column("from", "開始月", read_month, ("first month", "start", "開始", "開始年月", "開始日")),
    Column("to", "終了月", _read_last_month, ("last month", "end", "終了", "終了年月", "終了日")),
)
_SOURCE = Column("source", "出典", read_name, ("出所",), required=False)

FUEL_COLUMNS = (
    Column(
        "commodity",
        "種別",
        one_of({"electricity": ("電気", "電力"), "gas": ("ガス", "都市ガス")}),
        ("区分", "商材", "商品", "品目", "電気・ガス"),
    ),
    *_SPAN,
    *map(_fuel_column, _FUELS),
    _SOURCE,
)
MONTHLY_COLUMNS = (
    Column("series", "単価区分", read_code, ("系列", "系列コード", "シリーズ")),
    *_SPAN,
    Column("price", "単価", read_decimal, ("unit price", "価格"), units=(*_PER_USE, *YEN)),
    Column(
        "block_price",
        "最低料金分",
        read_decimal,
        ("最低料金分単価", "最低料金単価"),
        required=False,
        units=(*YEN, "円/契約", "円/月"),
    ),
    _SOURCE,
)
TRADE_COLUMNS = (
    Column("month", "年月", read_month, ("月", "対象月")),
    Column("fuel", "燃料", one_of(_FUELS), ("品目", "品名", "燃料種別")),
    Column(
        "quantity",
        "数量",
        read_decimal,
        ("輸入量", "輸入数量"),
        units=(*_KILOLITRES, *_TONNES, "kl/t", "kl・t", "kl,t"),
    ),
    Column(
        "value",
        "価額",
        read_decimal,
        ("金額", "輸入額", "輸入金額"),
        units=("千円", "thousand yen", "1000円", "1,000円", "1000 yen"),
    ),
)


def _given(table: Table, values: Values) -> dict[str, Any]:
    """By name, without the columns that the file lacks."""
    named = zip((column.name for column in table.layout), values, strict=True)
    return {
        name: (value or "") if name == "source" else value
        for name, value in named
        if name in table.found
    }


def _load_fuel_prices(table: Table, rows: Rows, source: Source) -> Outcome:
    work = PriceImport(FuelPrice, table, source.origin)
    for number, values in rows:
        given = _given(table, values)
        window = {"first_month": given.pop("from"), "last_month": given.pop("to")}
        work.take(number, [given | window])
    return Outcome(*work.finish())


def _load_monthly_prices(table: Table, rows: Rows, source: Source) -> Outcome:
    work, series = PriceImport(MonthlyPrice, table, source.origin), KnownSeries()
    for number, values in rows:
        given, written = _given(table, values), values[0]
        try:
            given["series"] = code = series.code_of(written)
        except Refused as refusal:
            table.reject(number, "series", written, refusal.causes[0])
            continue
        if written not in (code, name := series.name_of(code)):
            table.note(message("“{value}” is read as the series {code}.", value=written, code=name))
        first, last = given.pop("from"), given.pop("to")
        if fault := span_fault(first, last, LONGEST_SERIES_ROW):
            work.reject(number, fault)
        else:
            work.take(number, [given | {"month": month} for month in months_from(first, last)])
    return Outcome(*work.finish())


def _load_trade_statistics(table: Table, rows: Rows, source: Source) -> Outcome:
    work = PriceImport(TradeStatistic, table, source.origin)
    for number, values in rows:
        work.take(number, [_given(table, values)])
    return Outcome(*work.finish())


_MONTHS: dict[Any, Any] = dict.fromkeys((read_month, _read_last_month), month_text)

FUEL_PRICES = Kind(
    "fuel-prices",
    _("fuel prices"),
    (FuelPrice,),
    (FUEL_COLUMNS,),
    _load_fuel_prices,
    notations=_MONTHS,
)
MONTHLY_PRICES = Kind(
    "monthly-prices",
    _("monthly prices"),
    (MonthlyPrice,),
    (MONTHLY_COLUMNS,),
    _load_monthly_prices,
    notations=_MONTHS,
)
TRADE_STATISTICS = Kind(
    "trade-statistics",
    _("trade statistics"),
    (TradeStatistic,),
    (TRADE_COLUMNS,),
    _load_trade_statistics,
    notations=_MONTHS,
)
