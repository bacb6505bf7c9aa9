"""Charges at a price that the terms state, or that is announced by the month."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..charges import Category, Conditions, Context, Input, Stage, Taxed, UnitPrice, Use
from ..contract_types import ContractType
from ..holds import Cause, Held
from ..lines import Line, rounded
from ..needs import SeriesMonth
from ..rounding import YEN, ZERO
from ..values import Code, Commodity, Labels, Problem, SignedPrice, is_below
from .base import Adjustment, ByQuantity, Series, SeriesName, series_label
from .monthly import announced


class PerUnit(ByQuantity):
    title = gettext_noop("Charge per kWh or m³")
    standard_name = "従量調整額"
    place = 50

    kind: Literal["per_unit"]
    price: SignedPrice = Field(title=gettext_noop("price"))

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return UnitPrice(self.price)


class PerBill(Adjustment):
    title = gettext_noop("Charge or discount per bill")
    standard_name = "定額の加算・割引"
    place = 100
    stage = Stage.BILL
    category = Category.PER_BILL

    kind: Literal["per_bill"]
    price: SignedPrice = Field(title=gettext_noop("price"))

    def hints(self, contract_types: Collection[ContractType]) -> Iterator[Message]:
        if not self.option and not any(e.basic or e.block or e.tables for e in contract_types):
            yield message(
                "{name} is never prorated. If it is a basic charge, enter it as one, per contract.",
                name=self.label,
            )

    def lines(self, use: Use, context: Context) -> list[Line]:
        step = message("{price} yen a bill", price=self.price)
        return [Line(self.kind, self.label, None, None, self.price, context.clause, (step,))]


class StatedOrAnnounced(ByQuantity):
    price: SignedPrice | None = Field(None, title=gettext_noop("price"))
    series: Series = None
    series_name: SeriesName = ""

    def need(self, month: date) -> SeriesMonth | None:
        return self._in_month(month) if self.series else None

    def _in_month(self, month: date) -> SeriesMonth:
        code = str(self.series)
        return SeriesMonth(code, month, series_label(code, self.series_name, self.label))

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if (self.price is None) == (self.series is None):
            yield ("price",), message("Give either a price or a series.")

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        if self.price is not None:
            return UnitPrice(self.price)
        return announced(self._in_month(conditions.month), conditions)


class Capacity(StatedOrAnnounced):
    title = gettext_noop("Capacity charge")
    standard_name = "容量拠出金相当額"
    place = 60
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["capacity"]
    per: Annotated[
        Literal["kwh", "kw"], Labels(kwh=gettext_noop("kWh used"), kw=gettext_noop("contract kW"))
    ] = Field(title=gettext_noop("charged per"))

    @property
    def ignores(self) -> tuple[str, ...]:
        return ("size",) if self.per == "kwh" else ("quantity", "whole")

    def lines(self, use: Use, context: Context) -> list[Line]:
        if self.per == "kwh":
            return super().lines(use, context)
        if use.size is None:
            reason = message("{name} needs the contract's size.", name=self.label)
            raise Held(Cause.CONTRACT, reason)
        return [self.monthly_line_for(use.size.kilowatts, use, context)]


class PerValue(StatedOrAnnounced):
    title = gettext_noop("Monthly charge for a contracted quantity")
    standard_name = "契約数量料金"
    place = 5

    kind: Literal["per_value"]
    value: Code = Field(
        title=gettext_noop("counted by the contract's value"),
        description=gettext_noop("The code of a value that the revision's settings declare."),
    )

    @property
    def value_code(self) -> str:
        return self.value

    def lines(self, use: Use, context: Context) -> list[Line]:
        count = context.conditions.values[self.value]
        return [self.monthly_line_for(count, use, context)] if count else []


class BuyBack(StatedOrAnnounced):
    """A purchase from the customer, and so no part of the sale or of its tax."""

    title = gettext_noop("Buy-back of exported kWh")
    standard_name = "余剰電力買取額"
    place = 120
    stage = Stage.BILL
    category = Category.BUY_BACK
    taxed = Taxed.OUTSIDE

    kind: Literal["buy_back"]

    @property
    def inputs(self) -> Input:
        return Input.EXPORTED

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        yield from super().problems(contract_types)
        if is_below(self.price, ZERO):
            yield ("price",), message("Write what is paid to the customer, with no minus sign.")

    def lines(self, use: Use, context: Context) -> list[Line]:
        assert use.exported is not None
        if context.price.per_unit < 0:
            raise Held(
                Cause.VALUE, message("Write what is paid to the customer, with no minus sign.")
            )
        line = self.line_for(use.exported, context)
        paid, step = rounded(line.amount, "cut", YEN)
        price = -context.price.per_unit
        return [line._replace(unit_price=price, amount=-paid, working=(*line.working, step))]
