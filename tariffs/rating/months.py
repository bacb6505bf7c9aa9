"""Calendar arithmetic. A month is the date of its first day."""

from collections.abc import Iterator
from datetime import date, timedelta

ONE_DAY = timedelta(days=1)


def month_of(day: date) -> date:
    return day.replace(day=1)


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def last_day(month: date) -> date:
    return add_months(month, 1) - ONE_DAY


def day_in(month: date, day: int) -> date:
    """That day of the month; the 31st of February is its last day."""
    return month.replace(day=min(day, last_day(month).day))


def months_from(first: date, last: date) -> Iterator[date]:
    while first <= last:
        yield first
        first = add_months(first, 1)


def days_from(first: date, last: date) -> Iterator[date]:
    return (first + timedelta(days=offset) for offset in range(count_days(first, last)))


def count_days(first: date, last: date) -> int:
    return (last - first).days + 1


def month_text(month: date) -> str:
    return month.isoformat()[:7]
