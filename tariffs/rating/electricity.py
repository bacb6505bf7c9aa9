"""What an electricity rate table charges by the month: the basic charge, block and minimum."""

from decimal import Decimal
from functools import lru_cache

from tabular.messages import Message, message

from .contract_types import Basic
from .holds import Cause, Held
from .lines import Line, monthly_line, total_of
from .rounding import FULL, WHOLE, ZERO, Ratio, round_half_up
from .sheets import Plan
from .sizes import AMPERES, Size
from .timetable import OTHER_SEASON

SEASON_NAMES = {
    "spring": "春季",
    "summer": "夏季",
    "autumn": "秋季",
    "winter": "冬季",
    OTHER_SEASON: "その他季",
}
_RATE_LINES = ("basic", "block", "energy")


def prorated_width(width: Decimal, ratio: Ratio) -> Decimal:
    return width if ratio == FULL else round_half_up(ratio.of(width), WHOLE)


@lru_cache(maxsize=4096)
def standing_lines(
    plan: Plan, size: Size | None, ratio: Ratio, zero_use: bool, power_factor: Decimal | None
) -> tuple[Line, ...]:
    table, lines = plan.table, []
    if table.basic:
        assert size is not None
        amount, working = _basic_charge(table.basic, size, zero_use, power_factor)
        label = f"基本料金（{size}）"
        lines.append(monthly_line("basic", label, amount, ratio, plan.clause, tuple(working)))
    if table.block:
        step = message(
            "{price} yen for the first {quantity} kWh",
            price=table.block.price,
            quantity=table.block.quantity,
        )
        line = monthly_line("block", "最低料金", table.block.price, ratio, plan.clause, (step,))
        lines.append(line._replace(quantity=prorated_width(table.block.quantity, ratio)))
    return tuple(lines)


def minimum_lines(plan: Plan, ratio: Ratio, lines: list[Line]) -> list[Line]:
    table = plan.table
    if table.minimum is None:
        return []
    floor = monthly_line("minimum", "最低月額料金との差額", table.minimum, ratio, plan.clause)
    if table.minimum_covers == "rates":
        lines = [line for line in lines if line.kind in _RATE_LINES]
    if (charged := total_of(lines)) >= floor.amount:
        return []
    step = message(
        "The minimum of {minimum} yen − {charged} yen = {amount} yen",
        minimum=floor.amount,
        charged=charged,
        amount=floor.amount - charged,
    )
    return [floor._replace(amount=floor.amount - charged, working=(*floor.working, step))]


def _basic_charge(
    basic: Basic, size: Size, zero_use: bool, power_factor: Decimal | None
) -> tuple[Decimal, list[Message]]:
    amount, step = _full_basic(basic, size)
    working = [step]
    if basic.by_demand:
        highest = message(
            "Contract power is the highest demand in twelve months: {size}", size=size
        )
        working.insert(0, highest)
    if zero_use:
        if basic.at_zero_use == "half":
            amount /= 2
            working.append(message("Halved at zero use: {amount} yen", amount=amount))
    elif basic.power_factor is not None:
        if power_factor is None:
            raise Held(Cause.METERING, message("The reading has no power factor."))
        factor = round_half_up(power_factor, WHOLE)
        percent = 100 + basic.power_factor - factor
        amount = amount * percent / 100
        working.append(
            message(
                "Power factor {factor}%: × {percent}% = {amount} yen",
                factor=factor,
                percent=percent,
                amount=amount,
            )
        )
    return amount, working


def _full_basic(basic: Basic, size: Size) -> tuple[Decimal, Message]:
    if size.unit == AMPERES:
        amount = basic.by_ampere[size.amount]
        return amount, message("{size}: {amount} yen a month", size=size, amount=amount)
    price = basic.per(size.unit)
    assert price is not None
    if basic.first is None:
        amount = price * size.amount
        return amount, message(
            "{price} yen × {quantity} = {amount} yen", price=price, quantity=size, amount=amount
        )
    above = Size(max(size.amount - basic.first.size, ZERO), size.unit)
    amount = basic.first.price + price * above.amount
    return amount, message(
        "{flat} yen for the first {first} + {price} yen × {above} = {amount} yen",
        flat=basic.first.price,
        first=Size(basic.first.size, size.unit),
        price=price,
        above=above,
        amount=amount,
    )
