"""Figures as terms print them. No digit is ever dropped, so each reads back as the same number."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from decimal import Decimal
from functools import wraps
from typing import Any

from ..rating.parameters import Parameter
from ..rating.values import Notation, OwnValue

MINUS = "▲"
_ERAS = (("令和", date(2019, 5, 1)), ("平成", date(1989, 1, 8)), ("昭和", date(1926, 12, 25)))
_in_eras = ContextVar("in_eras", default=False)


def write(parameter: Parameter) -> str:
    value = parameter.value
    return str(value) if parameter.notation is None else _WRITERS[parameter.notation](value)


def _or_own(write: Callable[[Decimal], str]) -> Callable[[Decimal], str]:
    @wraps(write)
    def write_or_name(value: Decimal | OwnValue) -> str:
        return f"契約ごとに定める{value.name}" if isinstance(value, OwnValue) else write(value)

    return write_or_name


def number(value: Decimal | int, places: int = 0) -> str:
    """4,000, with at least that many decimals."""
    whole, _, decimals = f"{abs(Decimal(value)):,f}".partition(".")
    decimals = decimals.rstrip("0").ljust(places, "0")
    return f"{MINUS if value < 0 else ''}{whole}{'.' if decimals else ''}{decimals}"


@_or_own
def yen(value: Decimal) -> str:
    """54,000円, or 1,296.10円."""
    return f"{number(value, 2 if value % 1 else 0)}円"


@_or_own
def decimal_yen(value: Decimal) -> str:
    """89.60円, 0.046円."""
    return f"{number(value, 2)}円"


@_or_own
def gross_unit_yen(value: Decimal) -> str:
    """100.2210円."""
    return f"{number(value, 4)}円"


@_or_own
def sen(value: Decimal) -> str:
    """21円36銭, 14銭2厘, 3円79銭5厘. What is finer than a 厘 is left in yen."""
    thousandths = abs(value) * 1000
    if thousandths % 1:
        return decimal_yen(value)
    whole, rest = divmod(int(thousandths), 1000)
    hundredths, rin = divmod(rest, 10)
    if whole or not rest:
        text = f"{whole:,}円{hundredths:02}銭"
    else:
        text = f"{hundredths}銭" if hundredths else ""
    return f"{MINUS if value < 0 else ''}{text}{f'{rin}厘' if rin else ''}"


def weight(value: Decimal) -> str:
    """0.3780."""
    return number(value, 4)


@_or_own
def percent(rate: Decimal) -> str:
    return f"{number(rate * 100)}%"


def share(value: str) -> str:
    return {"half": "半額", "full": "全額"}.get(value) or percent(Decimal(value))


def day(value: date) -> str:
    return f"{month(value)}{value.day}日"


def month(value: date) -> str:
    return f"{_year(value)}年{value.month}月"


def _year(value: date) -> str:
    for name, first in _ERAS if _in_eras.get() else ():
        if value >= first:
            return f"{name}{value.year - first.year + 1 if value.year > first.year else '元'}"
    return str(value.year)


@contextmanager
def calendar(*, has_eras: bool) -> Iterator[None]:
    """Within it, dates are written in 和暦 or not."""
    token = _in_eras.set(has_eras)
    try:
        yield
    finally:
        _in_eras.reset(token)


def day_of_year(value: str) -> str:
    """7月1日, from 07-01."""
    return "{}月{}日".format(*map(int, value.split("-")))


_WRITERS: dict[Notation, Callable[[Any], str]] = {
    Notation.YEN: yen,
    Notation.SEN: sen,
    Notation.DECIMAL_YEN: decimal_yen,
    Notation.GROSS_UNIT_YEN: gross_unit_yen,
    Notation.WEIGHT: weight,
    Notation.PERCENT: percent,
    Notation.SHARE: share,
    Notation.NUMBER: number,
    Notation.DATE: day,
    Notation.MONTH: month,
    Notation.DAY_OF_YEAR: day_of_year,
}
