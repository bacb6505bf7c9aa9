"""What every kind of adjustment is given, and what it gives back."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from enum import IntEnum, auto
from typing import ClassVar, NamedTuple

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..contract_types import ContractType
from ..holds import Cause, Held
from ..lines import Line, metered_line, monthly_line
from ..needs import Figures, Need, Prices
from ..rounding import FULL, ZERO, Ratio
from ..sizes import Size
from ..tax import Tax
from ..values import Code, Commodity, Name, Problem, Spec


class Stage(IntEnum):
    """Where in the bill an adjustment acts."""

    USAGE = auto()  # in each part of the period, under the minimum
    DISCOUNT = auto()  # in each part, after the minimum
    BILL = auto()  # once, before the sum is cut to the yen
    LEVY = auto()  # once, after it


class Conditions(NamedTuple):
    """The tariff side of one billing month."""

    month: date
    tax: Tax
    prices: Prices

    def figures(self, need: Need) -> Figures:
        if need.key not in self.prices:
            raise Held(Cause.PRICE, need.missing(), need.key)
        return self.prices[need.key]


class UnitPrice(NamedTuple):
    """An adjustment's price for one month, the same for every customer."""

    per_unit: Decimal
    block: Decimal | None = None
    average: Decimal | None = None
    working: tuple[Message, ...] = ()
    block_working: tuple[Message, ...] = ()
    uncut: Decimal | None = None  # gas: before it meets a table's price


class Use(NamedTuple):
    """The customer side: one part of a period, or for `Stage.BILL` and `Stage.LEVY` all of it."""

    quantity: Decimal
    block: Decimal | None  # kWh that the first block covers, prorated
    ratio: Ratio
    share: Ratio  # of a split period
    size: Size | None
    zero_use: bool
    lines: Sequence[Line]  # those before this adjustment; only `Stage.DISCOUNT` is given any
    table_price: Decimal | None = None  # gas only
    levy_exemption: int = 0
    exempt_share: Ratio = FULL

    @property
    def at_least_block(self) -> Decimal:
        return max(self.quantity, self.block or ZERO)


class Adjustment(Spec):
    title: ClassVar[str]
    standard_name: ClassVar[str]
    stage: ClassVar[Stage] = Stage.USAGE
    commodities: ClassVar[Collection[Commodity]] = tuple(Commodity)

    kind: str = Field(title=gettext_noop("kind"))
    name: Name = Field("", title=gettext_noop("name"))
    only: tuple[Code, ...] = Field((), title=gettext_noop("only for contract types"))
    option: Code | None = Field(None, title=gettext_noop("only with the option"))

    @property
    def label(self) -> str:
        return self.name or self.standard_name

    def covers(self, contract_type: str) -> bool:
        return not self.only or contract_type in self.only

    def need(self, month: date) -> Need | None:
        return None

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        """What is wrong with this adjustment, given the contract types that it covers."""
        return iter(())

    @abstractmethod
    def unit_price(self, conditions: Conditions) -> UnitPrice:
        """Raises `Held` if a price is missing."""

    def lines(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        return [
            metered_line(self.kind, self.label, use.quantity, price.per_unit, clause, price.working)
        ]

    def lines_with_block(self, price: UnitPrice, use: Use, clause: str) -> list[Line]:
        """The first block has an amount of its own, and the unit price starts above it."""
        if use.block is None:
            return Adjustment.lines(self, price, use, clause)
        if price.block is None:
            reason = message("{name} has no price for the first block.", name=self.label)
            raise Held(Cause.PRICE, reason)
        label, working = f"{self.label}（最低料金分）", price.block_working
        lines = [monthly_line(self.kind, label, price.block, use.ratio, clause, working)]
        if (above := use.quantity - use.block) > ZERO:
            lines.append(
                metered_line(self.kind, self.label, above, price.per_unit, clause, price.working)
            )
        return lines
