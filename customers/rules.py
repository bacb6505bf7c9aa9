"""What a reading or a contract must satisfy, whether it comes from a file, a form or the API."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tabular.intake import Fault
from tabular.messages import Message, Refused, message
from tabular.texts import SUPPLY_POINT_LENGTHS, read_code, read_name
from tariffs.rating.months import add_months, count_days, month_of, month_text
from tariffs.rating.periods import MONTH_LEEWAY
from tariffs.rating.sizes import read_size
from tariffs.rating.values import CODE_LENGTH, NAME_LENGTH, Commodity, check_code, check_figure

from . import meters
from .meters import Meter
from .models import Reading
from .queries.supplies import Period

LONGEST_PERIOD = 400  # days; a longer one has a mistyped year
OPTIONS_LENGTH = 500
_YEARS = range(1900, 2200)
_SUPPLY_POINT_LENGTH = dict(
    zip((Commodity.ELECTRICITY.value, Commodity.GAS.value), SUPPLY_POINT_LENGTHS, strict=True)
)
_BACKWARDS = message("The end is before the start.")


class Use(NamedTuple):
    """What a reading states, under the names of its fields."""

    start_date: date
    end_date: date
    quantity: Decimal | None
    stated_month: date | None
    full_days: int | None
    demand: Decimal | None
    power_factor: Decimal | None
    exported: Decimal | None = None
    is_delayed: bool = False
    meters: str = ""

    @classmethod
    def of(cls, reading: Reading) -> "Use":
        return cls._make(getattr(reading, name) for name in cls._fields)


def use_fault(use: Use) -> Fault | None:
    start, end, quantity, stated_month, full_days, demand, power_factor, exported, *_ = use
    return _period_fault(start, end, stated_month, full_days) or _figure_fault(
        quantity, demand, power_factor, exported
    )


@lru_cache(maxsize=8192)
def _period_fault(
    start: date, end: date, month: date | None, full_days: int | None
) -> Fault | None:
    if fault := day_fault("start_date", start) or day_fault("end_date", end):
        return fault
    if end < start:
        return Fault("end_date", end, _BACKWARDS)
    too_long = message("A period has from 1 to {limit} days.", limit=LONGEST_PERIOD)
    if count_days(start, end) > LONGEST_PERIOD:
        return Fault("end_date", end, too_long)
    if full_days is not None and not 1 <= full_days <= LONGEST_PERIOD:
        return Fault("full_days", full_days, too_long)
    earliest, latest = (add_months(month_of(end), side * MONTH_LEEWAY) for side in (-1, 1))
    if month and not (month.day == 1 and earliest <= month <= latest):
        cause = message(
            "The billing month {month} is more than {limit} months from the period's last day.",
            month=month_text(month),
            limit=MONTH_LEEWAY,
        )
        return Fault("stated_month", month_text(month), cause)
    return None


@lru_cache(maxsize=8192)
def _figure_fault(
    quantity: Decimal | None,
    demand: Decimal | None,
    power_factor: Decimal | None,
    exported: Decimal | None,
) -> Fault | None:
    figures = {
        "quantity": quantity,
        "demand": demand,
        "power_factor": power_factor,
        "exported": exported,
    }
    for field, figure in figures.items():
        if figure is None:
            continue
        if figure < 0:
            return Fault(field, figure, message("{value} is negative.", value=figure))
        try:
            check_figure(figure)
        except Refused as refusal:
            return Fault(field, figure, refusal.causes[0])
    # 0.95 may mean 95%. Meters report 0 for a month without use.
    if power_factor is not None and not (1 < power_factor <= 100 or power_factor == quantity == 0):
        cause = message(
            "{value} is not a power factor. Write a percentage up to 100, such as 95.",
            value=power_factor,
        )
        return Fault("power_factor", power_factor, cause)
    return None


def with_meters(use: Use, stated: Sequence[Meter]) -> Use:
    """The meters give the quantity. Raises `Refused` where their values cannot be right."""
    if not stated:
        return use._replace(meters="")
    numbers = [each.name for each in stated]
    if len({bool(each.band) for each in stated}) > 1:
        raise Refused(message("Give a time band on every row of the reading, or on none."))
    if len(stated) > 1 and ("" in numbers or len(set(numbers)) < len(numbers)):
        raise Refused(message("With several meters, give each its own number."))
    if len(stated) > meters.MOST_METERS:
        raise Refused(message("A reading has at most {limit} meters.", limit=meters.MOST_METERS))
    measured = [each.measured() for each in stated]
    for value in (value for each in measured for value in each if isinstance(value, Decimal)):
        if value < 0:
            raise Refused(message("{value} is negative.", value=value))
    return use._replace(quantity=meters.total_of(measured), meters=meters.encode(measured))


def day_fault(field: str, day: date) -> Fault | None:
    if day.year in _YEARS:
        return None
    return Fault(field, day, message("There is no such date as “{value}”.", value=day))


def reading_overlap(use: Use, others: Iterable[Use]) -> Fault | None:
    for other in others:
        if other.start_date <= use.end_date and use.start_date <= other.end_date:
            cause = message(
                "The period overlaps this contract's reading from {start} to {end}. "
                "If that one is wrong, edit or void it.",
                start=other.start_date,
                end=other.end_date,
            )
            field = "start_date" if other.start_date <= use.start_date else "end_date"
            return Fault(field, getattr(use, field), cause)
    return None


def supply_fault(period: Period) -> Fault | None:
    if period.end_date and period.end_date < period.start_date:
        return Fault("end_date", period.end_date, _BACKWARDS)
    return day_fault("start_date", period.start_date)


def supply_overlap(period: Period, others: Iterable[Period], *, is_new: bool) -> Fault | None:
    """An open-ended row is followed only by a change. The same row again has a wrong date."""
    for other in _neighbours(period, list(others)):
        earlier, later = (
            (other, period) if other.start_date < period.start_date else (period, other)
        )
        if (
            earlier.end_date >= later.start_date
            if earlier.end_date
            else is_new and earlier.conditions == later.conditions
        ):
            cause = message(
                "The period overlaps this contract's supply from {start}. "
                "If a date of that one is wrong, edit it on the contract's page.",
                start=other.start_date,
            )
            field = "end_date" if earlier is period and period.end_date else "start_date"
            return Fault(field, getattr(period, field), cause)
    return None


def preceding(start: date, periods: Iterable[Period]) -> Period | None:
    return max((each for each in periods if each.start_date < start), default=None)


def _neighbours(period: Period, others: list[Period]) -> Iterator[Period]:
    later = min((each for each in others if each.start_date > period.start_date), default=None)
    return filter(None, (preceding(period.start_date, others), later))


def supply_point_fault(supply_point: str, commodity: str) -> Fault | None:
    is_lp_gas = commodity == Commodity.GAS and not supply_point
    if len(supply_point) == (length := _SUPPLY_POINT_LENGTH[commodity]) or is_lp_gas:
        return None
    cause = message(
        "“{value}” has {count} digits, but a supply point number for {commodity} has {expected}.",
        value=supply_point,
        count=len(supply_point),
        commodity=Message(commodity),
        expected=length,
    )
    return Fault("supply_point", supply_point, cause)


def commodity_fault(terms: str, commodity: str) -> Fault:
    cause = message(
        "The contract is for {commodity}, and the terms “{terms}” are not.",
        commodity=Message(commodity),
        terms=terms,
    )
    return Fault("terms", terms, cause)


def read_number(value: object) -> str:
    """A contract's, a customer's or a meter's number."""
    return _no_longer_than(CODE_LENGTH, read_code(value))


def read_customer_name(value: object) -> str:
    return _no_longer_than(NAME_LENGTH, read_name(value))


def read_contract_size(value: object) -> str:
    return str(read_size(read_code(value)))


def read_options(value: object) -> str:
    """In one order, so that the same options are never a change."""
    codes = {check_code(code) for code in re.split(r"[\s,、]+", read_name(value)) if code}
    return _no_longer_than(OPTIONS_LENGTH, " ".join(sorted(set(map(read_code, codes)))))


def _no_longer_than(limit: int, text: str) -> str:
    if len(text) > limit:
        raise Refused(message("The text is longer than {limit} characters.", limit=limit))
    return text
