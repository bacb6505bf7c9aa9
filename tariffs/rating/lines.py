"""A bill's lines, each with the arithmetic that gave it."""

from collections.abc import Iterable
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from tabular.messages import Message, gettext_noop, message

from .rounding import FULL, ROUNDINGS, SEN, ZERO, Ratio, cut, plain

_ROUNDED = {
    "cut": gettext_noop("{exact} yen, cut to {unit} yen = {result} yen"),
    "round": gettext_noop("{exact} yen, rounded to {unit} yen = {result} yen"),
    "up": gettext_noop("{exact} yen, raised to {unit} yen = {result} yen"),
}


class Line(NamedTuple):
    kind: str
    label: str
    quantity: Decimal | None
    unit_price: Decimal | None
    amount: Decimal
    clause: str
    working: tuple[Message, ...] = ()
    tier: int | None = None
    monthly: Decimal | None = None  # of a prorated line: a whole month's amount

    def changed_to(self, amount: Decimal, step: Message) -> "Line":
        return Line(*self[:4], amount, self.clause, (*self.working, step), *self[7:])


_amount = attrgetter("amount")


def total_of(lines: Iterable[Line]) -> Decimal:
    return sum(map(_amount, lines), ZERO)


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
    if ratio == FULL:
        return Line(kind, label, None, None, amount, clause, working)
    prorated = cut(ratio.of(amount), SEN)
    step = message(
        "Prorated: {amount} yen × {ratio}, cut to the sen = {prorated} yen",
        amount=amount,
        ratio=ratio,
        prorated=prorated,
    )
    return Line(kind, label, None, None, prorated, clause, (*working, step), monthly=amount)


def rounded(exact: Decimal, rounding: str, unit: Decimal) -> tuple[Decimal, Message]:
    result = ROUNDINGS[rounding](exact, unit)
    return result, message(_ROUNDED[rounding], exact=plain(exact), unit=unit, result=result)


def for_share(line: Line, share: Ratio) -> Line:
    """The line of an option that was held for only some of the days."""
    shared = monthly_line(line.kind, line.label, line.amount, share, line.clause, line.working)
    return shared._replace(label=f"{line.label}（{share}日）")
