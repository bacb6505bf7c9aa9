"""Prices printed both with and without tax, and the rate that they imply."""

from decimal import Decimal
from typing import NamedTuple

from .figures import Figure

_SEN = Decimal("0.01")
_WITHIN = 16  # characters between the two


class Twin(NamedTuple):
    gross: Figure
    net: Figure

    @property
    def rate(self) -> Decimal | None:
        """The whole percentage that gives one from the other, to the last digit printed."""
        gross, net = self.gross.value, self.net.value
        rate = round(gross / net - 1, 2) if net else Decimal(-1)
        last_digit = _SEN if gross % 1 or net % 1 else 1
        return rate if rate >= 0 and abs(net * (1 + rate) - gross) < last_digit else None

    def derived(self, *, prices_include_tax: bool) -> Figure:
        return self.net if prices_include_tax else self.gross


def twins_in(figures: list[Figure]) -> list[Twin]:
    twins, at = [], 0
    while at + 1 < len(figures):
        one, other = figures[at : at + 2]
        is_near = one.source is other.source and other.start - one.end <= _WITHIN
        if is_near and {one.has_tax, other.has_tax} == {True, False}:
            twins.append(Twin(one, other) if one.has_tax else Twin(other, one))
            at += 1
        at += 1
    return twins


def one_rate(twins: list[Twin]) -> Decimal | None:
    rates = {twin.rate for twin in twins}
    return rates.pop() if len(rates) == 1 else None
