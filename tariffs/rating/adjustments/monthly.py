"""Adjustments whose price is announced month by month."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..charges import Category, Conditions, Context, Stage, Taxed, UnitPrice, Use
from ..lines import Line, rounded
from ..months import month_text
from ..needs import SeriesMonth
from ..rounding import FULL, SEN, YEN, cut
from ..values import Code, Commodity
from .base import ByUseOrValue, SeriesName, series_label

_SERIES_HELP = gettext_noop(
    "A code of your choice, such as subsidy_low, under which its monthly prices are entered."
)


def announced(need: SeriesMonth, conditions: Conditions) -> UnitPrice:
    figures = conditions.figures(need)
    price, block = figures["price"], figures.get("block_price")
    working, block_working = (
        (
            message(
                "Monthly price “{series}” for {month}: {price} yen",
                series=need.name,
                month=month_text(conditions.month),
                price=each,
            ),
        )
        for each in (price, block)
    )
    return UnitPrice(price, block, None, working, () if block is None else block_working)


class Announced(ByUseOrValue):
    series: Code = Field(title=gettext_noop("series"), description=_SERIES_HELP)
    series_name: SeriesName = ""

    def need(self, month: date) -> SeriesMonth:
        return SeriesMonth(
            self.series, month, series_label(self.series, self.series_name, self.label)
        )

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return announced(self.need(conditions.month), conditions)


class Published(Announced):
    title = gettext_noop("Published unit price")
    standard_name = "燃料費等調整"
    place = 30

    kind: Literal["published"]


class Subsidy(Announced):
    title = gettext_noop("State subsidy")
    standard_name = "国の支援による値引き"
    place = 70
    category = Category.SUBSIDY

    kind: Literal["subsidy"]

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        stated = super().unit_price(conditions)
        if conditions.tax.included:
            return UnitPrice(stated.per_unit, working=stated.working)
        factor = 1 + conditions.tax.rate
        exact = cut(stated.per_unit / factor, Decimal("1E-9"))
        net, result = rounded(exact, conditions.rounding.subsidy, SEN)
        step = message("Without tax: ÷ {factor} = {result}", factor=factor, result=result)
        return UnitPrice(net, working=(*stated.working, step))

    def lines(self, use: Use, context: Context) -> list[Line]:
        if not context.price.per_unit:
            return []
        off = UnitPrice(-context.price.per_unit, *context.price[1:])
        return super().lines(use, Context(off, *context[1:]))

    def lines_by_use(self, use: Use, context: Context) -> list[Line]:
        return [self.line_for(use.at_least_block, context)]


class Levy(Announced):
    title = gettext_noop("Renewable energy levy")
    standard_name = "再生可能エネルギー発電促進賦課金"
    place = 110
    stage = Stage.BILL
    category = Category.LEVY
    taxed = Taxed.INCLUDED
    line_kinds = ("levy_exemption",)
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["levy"]
    series: Code = Field("levy", title=gettext_noop("series"), description=_SERIES_HELP)

    def lines_by_use(self, use: Use, context: Context) -> list[Line]:
        return [self.line_for(use.at_least_block, context)]

    def lines(self, use: Use, context: Context) -> list[Line]:
        if not (exact := super().lines(use, context)):
            return []
        levy, step = rounded(exact[0].amount, "cut", YEN)
        lines = [exact[0].changed_to(levy, step)]
        if use.levy_exemption:
            off = cut(use.exempt_share.of(levy * use.levy_exemption) / 100, YEN)
            step = message(
                "{levy} yen × {percent}%{share}, cut to the yen = {off} yen",
                levy=levy,
                percent=use.levy_exemption,
                share="" if use.exempt_share == FULL else f" × {use.exempt_share}",
                off=off,
            )
            label = "賦課金の減免"
            lines.append(Line("levy_exemption", label, None, None, -off, context.clause, (step,)))
        return lines
