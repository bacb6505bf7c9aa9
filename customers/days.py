"""Sets of days, as spans that include both their ends. An open span ends on `date.max`."""

from collections.abc import Iterable
from datetime import date

from tariffs.rating.months import ONE_DAY, count_days

Days = tuple[date, date]


def touch(one: Days, other: Days) -> bool:
    """Whether they share a day."""
    return one[0] <= other[1] and other[0] <= one[1]


def count_shared(one: Days, other: Days) -> int:
    return max(0, count_days(max(one[0], other[0]), min(one[1], other[1])))


def joined(spans: Iterable[Days]) -> list[Days]:
    """The same days in order, in as few spans as possible."""
    found: list[Days] = []
    for start, end in sorted(spans):
        if found and (start - found[-1][1]).days <= 1:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return found


def shared(spans: Iterable[Days], others: Iterable[Days]) -> list[Days]:
    others = list(others)
    return joined(
        (max(one[0], other[0]), min(one[1], other[1]))
        for one in spans
        for other in others
        if touch(one, other)
    )


def without(spans: Iterable[Days], others: Iterable[Days]) -> list[Days]:
    left, taken = [], sorted(others)
    for start, end in spans:
        for first, last in taken:
            if touch((start, end), (first, last)):
                if start < first:
                    left.append((start, first - ONE_DAY))
                if last >= end:
                    break
                start = last + ONE_DAY
        else:
            left.append((start, end))
    return left
