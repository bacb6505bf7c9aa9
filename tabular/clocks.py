"""Times of day on the half hour, with or without their date."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from tabular.dates import read_date
from tabular.messages import Refused, message
from tabular.spelling import excerpt, narrow

SLOTS_PER_DAY = 48

_MAX_LENGTH = 80
_JAPAN = timedelta(hours=9)
_HALF_HOURS = ((0, 30), (0, 29), (1, 29))  # the first minute, and the minutes to the last
_TIME = re.compile(
    r"(?P<before>午前|午後|am|pm)? ?(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?"
    r"|時(?:(?P<minutes>\d\d?)分?|(?P<half>半))?)"
    r" ?(?P<after>am|pm)?(?: ?(?:\+09:?00|jst))?",
    re.ASCII,
)
_DIGITS = re.compile(r"\d{3,4}|0|30", re.ASCII)  # 0030, from which Excel drops the zeros
_SPAN_MARK = re.compile(r" ?(?:[-~〜ー]|から) ?")
_DATED = (
    re.compile(r"(\d{8})[ t]?(\d{4})(?:00)?", re.ASCII),
    re.compile(r"(.{6,}?(?:\d(?=[ t])|[日)]))[ t]*((?:午[前後] ?)?\d.*)", re.ASCII),
)


class Clock(NamedTuple):
    """`at` counts half hours from midnight. A bare time may be a half hour's start or its end."""

    at: int
    is_start: bool = False  # for certain, as in 0:00-0:30

    def __str__(self) -> str:
        shown = f"{self.at // 2}:{self.at % 2 * 30:02}"
        return f"{shown}-{Clock(self.at + 1)}" if self.is_start else shown


class Moment(NamedTuple):
    day: date | None
    clock: Clock | None

    def __str__(self) -> str:
        return " ".join(str(part) for part in self if part is not None)


def find_clock(text: str) -> Clock | None:
    """0:30, 0時30分 or 0030; or a half hour, as 0:00-0:30, 0:00-0:29, 0:01-0:30 or 0:00~."""
    parts = [text] if _TIME.fullmatch(text) else _SPAN_MARK.split(text)
    match [_minutes(part) if part else "" for part in parts]:
        case [int(at)] if at % 30 == 0:
            return Clock(at // 30)
        case [int(last)] if last % 30 == 29:
            start = last - 29
        case [int(start), ""] if start % 30 == 0:
            pass
        case ["", int(end)] if end % 30 == 0:
            start = (end - 30) % 1440
        case [int(start), int(end)] if (start % 30, (end - start) % 1440) in _HALF_HOURS:
            pass
        case _:
            return None
    return Clock(start // 30, is_start=True) if start < 1440 else None


def read_moment(value: object) -> Moment:
    """A time of day, a date, or both in one cell."""
    if isinstance(value, datetime):
        day, clock = read_date(value.date()), find_clock(f"{value:%H:%M:%S}")
        if clock is None or value.utcoffset() not in (None, _JAPAN):
            raise _not_a_time(value)
        return Moment(day, clock)
    text = narrow(excerpt(value) if isinstance(value, int) else str(value)).lower()
    if len(text) > _MAX_LENGTH:
        raise _not_a_time(value)
    if clock := find_clock(text):
        return Moment(None, clock)
    if not re.search("[:時]", text):
        with suppress(Refused):
            return Moment(read_date(value), None)
    for pattern in _DATED:
        if (match := pattern.fullmatch(text)) and (clock := find_clock(match[2])):
            return Moment(read_date(match[1]), clock)
    if re.search("[:時]", text):
        raise _not_a_time(value)
    return Moment(read_date(value), None)


def read_time(value: object) -> Moment:
    """Like `read_moment`, where the time of day must be there."""
    is_number = str(value).strip().isdigit() and len(str(value)) < 8
    if (is_number and not find_clock(narrow(str(value)))) or not (
        found := read_moment(value)
    ).clock:
        raise _not_a_time(value)
    return found


def _minutes(text: str) -> int | None:
    if _DIGITS.fullmatch(text):
        hour, minute = divmod(int(text), 100)
    elif match := _TIME.fullmatch(text):
        hour = int(match["hour"])
        minute = 30 if match["half"] else int(match["minute"] or match["minutes"] or 0)
        if match["second"] not in (None, "00", "59" if minute % 30 == 29 else "00"):
            return None
        if half_day := match["before"] or match["after"]:
            # 午後12時 is noon to some and midnight to others.
            if hour > (12 if half_day.isascii() else 11):
                return None
            hour = hour % 12 + 12 * (half_day in ("pm", "午後"))
    else:
        return None
    return hour * 60 + minute if minute < 60 and hour * 60 + minute <= 1440 else None


def _not_a_time(value: object) -> Refused:
    return Refused(
        message(
            "“{value}” is not a half hour in Japan's time. Write it like 0:30 or 0:00-0:30.",
            value=excerpt(value),
        )
    )
