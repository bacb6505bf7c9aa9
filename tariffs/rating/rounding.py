"""The roundings that tariffs use. None is Python's default, which rounds half to even."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from typing import NamedTuple

ZERO = Decimal(0)
SEN = Decimal("0.01")
YEN = WHOLE = Decimal(1)
TEN_YEN = Decimal("1E1")
HUNDRED_YEN = Decimal("1E2")


def cut(value: Decimal, unit: Decimal) -> Decimal:
    """切り捨て: drop what is below `unit`, a power of ten, toward zero."""
    return value.quantize(unit, ROUND_DOWN) + ZERO  # adding 0 clears -0 and exponents


def round_half_up(value: Decimal, unit: Decimal) -> Decimal:
    """四捨五入: to the nearest `unit`, a power of ten, with halves away from zero."""
    return value.quantize(unit, ROUND_HALF_UP) + ZERO


def round_up(value: Decimal, unit: Decimal) -> Decimal:
    """切り上げ: raise to the next `unit`, a power of ten, away from zero."""
    return value.quantize(unit, ROUND_UP) + ZERO


ROUNDINGS = {"cut": cut, "round": round_half_up, "up": round_up}


def plain(value: Decimal) -> Decimal:
    """The one spelling of a number: 89.60 and 89.6 are the same price."""
    return value.normalize() + ZERO


def with_sen(value: Decimal) -> Decimal:
    """The same number, showing at least two decimals."""
    padded = value.quantize(SEN) + ZERO
    return padded if padded == value else value.normalize()


class Ratio(NamedTuple):
    """A share of days. It is never rounded, nor reduced, so that a bill can print 15/30."""

    days: int
    out_of: int

    def of(self, value: Decimal) -> Decimal:
        return value * self.days / self.out_of

    def times(self, other: "Ratio") -> "Ratio":
        return Ratio(self.days * other.days, self.out_of * other.out_of)

    def __str__(self) -> str:
        return f"{self.days}/{self.out_of}"


FULL = Ratio(1, 1)


def apportion(total: Decimal, weights: Sequence[int | Decimal]) -> list[Decimal]:
    """Each share but the last is rounded to a whole unit and never exceeds what is left."""
    if len(weights) == 1:
        return [total]
    whole, left, shares = sum(weights), total, []
    for weight in weights[:-1]:
        share = min(left, round_half_up(total * weight / whole, WHOLE)) if whole else ZERO
        shares.append(share)
        left -= share
    return [*shares, left]
