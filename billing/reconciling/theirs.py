"""The table of another system's bills."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from imports.kinds import readings
from imports.kinds.base import CONTRACT
from tabular.columns import Column
from tabular.numbers import YEN, read_decimal, read_integer
from tabular.reading import Table
from tariffs.rating.charges import Category

from ..exports.headings import JAPANESE

_TOTAL = (
    *(
        "amount",
        "total amount",
        "合計",
        "合計額",
        "金額",
        "料金",
        "料金合計",
        "税込金額",
        "税込合計",
    ),
    *(
        f"{o}請求{w}"
        for o in ("", "ご", "御")
        for w in ("額", "金額", "合計", "合計額", "合計金額")
    ),
    *(f"{name}(税込)" for name in ("合計", "合計金額", "請求額", "請求金額", "ご請求金額")),
)
_CHARGES = {
    Category.BASIC: ("basic charge", "最低料金"),
    Category.ENERGY: ("energy charge", "電力量料金"),
    Category.ADJUSTMENTS: ("燃料費調整額", "燃料費等調整額", "原料費調整額", "燃調額"),
    Category.SUBSIDY: ("国の支援による値引き", "政府支援", "激変緩和", "補助金"),
    Category.DISCOUNTS: ("discount", "割引額"),
    Category.PER_BILL: (),
    Category.LEVY: ("賦課金", "再エネ発電賦課金", "再生可能エネルギー発電促進賦課金"),
    Category.ONE_OFFS: (),
    Category.BUY_BACK: ("売電額",),
}
CHARGES = tuple(_CHARGES)
_OF_READINGS = {column.name: column for column in readings.COLUMNS}

COLUMNS = (
    CONTRACT,
    Column("total", JAPANESE["total"], read_integer, _TOTAL, units=YEN),
    *(replace(_OF_READINGS[name], required=False) for name in ("from", "to", "quantity", "month")),
    *(
        Column(each.value, JAPANESE[each], read_decimal, aliases, required=False, units=YEN)
        for each, aliases in _CHARGES.items()
    ),
)


class TheirBill(NamedTuple):
    row: int
    contract: str
    total: int
    start_date: date | None
    end_date: date | None
    quantity: Decimal | None
    month: date | None
    charges: tuple[Decimal | None, ...]  # in the order of `CHARGES`

    @property
    def says(self) -> tuple[object, ...]:
        return self[1:]


def read_theirs(table: Table) -> Iterator[TheirBill]:
    return (TheirBill._make((row, *values[:6], values[6:])) for row, values in table)
