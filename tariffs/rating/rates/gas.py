"""Gas tables, of which the volume picks one, and the charge for LP gas equipment."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..charges import Category, Charge, Context, Use
from ..lines import Line, metered_line, monthly_line
from ..rounding import FULL
from ..timetable import OTHER_SEASON
from ..values import Code, GasPrice, Name, Spec, Yen
from .limits import LimitedBySize


class _Heading(Spec):
    name: Name = Field(min_length=1, title=gettext_noop("name"))
    season: Code = Field(OTHER_SEASON, title=gettext_noop("season"))


class GasTable(LimitedBySize, _Heading):  # in this order, so that a file has the name first
    basic: Yen = Field(title=gettext_noop("basic charge"))
    flow_basic: Yen | None = Field(None, title=gettext_noop("flow basic charge"))
    price: GasPrice = Field(title=gettext_noop("price"))


def tables_in(tables: Sequence[GasTable], season: str) -> list[GasTable]:
    own = [table for table in tables if table.season == season]
    return own or [table for table in tables if table.season == OTHER_SEASON]


@dataclass(eq=False)
class GasTables(Charge):
    category = Category.BASIC
    line_kinds = ("flow_basic",)  # beside the kinds of the basic and energy charges
    prices_use = True

    tables: Sequence[GasTable]

    def _picked(self, use: Use) -> GasTable:
        tables = tables_in(self.tables, use.season)
        return next(each for each in tables if use.is_within(each.limit(use.size)))

    def settle(self, use: Use) -> Use:
        return use._replace(table_price=self._picked(use).price)

    def lines(self, use: Use, context: Context) -> list[Line]:
        table, clause, (days, out_of) = self._picked(use), context.clause, use.whole_ratio
        volume = f"{use.whole:,f}" + ("" if use.whole_ratio == FULL else f" × {out_of} ÷ {days}")
        picked = message("{volume} m³ picks table {name}", volume=volume, name=table.name)
        step = message("{amount} yen a month", amount=table.basic)
        label = f"基本料金（料金表{table.name}）"
        lines = [monthly_line("basic", label, table.basic, use.ratio, clause, (picked, step))]
        if table.flow_basic is not None:
            assert use.size is not None
            amount = table.flow_basic * use.size.amount
            step = message(
                "{price} yen × {quantity} = {amount} yen",
                price=table.flow_basic,
                quantity=use.size,
                amount=amount,
            )
            label = f"流量基本料金（{use.size}）"
            lines.append(monthly_line("flow_basic", label, amount, use.ratio, clause, (step,)))
        label = f"従量料金（料金表{table.name}）"
        return [*lines, metered_line("energy", label, use.quantity, table.price, clause)]


@dataclass(eq=False)
class Equipment(Charge):
    """設備料金, which an LP gas bill must show even at 0."""

    category = Category.BASIC
    line_kinds = ("equipment",)

    price: Decimal

    def lines(self, use: Use, context: Context) -> list[Line]:
        step = message("{amount} yen a month", amount=self.price)
        return [
            monthly_line("equipment", "設備料金", self.price, use.ratio, context.clause, (step,))
        ]
