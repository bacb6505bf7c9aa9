"""Adjustments whose price is announced month by month."""

from datetime import date
from typing import Literal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..lines import Line, metered_line
from ..months import month_text
from ..needs import SeriesMonth
from ..rounding import FULL, SEN, YEN, cut, round_half_up
from ..values import Code, Commodity
from .base import Adjustment, Conditions, Stage, UnitPrice, Use


def announced(series: str, conditions: Conditions) -> UnitPrice:
    figures = conditions.figures(SeriesMonth(series, conditions.month))
    price, block = figures["price"], figures.get("block_price")
    working, block_working = (
        (
            message(
                "Monthly price “{series}” for {month}: {price} yen",
                series=series,
                month=month_text(conditions.month),
                price=each,
            ),
        )
        for each in (price, block)
    )
    return UnitPrice(price, block, None, working, () if block is None else block_working)


class Announced(Adjustment):
    series: Code = Field(title=gettext_noop("series"))

    def need(self, month: date) -> SeriesMonth:
        return SeriesMonth(self.series, month)

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return announced(self.series, conditions)


class Published(Announced):
    title = gettext_noop("Published unit price")
    standard_name = "燃料費等調整"

    kind: Literal["published"]

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        return self.lines_with_block(price, use, clause)


class Subsidy(Announced):
    title = gettext_noop("State subsidy")
    standard_name = "国の支援による値引き"

    kind: Literal["subsidy"]

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        stated = super().unit_price(conditions)
        if conditions.tax.included:
            return UnitPrice(stated.per_unit, working=stated.working)
        factor = 1 + conditions.tax.rate
        net = round_half_up(stated.per_unit / factor, SEN)
        step = message(
            "Without tax: ÷ {factor}, rounded to the sen = {net} yen", factor=factor, net=net
        )
        return UnitPrice(net, working=(*stated.working, step))

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        if not price.per_unit:
            return []
        quantity, off = use.at_least_block, -price.per_unit
        return [metered_line(self.kind, self.label, quantity, off, clause, price.working)]


class Levy(Announced):
    title = gettext_noop("Renewable energy levy")
    standard_name = "再生可能エネルギー発電促進賦課金"
    stage = Stage.LEVY
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["levy"]
    series: Code = Field("levy", title=gettext_noop("series"))

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        quantity = use.at_least_block
        levy = cut(quantity * price.per_unit, YEN)
        step = message(
            "{price} yen × {quantity}, cut to the yen = {amount} yen",
            price=price.per_unit,
            quantity=quantity,
            amount=levy,
        )
        working = (*price.working, step)
        lines = [Line(self.kind, self.label, quantity, price.per_unit, levy, clause, working)]
        if use.levy_exemption:
            off = cut(use.exempt_share.of(levy * use.levy_exemption) / 100, YEN)
            step = message(
                "{levy} yen × {percent}%{share}, cut to the yen = {off} yen",
                levy=levy,
                percent=use.levy_exemption,
                share="" if use.exempt_share == FULL else f" × {use.exempt_share}",
                off=off,
            )
            lines.append(Line("levy_exemption", "賦課金の減免", None, None, -off, clause, (step,)))
        return lines
