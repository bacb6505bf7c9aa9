"""A bill's lines, each with the arithmetic that gave it."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import Message, message

from .rounding import FULL, SEN, ZERO, Ratio, cut


class Line(NamedTuple):
    kind: str
    label: str
    quantity: Decimal | None
    unit_price: Decimal | None
    amount: Decimal
    clause: str
    working: tuple[Message, ...] = ()
    tier: int | None = None


def total_of(lines: Iterable[Line]) -> Decimal:
    return sum([line.amount for line in lines], ZERO)


def metered_line(
    kind: str,
    label: str,
    quantity: Decimal,
    unit_price: Decimal,
    clause: str,
    working: tuple[Message, ...] = (),
    tier: int | None = None,
) -> Line:
    amount = quantity * unit_price + ZERO
    step = message(
        "{price} yen × {quantity} = {amount} yen",
        price=unit_price,
        quantity=quantity,
        amount=amount,
    )
    return Line(kind, label, quantity, unit_price, amount, clause, (*working, step), tier)


def monthly_line(
    kind: str,
    label: str,
    amount: Decimal,
    ratio: Ratio,
    clause: str,
    working: tuple[Message, ...] = (),
) -> Line:
    """A flat amount a month, which a short or long period prorates."""
    if ratio != FULL:
        prorated = cut(ratio.of(amount), SEN)
        step = message(
            "Prorated: {amount} yen × {ratio}, cut to the sen = {prorated} yen",
            amount=amount,
            ratio=ratio,
            prorated=prorated,
        )
        amount, working = prorated, (*working, step)
    return Line(kind, label, None, None, amount, clause, working)


def for_share(line: Line, share: Ratio) -> Line:
    """The line of an option that was held for only some of the days."""
    shared = monthly_line(line.kind, line.label, line.amount, share, line.clause, line.working)
    return shared._replace(label=f"{line.label}（{share}日）")
