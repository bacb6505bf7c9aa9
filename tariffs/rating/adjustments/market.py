"""The adjustment that follows a mean of JEPX's spot prices."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..arrays import np
from ..charges import Conditions, Context, Input, Metered, UnitPrice, Use
from ..contract_types import ContractType
from ..lines import Line, metered_line
from ..months import add_months, count_days, day_in, month_text
from ..needs import SPOT_AREAS, SpotWindow, stated_mean_name, stated_mean_series
from ..rates.bands import layout
from ..rounding import SEN, plain, round_half_up
from ..timetable import SLOTS_A_DAY, Hours, slots_in
from ..values import Coefficient, Commodity, Count, Price, Problem, Rate, Weight, is_below
from .base import ByQuantity
from .spot import SpotArea, spot_prices_of

STATED_MEAN = gettext_noop(
    "{incomplete} The mean is stated as the monthly price “{series}” for {month}: {mean} yen"
)
_SHOWN = Decimal("1E-7")
MonthNumber = Annotated[Count, Field(ge=1, le=12, title=gettext_noop("billing month, 1 to 12"))]


class Market(ByQuantity):
    title = gettext_noop("Market-price adjustment")
    standard_name = "市場価格調整"
    place = 40
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["market"]
    area: SpotArea = Field(title=gettext_noop("JEPX area"))
    base_price: Price = Field(title=gettext_noop("base price"))
    upper_base_price: Price | None = Field(
        None,
        title=gettext_noop("top of the dead band"),
        description=gettext_noop("From the base price up to this one, nothing is adjusted."),
    )
    coefficient: Coefficient = Field(title=gettext_noop("coefficient"))
    monthly_coefficients: dict[MonthNumber, Coefficient] = Field(
        {}, title=gettext_noop("other coefficients in some months")
    )
    cap: Price | None = Field(None, title=gettext_noop("highest mean that counts"))
    multiplier: Coefficient | None = Field(None, title=gettext_noop("multiplier of the mean"))
    loss_rate: Rate | None = Field(None, title=gettext_noop("loss rate"))
    per_band: bool = Field(False, title=gettext_noop("a mean and a price for each time band"))
    daytime_weight: Weight = Field(
        Decimal(0),
        le=1,
        title=gettext_noop("weight of the daytime"),
        description=gettext_noop("From 0 to 1. The all-day mean has the rest."),
    )
    daytime: Hours = Field("08:00-16:00", title=gettext_noop("daytime"))
    from_lag: Count = Field(5, le=12, title=gettext_noop("window starts, months before the bill"))
    from_day: Count = Field(1, ge=1, le=31, title=gettext_noop("window starts on day"))
    to_lag: Count = Field(3, le=12, title=gettext_noop("window ends, months before the bill"))
    to_day: Count = Field(
        31,
        ge=1,
        le=31,
        title=gettext_noop("window ends on day"),
        description=gettext_noop("31 is the last day of any month."),
    )
    round_means: bool = Field(False, title=gettext_noop("round the means to the sen"))

    @property
    def inputs(self) -> Input:
        return Input.SPOT_PRICES | Input.DETAIL if self.per_band else Input.NONE

    @property
    def has_unit_price(self) -> bool:
        return not self.per_band

    def need(self, month: date) -> SpotWindow:
        first = day_in(add_months(month, -self.from_lag), self.from_day)
        last = day_in(add_months(month, -self.to_lag), self.to_day)
        return SpotWindow(self.area, first, last, slots_in(self.daytime), month)

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if (-self.from_lag, self.from_day) > (-self.to_lag, self.to_day):
            yield ("to_lag",), message("The end is before the start.")
        if is_below(self.upper_base_price, self.base_price):
            yield ("upper_base_price",), message("The dead band ends below the base price.")
        if self.per_band and (self.daytime_weight or not all(e.bands for e in contract_types)):
            yield ("per_band",), message("Only for plans with time bands, and no daytime weight.")

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return self._from_mean(*self._mean(conditions), conditions.month)

    def per_unit_at(self, mean: Decimal, conditions: Conditions) -> Decimal:
        return self._from_mean(mean, 1, Message(""), conditions.month).per_unit

    def measure(self, metered: Metered) -> tuple[int, ...]:
        """For each band in turn: the sum of its prices in the window, in sen, and their count."""
        window = self.need(metered.conditions.month)
        if "stated" in metered.conditions.figures(window):
            return ()
        prices = spot_prices_of(metered, self.area, window.first, window.last)
        laid_out = layout(metered.timetable, window.first, window.last)
        sums = [0, 0] * len(metered.timetable.bands)
        for priced, counted in zip(
            *map(laid_out.sums, (prices, np.ones_like(prices))), strict=True
        ):
            sums[2 * priced.band] += priced.watt_hours
            sums[2 * priced.band + 1] += counted.watt_hours
        return tuple(sums)

    def lines(self, use: Use, context: Context) -> list[Line]:
        if not self.per_band:
            return super().lines(use, context)
        by_band = context.timetable.by_band(use.detail.band_sums)
        used = {band: sum(kwh for _, kwh in seasons) for band, seasons in by_band.items()}
        return [self._band_line(band, kwh, use, context) for band, kwh in used.items() if kwh]

    def _band_line(self, band: int, quantity: int, use: Use, context: Context) -> Line:
        """A band with no half hour in the window takes the mean of all of them."""
        name, price = context.timetable.bands[band].name, context.price
        sen, count = use.detail.measured[2 * band : 2 * band + 2] or (0, 0)
        if count:
            total = sen * SEN
            if self.round_means:
                total, count = round_half_up(total / count, SEN), 1
            step = message(
                "JEPX's mean in {band}: {mean} yen", band=name, mean=_shown(total / count)
            )
            price = self._from_mean(total, count, step, context.conditions.month)
        label, kwh = f"{self.label}（{name}）", Decimal(quantity)
        return metered_line(self.kind, label, kwh, price.per_unit, context.clause, price.working)

    def _from_mean(self, scaled: Decimal, scale: int, step: Message, month: date) -> UnitPrice:
        # The mean is `scaled / scale`; dividing last keeps an exact half from being lost.
        average, working = _shown(scaled / scale), [step]
        if self.cap is not None and scaled > self.cap * scale:
            scaled = self.cap * scale
            working.append(message("Held to the cap: {cap} yen", cap=self.cap))
        if self.multiplier is not None:
            scaled *= self.multiplier
            working.append(
                message(
                    "× {factor} = {mean} yen", factor=self.multiplier, mean=_shown(scaled / scale)
                )
            )
        mean = scaled / scale
        base = min(max(mean, self.base_price), self.upper_base_price or self.base_price)
        if base == mean:
            working.append(message("No movement from the base."))
            return UnitPrice(Decimal("0.00"), None, average, tuple(working))
        coefficient = self.monthly_coefficients.get(month.month, self.coefficient)
        kept = 1 - (self.loss_rate or 0)
        price = round_half_up((scaled - base * scale) * coefficient / (scale * kept), SEN)
        result = message(
            "({mean} − {base}) × {coefficient}, rounded to the sen = {price} yen",
            mean=_shown(mean),
            base=base,
            coefficient=f"{coefficient:f}" + (f" ÷ {kept}" if self.loss_rate else ""),
            price=price,
        )
        return UnitPrice(price, None, average, (*working, result))

    def _mean(self, conditions: Conditions) -> tuple[Decimal, int, Message]:
        window = self.need(conditions.month)
        sums = conditions.figures(window)
        if (stated := sums.get("stated")) is not None:
            step = message(
                STATED_MEAN,
                incomplete=window.incomplete,
                series=stated_mean_name(self.area),
                code=stated_mean_series(self.area),  # by which its reason is found
                month=month_text(conditions.month),
                mean=stated,
            )
            return stated, 1, step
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
            area=Message(SPOT_AREAS[self.area]),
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
