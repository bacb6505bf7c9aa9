"""The adjustment that follows JEPX's spot market."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..contract_types import ContractType
from ..months import add_months, count_days, day_in
from ..needs import SpotWindow
from ..rounding import SEN, plain, round_half_up
from ..timetable import SLOTS_A_DAY, Hours, slots_in
from ..values import Coefficient, Commodity, Count, Price, Problem, Weight
from .base import Adjustment, Conditions, UnitPrice

SpotArea = Literal[
    "system", "hokkaido", "tohoku", "tokyo", "chubu", "hokuriku", "kansai", "chugoku", "shikoku",
    "kyushu",
]  # fmt: skip
_SHOWN = Decimal("1E-7")


class Market(Adjustment):
    title = gettext_noop("Market-price adjustment")
    standard_name = "市場価格調整"
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["market"]
    area: SpotArea = Field(title=gettext_noop("JEPX area"))
    base_price: Price = Field(title=gettext_noop("base price"))
    upper_base_price: Price | None = Field(None, title=gettext_noop("top of the dead band"))
    coefficient: Coefficient = Field(title=gettext_noop("coefficient"))
    daytime_weight: Weight = Field(Decimal(0), le=1, title=gettext_noop("weight of the daytime"))
    daytime: Hours = Field("08:00-16:00", title=gettext_noop("daytime"))
    from_lag: Count = Field(5, le=12, title=gettext_noop("window starts, months before the bill"))
    from_day: Count = Field(1, ge=1, le=31, title=gettext_noop("window starts on day"))
    to_lag: Count = Field(3, le=12, title=gettext_noop("window ends, months before the bill"))
    to_day: Count = Field(31, ge=1, le=31, title=gettext_noop("window ends on day"))
    round_means: bool = Field(False, title=gettext_noop("round the means to the sen"))

    def need(self, month: date) -> SpotWindow:
        first = day_in(add_months(month, -self.from_lag), self.from_day)
        last = day_in(add_months(month, -self.to_lag), self.to_day)
        return SpotWindow(self.area, first, last, slots_in(self.daytime))

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if (-self.from_lag, self.from_day) > (-self.to_lag, self.to_day):
            yield ("to_lag",), message("The end is before the start.")
        if self.upper_base_price is not None and self.upper_base_price < self.base_price:
            yield ("upper_base_price",), message("The dead band ends below the base price.")

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        scaled, scale, step = self._mean(conditions)
        # The mean is `scaled / scale`; dividing last keeps an exact half from being lost.
        mean = scaled / scale
        base = min(max(mean, self.base_price), self.upper_base_price or self.base_price)
        if base == mean:
            return UnitPrice(
                Decimal("0.00"), None, _shown(mean), (step, message("No movement from the base."))
            )
        price = round_half_up((scaled - base * scale) * self.coefficient / scale, SEN)
        result = message(
            "({mean} − {base}) × {coefficient}, rounded to the sen = {price} yen",
            mean=_shown(mean),
            base=base,
            coefficient=self.coefficient,
            price=price,
        )
        return UnitPrice(price, None, _shown(mean), (step, result))

    def _mean(self, conditions: Conditions) -> tuple[Decimal, int, Message]:
        window = self.need(conditions.month)
        sums = conditions.figures(window)
        days, daytime_slots = count_days(window.first, window.last), len(window.daytime_slots)
        scale = days * SLOTS_A_DAY * daytime_slots
        all_day, daytime = sums["all_day"] * daytime_slots, sums["daytime"] * SLOTS_A_DAY
        if self.round_means:
            all_day, daytime = (round_half_up(each / scale, SEN) for each in (all_day, daytime))
            scale = 1
        scaled = all_day * (1 - self.daytime_weight) + daytime * self.daytime_weight
        if self.round_means:
            scaled = round_half_up(scaled, SEN)
        step = message(
            "JEPX {area}, {first} to {last}: all day {all_day} × {all_day_weight}"
            " + daytime {daytime} × {daytime_weight} = {mean} yen",
            area=self.area,
            first=window.first,
            last=window.last,
            all_day=_shown(all_day / scale),
            all_day_weight=1 - self.daytime_weight,
            daytime=_shown(daytime / scale),
            daytime_weight=self.daytime_weight,
            mean=_shown(scaled / scale),
        )
        return scaled, scale, step


def _shown(mean: Decimal) -> Decimal:
    return plain(round_half_up(mean, _SHOWN))
