"""What is charged by the month: the basic charge, and what hangs on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field, ValidatorFunctionWrapHandler, field_validator

from tabular.messages import Message, Refused, gettext_noop, message

from ..charges import Category, Charge, Context, Input, Stage, Use
from ..holds import Cause, Held
from ..lines import Line, monthly_line
from ..rounding import SEN, WHOLE, ZERO, cut, plain, round_half_up
from ..sizes import AMPERES, FLOW, KVA, KW, Size
from ..values import Coefficient, Price, Problem, Quantity, Rate, Share, Spec, within
from .limits import Limited, limit_problems

_SHARES = {"half": Decimal("0.5"), "full": Decimal(1)}


class FirstPart(Spec):
    size: Quantity = Field(title=gettext_noop("size"))
    price: Price = Field(title=gettext_noop("price"))


class SizeStep(Limited):
    price: Price = Field(title=gettext_noop("price"))


class Basic(Spec):
    by_ampere: dict[Annotated[Quantity, Field(title=gettext_noop("amperes"))], Price] = Field(
        {},
        title=gettext_noop("by amperes"),
        description=gettext_noop("The basic charge of each size, in yen a month."),
    )
    per_contract: Price | None = Field(None, title=gettext_noop("per contract"))
    per_kva: Price | None = Field(None, title=gettext_noop("per kVA"))
    per_kw: Price | None = Field(None, title=gettext_noop("per kW"))
    first: FirstPart | None = Field(None, title=gettext_noop("flat first part"))
    steps: tuple[SizeStep, ...] = Field(
        (),
        title=gettext_noop("flat prices by size"),
        description=gettext_noop("The price per kVA or kW applies beyond the last limit."),
    )
    per_day: bool = Field(False, title=gettext_noop("these prices are by the day"))
    at_zero_use: Share = Field(
        "half",
        title=gettext_noop("at zero use"),
        description=gettext_noop("The share that is charged: half, full, or such as 0.2."),
    )
    by_demand: bool = Field(False, title=gettext_noop("contract power by demand"))
    needs_history: bool = Field(
        False, title=gettext_noop("flag a new contract that has no demand history")
    )
    power_factor: Quantity | None = Field(
        None,
        title=gettext_noop("reference power factor"),
        description=gettext_noop("Usually 85. If empty, the power factor changes nothing."),
    )
    power_factor_flat: Rate | None = Field(
        None,
        title=gettext_noop("flat discount or surcharge for the power factor"),
        description=gettext_noop("If empty, one percent for each point from the reference."),
    )
    excess: Coefficient | None = Field(
        None,
        title=gettext_noop("multiplier for demand above the contract"),
        description=gettext_noop("Usually 1.5. If empty, nothing is charged for it."),
    )

    @field_validator("by_ampere", mode="wrap")
    @classmethod
    def _one_price_a_size(cls, written: Any, read: ValidatorFunctionWrapHandler) -> Any:
        """10 and 10A are two keys in a file, but one size."""
        if len(prices := read(written)) < len(written):
            raise Refused(message("A size is listed twice."))
        return prices

    @cached_property
    def flat_steps(self) -> tuple[SizeStep, ...]:
        if self.first is None:
            return self.steps
        return (SizeStep.model_construct(up_to=self.first.size, price=self.first.price),)

    def per(self, unit: str) -> Decimal | None:
        return {KVA: self.per_kva, KW: self.per_kw}.get(unit)

    def size_units(self, is_gas: bool) -> tuple[str, ...]:
        priced = [unit for unit in (KVA, KW) if self.per(unit) is not None]
        if self.steps and not priced:
            priced = [FLOW] if is_gas else [KVA, KW]
        return (*([AMPERES] if self.by_ampere else []), *priced)

    def unpriced(self, size: Size) -> str:
        """The sizes that have a price, if this one has none."""
        if size.unit == AMPERES:
            listed = ", ".join(f"{amperes}A" for amperes in sorted(self.by_ampere))
            return "" if size.amount in self.by_ampere else listed
        largest = self.steps[-1].up_to if self.steps and self.per(size.unit) is None else None
        return f"≤ {Size(largest, size.unit)}" if largest and size.amount > largest else ""

    def percent_for(self, power_factor: Decimal | None) -> tuple[Decimal, Decimal]:
        """The power factor as it counts, and the percentage of the charge that it leaves."""
        assert self.power_factor is not None
        if power_factor is None:
            raise Held(Cause.METERING, message("The reading has no power factor."))
        factor = round_half_up(power_factor, WHOLE)
        change = self.power_factor - factor
        if self.power_factor_flat is not None and change:
            change = plain(self.power_factor_flat * 100).copy_sign(change)
        return factor, 100 + change

    def problems(self) -> Iterator[Problem]:
        if self.per_kva is None and self.per_kw is None:
            if self.first:
                yield ("first",), message("A flat first part needs a price per kVA or per kW.")
            elif not (self.by_ampere or self.steps) and self.per_contract is None:
                yield (), message("Give a price per contract, or prices by size.")
        if self.steps and not self.steps[-1].up_to and (self.per_kva, self.per_kw) != (None, None):
            yield ("steps",), message("The price per unit needs a last limit to start from.")
        if self.first and self.steps:
            yield ("first",), message("Make this the first of the flat prices by size.")
        yield from within(("steps",), limit_problems(list(enumerate(self.steps)), ends_open=False))
        yield from self._problems_of_power()

    def _problems_of_power(self) -> Iterator[Problem]:
        if self.by_demand and self.per_kw is None:
            yield ("by_demand",), message("Contract power by demand needs a price per kW.")
        if self.needs_history and not self.by_demand:
            yield ("needs_history",), message("Only with contract power by demand.")
        if self.excess and (self.per_kw is None or self.by_demand or self.per_day):
            yield ("excess",), message("Only with a monthly price per kW of an agreed size.")
        if self.power_factor is None and self.power_factor_flat is not None:
            yield ("power_factor",), message("Required.")
        if self.power_factor is not None and self.power_factor > 100:
            yield ("power_factor",), message("A power factor is a percentage from 1 to 100.")


@dataclass(eq=False)
class BasicCharge(Charge):
    category = Category.BASIC
    line_kinds = ("basic",)

    basic: Basic
    is_gas: bool

    @property
    def inputs(self) -> Input:
        return (Input.DAYS if self.basic.per_day else Input.NONE) | (
            Input.PAST_DEMAND if self.basic.by_demand else Input.NONE
        )

    @property
    def ignores(self) -> tuple[str, ...]:
        return ("quantity", "whole")

    def lines(self, use: Use, context: Context) -> list[Line]:
        size = use.size if self.basic.size_units(self.is_gas) else None
        amount, working = self._in_full(size)
        amount = self._for_the_use(amount, use, working)
        label = f"基本料金（{size}）" if size else "基本料金"
        if self.basic.power_factor and use.power_factor and not use.zero_use:
            label += f"［力率{round_half_up(use.power_factor, WHOLE)}%］"
        if not self.basic.per_day:
            return [monthly_line("basic", label, amount, use.ratio, context.clause, (*working,))]
        assert use.days is not None
        total = amount * use.days
        step = message(
            "{price} yen a day × {days} days = {amount} yen",
            price=amount,
            days=use.days,
            amount=total,
        )
        days = Decimal(use.days)
        return [Line("basic", label, days, amount, total, context.clause, (*working, step))]

    def _in_full(self, size: Size | None) -> tuple[Decimal, list[Message]]:
        amount, working = ZERO, []
        if self.basic.by_demand:
            working.append(
                message("Contract power is the highest demand in twelve months: {size}", size=size)
            )
        if size:
            amount, step = self._by_size(size)
            working.append(step)
        if (flat := self.basic.per_contract) is not None:
            amount += flat
            working.append(message("{amount} yen a contract", amount=flat))
        return amount, working

    def _by_size(self, size: Size) -> tuple[Decimal, Message]:
        steps = self.basic.flat_steps
        flat = next((e.price for e in steps if e.up_to is None or size.amount <= e.up_to), None)
        if size.unit == AMPERES:
            flat = self.basic.by_ampere[size.amount]
        if flat is not None:
            return flat, message("{size}: {amount} yen", size=size, amount=flat)
        price = self.basic.per(size.unit)
        assert price is not None
        if not (steps and (covered := steps[-1].up_to)):
            amount = price * size.amount
            return amount, message(
                "{price} yen × {quantity} = {amount} yen", price=price, quantity=size, amount=amount
            )
        above = Size(size.amount - covered, size.unit)
        amount = steps[-1].price + price * above.amount
        return amount, message(
            "{flat} yen for the first {first} + {price} yen × {above} = {amount} yen",
            flat=steps[-1].price,
            first=Size(covered, size.unit),
            price=price,
            above=above,
            amount=amount,
        )

    def _for_the_use(self, amount: Decimal, use: Use, working: list[Message]) -> Decimal:
        stated = self.basic.at_zero_use
        if use.zero_use:
            if not self.is_gas and stated != "full":
                share = _SHARES.get(stated) or Decimal(stated)
                amount = amount / 2 if stated == "half" else amount * share
                step = message(
                    "At zero use: × {percent}% = {amount} yen",
                    percent=plain(share * 100),
                    amount=amount,
                )
                working.append(step)
        elif self.basic.power_factor is not None:
            factor, percent = self.basic.percent_for(use.power_factor)
            amount = amount * percent / 100
            step = message(
                "Power factor {factor}%: × {percent}% = {amount} yen",
                factor=factor,
                percent=percent,
                amount=amount,
            )
            working.append(step)
        return amount


@dataclass(eq=False)
class Excess(Charge):
    """契約超過金. It comes after the discounts, which do not soften a penalty."""

    stage = Stage.BILL
    category = Category.BASIC
    line_kinds = ("excess",)

    basic: Basic

    @property
    def inputs(self) -> Input:
        return Input.DEMAND

    def lines(self, use: Use, context: Context) -> list[Line]:
        price, multiplier = self.basic.per_kw, self.basic.excess
        assert use.demand is not None and use.size and price is not None and multiplier  # noqa: PT018
        demand = round_half_up(use.demand, WHOLE)
        if (above := demand - use.size.kilowatts) <= 0:
            return []
        percent = self.basic.percent_for(use.power_factor)[1] if self.basic.power_factor else 100
        amount = cut(above * price * percent / 100 * multiplier, SEN)
        step = message(
            "({demand} kW − {size}) × {price} yen × {percent}% × {multiplier} = {amount} yen",
            demand=demand,
            size=use.size,
            price=price,
            percent=percent,
            multiplier=multiplier,
            amount=amount,
        )
        return [Line("excess", "契約超過金", above, None, amount, context.clause, (step,))]
