"""Each half hour at that half hour's price on JEPX."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..arrays import np
from ..charges import Category, Conditions, Context, Input, Metered, Use
from ..contract_types import ContractType
from ..holds import Cause, Held
from ..lines import Line
from ..metering import HalfHours, is_complete, kilowatt_hours
from ..needs import SPOT_AREAS, SpotWindow
from ..rounding import SEN, plain
from ..tax import Tax
from ..values import ROUNDING_LABELS, Commodity, Labels, Rate
from .base import Adjustment

SpotArea = Annotated[
    Literal[
        "system", "hokkaido", "tohoku", "tokyo", "chubu", "hokuriku", "kansai", "chugoku",
        "shikoku", "kyushu",
    ],
    Labels(**SPOT_AREAS),
]  # fmt: skip


def spot_prices_of(metered: Metered, area: str, first: date, last: date) -> HalfHours:
    if not is_complete(prices := metered.spot_prices(area, first, last)):
        window = SpotWindow(area, first, last, ())
        raise Held(Cause.PRICE, window.missing(), window.key)
    return prices


class Spot(Adjustment):
    title = gettext_noop("Half-hourly market price")
    standard_name = "市場連動電力量料金"
    place = 1
    category = Category.ENERGY
    prices_use = True
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["spot"]
    area: SpotArea = Field(title=gettext_noop("JEPX area"))
    loss_rate: Rate = Field(Decimal(0), title=gettext_noop("loss rate"))
    price_rounding: Annotated[Literal["none", "cut", "round"], ROUNDING_LABELS] = Field(
        "none", title=gettext_noop("each half hour's price, to the sen")
    )

    @property
    def inputs(self) -> Input:
        return Input.HALF_HOURS | Input.SPOT_PRICES | Input.DETAIL

    def hints(self, contract_types: Collection[ContractType]) -> Iterator[Message]:
        for each in contract_types:
            if (each.tiers or each.bands) and not self.only and not self.option:
                yield message(
                    "{plan} is charged {name} on top of its own prices per kWh. If that is not "
                    "meant, tick the contract types that it is for.",
                    plan=each.name,
                    name=self.label,
                )
        if not self.loss_rate:
            yield message("{name} has no loss rate. Most such plans have one.", name=self.label)

    def _factor(self, tax: Tax) -> Fraction:
        """JEPX's prices are without tax, and for energy before the grid's losses."""
        return Fraction(1 + tax.rate if tax.included else 1) / Fraction(1 - self.loss_rate)

    def per_unit_at(self, price: Decimal, conditions: Conditions) -> Decimal:
        """To the sen, for a chart."""
        return int(Fraction(price) * 100 * self._factor(conditions.tax)) * SEN

    def measure(self, metered: Metered) -> tuple[int, ...]:
        """The watt-hours, and their sum weighted by sen: JEPX's own, unless each is rounded."""
        assert metered.half_hours is not None
        sen = spot_prices_of(metered, self.area, metered.start, metered.end).astype(np.int64)
        if self.price_rounding != "none":
            times, over = self._factor(metered.conditions.tax).as_integer_ratio()
            sen = (2 * sen * times + (over if self.price_rounding == "round" else 0)) // (2 * over)
        used = metered.half_hours.astype(np.int64)
        return int(used.sum()), int(used @ sen)

    def lines(self, use: Use, context: Context) -> list[Line]:
        (watt_hours, weighted), tax = use.detail.measured, context.conditions.tax
        factor = self._factor(tax) if self.price_rounding == "none" else 1
        amount = int(Fraction(weighted, 1000) * factor) * SEN
        terms = f" ÷ {1 - self.loss_rate}" + (f" × {1 + tax.rate}" if tax.included else "")
        template = _AS_PUBLISHED if self.price_rounding == "none" else _EACH_ROUNDED
        step = message(
            template,
            area=Message(SPOT_AREAS[self.area]),
            sum=plain(Decimal(weighted).scaleb(-5)),
            terms=terms,
            amount=amount,
        )
        quantity = kilowatt_hours(watt_hours)
        return [Line(self.kind, self.label, quantity, None, amount, context.clause, (step,))]


_AS_PUBLISHED = gettext_noop(
    "Each half hour's kWh × JEPX {area} adds up to {sum} yen;{terms}, cut to the sen = {amount} yen"
)
_EACH_ROUNDED = gettext_noop(
    "Each half hour's kWh × (JEPX {area}{terms}, to the sen) adds up to {sum} yen, "
    "cut to the sen = {amount} yen"
)
