"""What a contract says about the days of one reading."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Annotated, Literal, NamedTuple

from tabular.messages import gettext_noop, message

from .holds import Cause, Held
from .months import ONE_DAY
from .sizes import Size
from .values import Labels

# Which days count, where a contract has an option or an exemption for only part of a period.
PartlyHeld = Annotated[
    Literal["last_day", "first_day", "any_day", "days"],
    Labels(
        last_day=gettext_noop("in full, if it is held on the last day"),
        first_day=gettext_noop("in full, if it is held on the first day"),
        any_day=gettext_noop("in full, if it is held on any day"),
        days=gettext_noop("for its share of the days"),
    ),
]


class Supply(NamedTuple):
    """One row of a contract. Without an `end` it runs until the next row, or on."""

    start: date
    end: date | None
    terms: int
    contract_type: str
    size: Size | None = None
    options: tuple[str, ...] = ()
    levy_exemption: int = 0
    reading_day: int | None = None


class Stretch(NamedTuple):
    start: date
    end: date
    supply: Supply


class Coverage(NamedTuple):
    stretches: tuple[Stretch, ...]  # each row's days of the period
    since: date  # supplied without a break from this day
    ends: bool  # the period's last day is the last day of supply


def cover(rows: Sequence[Supply], start: date, end: date) -> Coverage:
    """Lay the contract's rows, in order of start, over a period. It is never clipped to them."""
    stretches: list[Stretch] = []
    since, day = None, start
    for index, row in enumerate(rows, 1):
        following = rows[index].start if index < len(rows) else None
        last = row.end or (following - ONE_DAY if following else date.max)
        runs_on = following is not None and following - ONE_DAY == last
        since = since or row.start
        if row.start <= day <= last:
            # Without the row's own dates, so that contracts of any age share an outline.
            stretches.append(Stretch(day, min(last, end), Supply(date.min, None, *row[2:7])))
            if last >= end:
                return Coverage(tuple(stretches), since, ends=last == end and not runs_on)
            day = last + ONE_DAY
        if not runs_on:
            since = None
    raise Held(Cause.OUTSIDE, message("The contract does not cover {day}.", day=day))


def rows_during(rows: Sequence[Supply], start: date, end: date) -> Iterator[Stretch]:
    """Each row that has days in the period, with those days."""
    for index, row in enumerate(rows, 1):
        last = row.end or (rows[index].start - ONE_DAY if index < len(rows) else date.max)
        if row.start <= end and start <= last:
            yield Stretch(max(row.start, start), min(last, end), row)
