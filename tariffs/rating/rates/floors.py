"""The least that a month costs: a first block (最低料金), or a minimum (最低月額料金)."""

from dataclasses import dataclass
from decimal import Decimal

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..charges import CATEGORIES, Category, Charge, Context, Input, Stage, Use
from ..lines import Line, monthly_line, total_of
from ..values import Price, Quantity, Spec
from .limits import prorated_width


class Block(Spec):
    quantity: Quantity = Field(title=gettext_noop("quantity"))
    price: Price = Field(title=gettext_noop("price"))


@dataclass(eq=False)
class BlockCharge(Charge):
    category = Category.BASIC
    line_kinds = ("block",)

    block: Block

    def settle(self, use: Use) -> Use:
        return use._replace(block=prorated_width(self.block.quantity, use.ratio))

    def lines(self, use: Use, context: Context) -> list[Line]:
        price, quantity = self.block.price, self.block.quantity
        step = message("{price} yen for the first {quantity} kWh", price=price, quantity=quantity)
        line = monthly_line("block", "最低料金", price, use.ratio, context.clause, (step,))
        return [line._replace(quantity=use.block)]


@dataclass(eq=False)
class Minimum(Charge):
    stage = Stage.MINIMUM
    category = Category.BASIC
    line_kinds = ("minimum",)

    price: Decimal
    covers_adjustments: bool

    @property
    def inputs(self) -> Input:
        return Input.LINES

    def lines(self, use: Use, context: Context) -> list[Line]:
        label, rates = "最低月額料金との差額", (Category.BASIC, Category.ENERGY)
        floor = monthly_line("minimum", label, self.price, use.ratio, context.clause)
        counted = (e for e in use.lines if self.covers_adjustments or CATEGORIES[e.kind] in rates)
        if (charged := total_of(counted)) >= floor.amount:
            return []
        step = message(
            "The minimum of {minimum} yen − {charged} yen = {amount} yen",
            minimum=floor.amount,
            charged=charged,
            amount=floor.amount - charged,
        )
        return [floor._replace(amount=floor.amount - charged, working=(*floor.working, step))]
