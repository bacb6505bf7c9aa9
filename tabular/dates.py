"""Dates and months from the ways in which Japanese offices, and Excel, write them."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import Refused, message
from tabular.spelling import excerpt, narrow


class _Era(NamedTuple):
    name: str
    spellings: tuple[str, ...]
    first_day: date
    last_day: date


_ERAS = (
    _Era("令和", ("令和", "令", "㋿", "r"), date(2019, 5, 1), date.max),
    _Era("平成", ("平成", "平", "㍻", "h"), date(1989, 1, 8), date(2019, 4, 30)),
    _Era("昭和", ("昭和", "昭", "㍼", "s"), date(1926, 12, 25), date(1989, 1, 7)),
)
_ERA_BY_SPELLING = {spelling: era for era in _ERAS for spelling in era.spellings}
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTH_BY_NAME = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES, 1)
    for spelling in (name, name[:3], name[:4])
}
_YEARS = range(1900, 2200)
_OPEN_END = date(9999, 12, 31)  # what many systems write for "no end"
_MAX_LENGTH = 60

# Serial numbers are taken from 1982 to 2099 only, so that a year or a count is never a date.
_SERIALS = range(30_000, 73_051)
_SERIAL_EPOCH = date(1899, 12, 30)

_YEAR = rf"(?:(?P<era>{'|'.join(_ERA_BY_SPELLING)})\.? *(?P<era_year>元|\d\d?)|(?P<year>\d{{4}}))"
_MONTH = r"(?P<month>\d\d?)"
_NAME = rf"(?P<name>{'|'.join(_MONTH_BY_NAME)})\.?"
_DAY = r"(?P<day>\d\d?)"


def _compile(*patterns: str) -> tuple[re.Pattern[str], ...]:
    return tuple(re.compile(pattern, re.ASCII) for pattern in patterns)


_DATES = _compile(
    rf"{_YEAR} *(?P<mark>[-/.]) *{_MONTH} *(?P=mark) *{_DAY}",
    rf"{_YEAR} *年 *{_MONTH} *月 *{_DAY} *日?",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<era>[rhs])(?P<era_year>\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    rf"{_DAY}[- ]{_NAME}[- ](?P<year>\d{{4}})",
    rf"{_NAME} {_DAY},? (?P<year>\d{{4}})",
)
_MONTHS = _compile(
    rf"{_YEAR} *[-/] *{_MONTH}(?:月[分度]?)?",
    rf"{_YEAR} *年 *{_MONTH} *月[分度]?",
    # 2023.1 is left out: it is also what Excel makes of 2023.10.
    rf"(?!\d{{4}}\.1$){_YEAR}\.{_MONTH}(?:月[分度]?)?",
    r"(?P<year>\d{4})(?P<month>\d\d)",
    rf"{_NAME}[- ](?:(?P<year>\d{{4}})|(?P<short_year>\d\d))",
    rf"(?P<year>\d{{4}})[- ]{_NAME}",
)
_WEEKDAY_AND_MIDNIGHT = re.compile(
    r"(?: *\([月火水木金土日](?:曜日?)?\)| *[月火水木金土日]曜日?)?"
    r"(?:[ t]+(?:0?0:00(?::00(?:\.0+)?)?(?: ?\+09:?00)?|12:00(?::00)? am))?$"
)
_YEAR_NOT_FIRST = re.compile(r"\d\d?[-/.]\d\d?[-/.](?:\d\d?|\d{4})")


def read_date(value: object) -> date:
    """Read 2023-07-05, 2023/7/5, 20230705, 2023年7月5日, 令和5年7月5日, R5.7.5 or an Excel date."""
    if isinstance(value, date):
        return _without_time(value)
    text = _as_text(value)
    if day := _find_date(text, value):
        return day
    raise Refused(
        message("“{value}” is not a date. Write it like 2023-07-05.", value=excerpt(value))
    )


def read_month(value: object) -> date:
    """Read 2023-07, 202307, 2023年7月分, R5.7 or Jul-23 as the first day of that month.

    Excel stores a month as its first day, so that date is taken too. Any other day is refused.
    """
    if isinstance(value, date):
        day: date | None = _without_time(value)
    else:
        text = _as_text(value)
        for pattern in _MONTHS:
            if match := pattern.fullmatch(text):
                return _build(match.groupdict(), value)
        day = _find_date(text, value)
    if day is None or day.day != 1:
        raise Refused(
            message("“{value}” is not a month. Write it like 2023-07.", value=excerpt(value))
        )
    return day


def _as_text(value: object) -> str:
    if isinstance(value, int | float | Decimal):
        return excerpt(value).removesuffix(".0")
    text = narrow(value).lower() if isinstance(value, str) else ""
    return _WEEKDAY_AND_MIDNIGHT.sub("", text) if len(text) <= _MAX_LENGTH else ""


def _without_time(value: date) -> date:
    if isinstance(value, datetime):
        if value.time() != time.min:
            raise Refused(
                message("“{value}” has a time of day. Give the date alone.", value=excerpt(value))
            )
        value = value.date()
    if value.year not in _YEARS and value != _OPEN_END:
        raise _no_such_date(value)
    return value


def _find_date(text: str, value: object) -> date | None:
    for pattern in _DATES:
        if match := pattern.fullmatch(text):
            return _build(match.groupdict(), value)
    if text.isascii() and text.isdigit() and len(text) == 5 and int(text) in _SERIALS:
        return _SERIAL_EPOCH + timedelta(days=int(text))
    if _YEAR_NOT_FIRST.fullmatch(text):
        raise Refused(
            message(
                "The order of year, month and day in “{value}” is unknown. "
                "Write the year first, in four digits, like 2023-07-05.",
                value=excerpt(value),
            )
        )
    return None


def _build(parts: dict[str, str | None], value: object) -> date:
    era = _ERA_BY_SPELLING.get(parts.get("era") or "")
    if era:
        year = era.first_day.year - 1 + int((parts["era_year"] or "").replace("元", "1"))
    elif short_year := parts.get("short_year"):
        year = 2000 + int(short_year)
    else:
        year = int(parts["year"] or 0)
    month = _MONTH_BY_NAME.get(parts.get("name") or "") or int(parts["month"] or 0)
    try:
        day = date(year, month, int(parts.get("day") or 1))
    except ValueError:
        raise _no_such_date(value) from None
    if year not in _YEARS and day != _OPEN_END:
        raise _no_such_date(value)
    if era:
        first_day = era.first_day if parts.get("day") else era.first_day.replace(day=1)
        if not first_day <= day <= era.last_day:
            raise Refused(
                message(
                    "“{value}” is outside the {era} era. Check it, or write the Western year.",
                    value=excerpt(value),
                    era=era.name,
                )
            )
    return day


def _no_such_date(value: object) -> Refused:
    return Refused(message("There is no such date as “{value}”.", value=excerpt(value)))
