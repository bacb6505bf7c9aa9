"""What every kind of adjustment shares."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, ClassVar, get_args

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..charges import CATEGORIES, Category, Charge, Context, Stage, Use
from ..contract_types import ContractType
from ..holds import Cause, Held
from ..lines import Line, metered_line, monthly_line
from ..needs import USUAL_SERIES, Need
from ..rounding import FULL, ZERO
from ..values import Code, Commodity, Name, Problem, Spec

KINDS: dict[str, type["Adjustment"]] = {}
Series = Annotated[
    Code | None,
    Field(
        title=gettext_noop("series"),
        description=gettext_noop("The code under which its monthly prices are entered."),
    ),
]
SeriesName = Annotated[
    Name,
    Field(
        title=gettext_noop("name of the series"),
        description=gettext_noop("If empty, its usual name, or else this adjustment's."),
    ),
]


class Adjustment(Spec, Charge):
    title: ClassVar[str]
    standard_name: ClassVar[str]
    place: ClassVar[int]  # among the kinds, on a bill and in the terms
    stage: ClassVar[Stage] = Stage.USAGE
    category: ClassVar[Category] = Category.ADJUSTMENTS
    commodities: ClassVar[Collection[Commodity]] = tuple(Commodity)

    kind: str = Field(title=gettext_noop("kind"))
    name: Name = Field(
        "",
        title=gettext_noop("name"),
        description=gettext_noop("As printed on bills. If empty, the standard name."),
    )
    only: tuple[Code, ...] = Field(
        (),
        title=gettext_noop("only for contract types"),
        description=gettext_noop("If none is ticked, it applies to all."),
    )
    option: Code | None = Field(
        None,
        title=gettext_noop("only with the option"),
        description=gettext_noop(
            "A code. If given, it applies only to contracts that have this option."
        ),
    )
    option_name: Name = Field(
        "",
        title=gettext_noop("name of the option"),
        description=gettext_noop("If empty, this adjustment's."),
    )

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        for kind in get_args(cls.model_fields["kind"].annotation):
            KINDS[kind], CATEGORIES[kind] = cls, cls.category

    @property
    def label(self) -> str:
        return self.name or self.standard_name

    @property
    def value_code(self) -> str | None:
        """The contract's own value that it counts, in place of the use."""
        return None

    @property
    def has_unit_price(self) -> bool:
        """One for a month, whatever the contract."""
        return False

    def covers(self, contract_type: str) -> bool:
        return not self.only or contract_type in self.only

    def need(self, month: date) -> Need | None:
        return None

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        """What is wrong with this adjustment, given the contract types that it covers."""
        return iter(())

    def hints(self, contract_types: Collection[ContractType]) -> Iterator[Message]:
        """What is allowed, but more often a slip than meant."""
        return iter(())


def series_label(code: str, stated_name: str, label: str) -> str:
    """What people call a series, given the name and label of an adjustment that uses it."""
    return stated_name or USUAL_SERIES.get(code) or label


class ByQuantity(Adjustment):
    """A unit price times the use."""

    @property
    def has_unit_price(self) -> bool:
        return True

    @property
    def ignores(self) -> tuple[str, ...]:
        return ("size",)

    def lines(self, use: Use, context: Context) -> list[Line]:
        return [self.line_for(use.quantity, context)]

    def line_for(self, quantity: Decimal, context: Context) -> Line:
        price, clause = context.price, context.clause
        return metered_line(self.kind, self.label, quantity, price.per_unit, clause, price.working)

    def monthly_line_for(self, count: Decimal, use: Use, context: Context) -> Line:
        line = self.line_for(count, context)
        if use.ratio == FULL:
            return line
        return monthly_line(
            self.kind, self.label, line.amount, use.ratio, line.clause, line.working
        )

    def lines_with_block(self, use: Use, context: Context) -> list[Line]:
        """The first block has an amount of its own, and the unit price starts above it."""
        price = context.price
        if use.block is None:
            return [self.line_for(use.quantity, context)]
        if price.block is None:
            reason = message("{name} has no price for the first block.", name=self.label)
            raise Held(Cause.PRICE, reason)
        label, working = f"{self.label}（最低料金分）", price.block_working
        lines = [monthly_line(self.kind, label, price.block, use.ratio, context.clause, working)]
        if (above := use.quantity - use.block) > ZERO:
            lines.append(self.line_for(above, context))
        return lines


class ByUseOrValue(ByQuantity):
    """Supply with no meter pays it by the lamp, or by the contract."""

    value: Code | None = Field(
        None,
        title=gettext_noop("counted by the contract's value"),
        description=gettext_noop(
            "Only for supply with no meter: the code of a count, as of lamps."
        ),
    )

    @property
    def value_code(self) -> str | None:
        return self.value

    def lines(self, use: Use, context: Context) -> list[Line]:
        if self.value is None:
            return self.lines_by_use(use, context)
        count = context.conditions.values[self.value]
        return [self.monthly_line_for(count, use, context)] if count else []

    def lines_by_use(self, use: Use, context: Context) -> list[Line]:
        return self.lines_with_block(use, context)
