"""Discounts that depend on the rest of the bill."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Literal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..contract_types import ContractType
from ..lines import Line, metered_line, total_of
from ..rounding import SEN, YEN, ZERO, cut, plain, round_half_up, round_up
from ..values import Commodity, Price, Problem, Rate, Yen
from .base import Adjustment, Conditions, Stage, UnitPrice, Use

_PART_OF_LINE = {
    "basic": "basic",
    "flow_basic": "basic",
    "block": "basic",
    "minimum": "basic",
    "energy": "energy",
    "subsidy": "subsidy",
    "discount": "discounts",
    "tier_discount": "discounts",
}
Part = Literal["basic", "energy", "adjustments", "subsidy", "discounts"]


class Rounded(Adjustment):
    stage = Stage.DISCOUNT

    rounding: Literal["cut", "round", "up"] = Field("cut", title=gettext_noop("rounding"))
    rounding_unit: Literal["yen", "sen"] = Field("yen", title=gettext_noop("rounded to"))

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        return UnitPrice(ZERO)

    def percentage_line(self, label: str, base: Decimal, rate: Decimal, clause: str) -> Line:
        unit = YEN if self.rounding_unit == "yen" else SEN
        rounded, template = {
            "cut": (cut, gettext_noop("{base} yen × {rate}%, cut to {unit} yen = {off} yen")),
            "round": (
                round_half_up,
                gettext_noop("{base} yen × {rate}%, rounded to {unit} yen = {off} yen"),
            ),
            "up": (
                round_up,
                gettext_noop("{base} yen × {rate}%, raised to {unit} yen = {off} yen"),
            ),
        }[self.rounding]
        off = rounded(base * rate, unit)
        step = message(template, base=base, rate=plain(rate * 100), unit=unit, off=off)
        return Line(self.kind, label, None, None, -off, clause, (step,))


class Discount(Rounded):
    title = gettext_noop("Percentage discount")
    standard_name = "割引"

    kind: Literal["discount"]
    rate: Rate = Field(title=gettext_noop("rate"))
    of: tuple[Part, ...] = Field((), title=gettext_noop("taken from"))
    cap: Yen | None = Field(None, title=gettext_noop("cap"))
    at_zero_use: Literal["applies", "none"] = Field("applies", title=gettext_noop("at zero use"))

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        if use.zero_use and self.at_zero_use == "none":
            return []
        if self.of:
            parts = ((_PART_OF_LINE.get(line.kind, "adjustments"), line) for line in use.lines)
            base = total_of(line for part, line in parts if part in self.of)
        else:
            base = cut(total_of(use.lines), YEN)  # the charge as it would have been billed
        line = self.percentage_line(self.label, max(base, ZERO), self.rate, clause)
        if self.cap is not None and -line.amount > (cap := cut(use.share.of(self.cap), SEN)):
            step = message("Held to the cap: {cap} yen", cap=cap)
            line = line._replace(amount=-cap, working=(*line.working, step))
        return [line]


class TierDiscount(Rounded):
    title = gettext_noop("Discount per tier")
    standard_name = "段階別割引"
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["tier_discount"]
    rates: tuple[Rate, ...] = Field((), title=gettext_noop("rate for each tier"))
    prices: tuple[Price, ...] = Field((), title=gettext_noop("yen per kWh for each tier"))

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if bool(self.rates) == bool(self.prices):
            yield ("rates",), message("Give either rates or prices.")
            return
        for each in contract_types:
            count = max(len(band.steps) for band in each.energy_bands)
            if count != len(self.rates or self.prices):
                yield (
                    ("rates" if self.rates else "prices",),
                    message(
                        "Give {count} values, one a tier of {name}.", count=count, name=each.name
                    ),
                )

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        lines = []
        for tier, value in enumerate(self.rates or self.prices):
            charged = [line for line in use.lines if line.tier == tier]
            if not charged or not value:
                continue
            label = f"{self.label}（第{tier + 1}段階）"
            if self.rates:
                lines.append(self.percentage_line(label, total_of(charged), value, clause))
            else:
                quantity = sum((line.quantity or ZERO for line in charged), ZERO)
                lines.append(metered_line(self.kind, label, quantity, -value, clause))
        return lines
