"""Charges at a price that the terms state."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import Literal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..contract_types import ContractType
from ..holds import Cause, Held
from ..lines import Line, metered_line, monthly_line
from ..needs import SeriesMonth
from ..rounding import FULL
from ..values import Code, Commodity, Problem, SignedPrice
from .base import Adjustment, Conditions, Stage, UnitPrice, Use
from .monthly import announced


class PerUnit(Adjustment):
    title = gettext_noop("Charge per kWh or m³")
    standard_name = "従量調整額"

    kind: Literal["per_unit"]
    price: SignedPrice = Field(title=gettext_noop("price"))

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return UnitPrice(self.price)


class PerBill(Adjustment):
    title = gettext_noop("Charge or discount per bill")
    standard_name = "定額の加算・割引"
    stage = Stage.BILL

    kind: Literal["per_bill"]
    price: SignedPrice = Field(title=gettext_noop("price"))

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return UnitPrice(self.price)

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        step = message("{price} yen a bill", price=self.price)
        return [Line(self.kind, self.label, None, None, self.price, clause, (step,))]


class Capacity(Adjustment):
    title = gettext_noop("Capacity charge")
    standard_name = "容量拠出金相当額"
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["capacity"]
    per: Literal["kwh", "kw"] = Field(title=gettext_noop("charged per"))
    price: SignedPrice | None = Field(None, title=gettext_noop("price"))
    series: Code | None = Field(None, title=gettext_noop("series"))

    def need(self, month: date) -> SeriesMonth | None:
        return SeriesMonth(self.series, month) if self.series else None

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if (self.price is None) == (self.series is None):
            yield ("price",), message("Give either a price or a series.")

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        if self.price is not None:
            return UnitPrice(self.price)
        return announced(str(self.series), conditions)

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        if self.per == "kwh":
            return super().lines(price, use, clause)
        if use.size is None:
            reason = message("{name} needs the contract's size.", name=self.label)
            raise Held(Cause.CONTRACT, reason)
        line = metered_line(
            self.kind, self.label, use.size.kilowatts, price.per_unit, clause, price.working
        )
        if use.ratio != FULL:
            line = monthly_line(self.kind, self.label, line.amount, use.ratio, clause, line.working)
        return [line]
