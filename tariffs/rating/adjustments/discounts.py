"""Discounts that depend on the rest of the bill."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..charges import CATEGORIES, Category, Context, Input, Stage, Use
from ..contract_types import ContractType
from ..lines import Line, metered_line, rounded, total_of
from ..rates.limits import Limited, limit_problems
from ..rounding import SEN, YEN, ZERO, cut, plain
from ..values import Commodity, Labels, OwnRate, Price, Problem, Rate, Rounding, Yen, within
from .base import Adjustment

Base = Annotated[
    Literal["basic", "energy", "adjustments", "subsidy", "discounts"],
    Labels(
        basic=gettext_noop("basic charge"),
        energy=gettext_noop("energy charge"),
        adjustments=gettext_noop("adjustments"),
        subsidy=gettext_noop("subsidy"),
        discounts=gettext_noop("earlier discounts"),
    ),
]


class Rounded(Adjustment):
    stage = Stage.DISCOUNT
    category = Category.DISCOUNTS

    rounding: Rounding = Field("cut", title=gettext_noop("rounding"))
    rounding_unit: Annotated[
        Literal["yen", "sen"], Labels(yen=gettext_noop("the yen"), sen=gettext_noop("the sen"))
    ] = Field("yen", title=gettext_noop("rounded to"))

    @property
    def inputs(self) -> Input:
        return Input.LINES

    def percentage_line(self, label: str, base: Decimal, rate: Decimal, clause: str) -> Line:
        off, result = rounded(
            base * rate, self.rounding, YEN if self.rounding_unit == "yen" else SEN
        )
        step = message(
            "{charge} yen × {percent}% = {result}",
            charge=base,
            percent=plain(rate * 100),
            result=result,
        )
        return Line(self.kind, label, None, None, -off, clause, (step,))


class RateStep(Limited):
    rate: Rate = Field(title=gettext_noop("rate"))


class Discount(Rounded):
    title = gettext_noop("Percentage discount")
    standard_name = "割引"
    place = 90

    kind: Literal["discount"]
    rate: OwnRate | None = Field(None, title=gettext_noop("rate"))
    by_use: tuple[RateStep, ...] = Field((), title=gettext_noop("or a rate by the month's use"))
    of: tuple[Base, ...] = Field(
        (),
        title=gettext_noop("taken from"),
        description=gettext_noop("If none is ticked, the whole charge."),
    )
    cap: Yen | None = Field(
        None,
        title=gettext_noop("cap"),
        description=gettext_noop("In yen. If empty, there is no cap."),
    )
    at_zero_use: Annotated[
        Literal["applies", "none"],
        Labels(applies=gettext_noop("applies"), none=gettext_noop("does not apply")),
    ] = Field("applies", title=gettext_noop("at zero use"))

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if (self.rate is None) == (not self.by_use):
            yield ("rate",), message("Give either one rate, or rates by use.")
        yield from within(("by_use",), limit_problems(list(enumerate(self.by_use))))

    def lines(self, use: Use, context: Context) -> list[Line]:
        if use.zero_use and self.at_zero_use == "none":
            return []
        if self.of:
            base = total_of(line for line in use.lines if CATEGORIES[line.kind] in self.of)
        else:
            base = cut(total_of(use.lines), YEN)  # the charge as it would have been billed
        rate = next((each.rate for each in self.by_use if use.is_within(each.up_to)), self.rate)
        assert rate is not None
        line = self.percentage_line(self.label, max(base, ZERO), rate, context.clause)
        if self.cap is not None and -line.amount > (cap := cut(use.share.of(self.cap), SEN)):
            step = message("Held to the cap: {cap} yen", cap=cap)
            line = line._replace(amount=-cap, working=(*line.working, step))
        return [line]


class TierDiscount(Rounded):
    title = gettext_noop("Discount per tier")
    standard_name = "段階別割引"
    place = 80
    commodities = (Commodity.ELECTRICITY,)

    kind: Literal["tier_discount"]
    rates: tuple[Rate, ...] = Field((), title=gettext_noop("rate for each tier"))
    prices: tuple[Price, ...] = Field((), title=gettext_noop("yen per kWh for each tier"))

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        if bool(self.rates) == bool(self.prices):
            yield ("rates",), message("Give either rates or prices.")
            return
        for each in contract_types:
            count = max(len(band.steps) for band in each.timetable.bands)
            if count != len(self.rates or self.prices):
                yield (
                    ("rates" if self.rates else "prices",),
                    message(
                        "Give {count} values, one a tier of {name}.", count=count, name=each.name
                    ),
                )

    def lines(self, use: Use, context: Context) -> list[Line]:
        lines, clause = [], context.clause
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
