"""The lines that a gas rate table gives for one part of a period."""

from decimal import Decimal

from tabular.messages import Message, message

from .adjustments import Use
from .basis import Part
from .contract_types import GasTable
from .lines import Line, metered_line, monthly_line
from .rounding import FULL, Ratio
from .sheets import Plan
from .timetable import OTHER_SEASON


def pick_table(plan: Plan, part: Part, volume: Decimal, ratio: Ratio) -> tuple[GasTable, Message]:
    """The whole period's volume, as if the period were a full month, picks one table."""
    season = part.season_days[0][0] if part.season_days else OTHER_SEASON
    table = next(
        each
        for each in plan.table.tables_in(season)
        if each.up_to is None or volume * ratio.out_of <= each.up_to * ratio.days
    )
    measured = f"{volume:,f}" + ("" if ratio == FULL else f" × {ratio.out_of} ÷ {ratio.days}")
    return table, message("{volume} m³ picks table {name}", volume=measured, name=table.name)


def rate_lines(plan: Plan, table: GasTable, picked: Message, use: Use) -> list[Line]:
    step = message("{amount} yen a month", amount=table.basic)
    label = f"基本料金（料金表{table.name}）"
    lines = [monthly_line("basic", label, table.basic, use.ratio, plan.clause, (picked, step))]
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
        lines.append(monthly_line("flow_basic", label, amount, use.ratio, plan.clause, (step,)))
    label = f"従量料金（料金表{table.name}）"
    return [*lines, metered_line("energy", label, use.quantity, table.price, plan.clause)]
