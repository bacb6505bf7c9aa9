"""A reading's period: its reading day, its billing month, and how it is prorated."""

from datetime import date

from .months import ONE_DAY, add_months, count_days, day_in, last_day, month_of
from .rounding import FULL, Ratio
from .rules import Proration
from .values import Commodity

# A stated billing month may be this many months from the month of the period's last day.
MONTH_LEEWAY = 3
GAS_MONTH = 30
GAS_SHORT, GAS_SHORT_AT_START_OR_END, GAS_LONG = 24, 29, 36


def reading_date(commodity: Commodity, end: date) -> date:
    """The day on which the meter is read and the payment obligation arises."""
    return end + ONE_DAY if commodity == Commodity.ELECTRICITY else end


def billing_month(
    commodity: Commodity, end: date, *, supply_ends: bool = False, reading_day: int | None = None
) -> date:
    read_on = reading_date(commodity, end)
    month = month_of(read_on)
    if supply_ends and reading_day and commodity == Commodity.ELECTRICITY:
        # The month of the scheduled reading that would have closed the period.
        return month if read_on <= day_in(month, reading_day) else add_months(month, 1)
    return month


def proration_ratio(
    commodity: Commodity,
    rules: Proration,
    start: date,
    end: date,
    *,
    starts_or_ends: bool,
    full_days: int | None,
    is_delayed: bool = False,
) -> Ratio:
    days = count_days(start, end)
    starts_or_ends = starts_or_ends and rules.at_move == "always"
    if is_delayed and rules.company_delay == "spared" and days > GAS_MONTH:
        return FULL
    if commodity == Commodity.GAS:
        short = GAS_SHORT_AT_START_OR_END if starts_or_ends else GAS_SHORT
        return FULL if short < days < GAS_LONG else Ratio(days, rules.denominator or GAS_MONTH)
    month_days = last_day(start).day
    too_long = days > month_days + rules.tolerance
    if too_long or (days < month_days - rules.tolerance and not starts_or_ends):
        return Ratio(days, rules.denominator or month_days)
    divisor = rules.denominator or full_days or month_days
    return Ratio(days, divisor) if starts_or_ends and days < divisor else FULL
