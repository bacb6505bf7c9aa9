"""Seasons, days off and hours of the day."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache
from typing import Annotated

from pydantic import AfterValidator, Field

from tabular.messages import Refused, gettext_noop, message

from .holds import Cause, Held
from .values import Notation, Spec

SLOTS_A_DAY = 48
OTHER_SEASON = "other"
SEASON_NAMES = {
    "spring": "春季",
    "summer": "夏季",
    "autumn": "秋季",
    "winter": "冬季",
    OTHER_SEASON: "その他季",
}
NATIONAL = "national"
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
LEAP_YEAR = 2000
_JAPANESE_DAYS = {
    "祝日": NATIONAL,
    **{
        f"{letter}曜{suffix}": weekday
        for letter, weekday in zip("月火水木金土日", WEEKDAYS, strict=True)
        for suffix in ("", "日")
    },
}


def _read_day_of_year(text: str) -> str:
    written = re.fullmatch(r"(\d\d?)[-/月](\d\d?)日?", unicodedata.normalize("NFKC", text).strip())
    try:
        return f"{date(LEAP_YEAR, *map(int, written.groups() if written else '00')):%m-%d}"
    except ValueError:
        raise Refused(
            message("“{value}” is not a day of the year: write it as 07-01.", value=text)
        ) from None


def _read_day_off(text: str) -> str:
    name = _JAPANESE_DAYS.get(text, text.lower())
    if name in WEEKDAYS or name == NATIONAL:
        return name
    if not text[:1].isdigit():
        raise Refused(
            message("“{value}” is not a day off: write sunday, national or 01-02.", value=text)
        )
    return _read_day_of_year(text)


def _read_hours(text: str) -> str:
    clock = r"([01]?\d|2[0-4]):([03]0)"
    written = re.fullmatch(rf"{clock}\s*[-~〜–]\s*{clock}", unicodedata.normalize("NFKC", text))
    times = [f"{int(written[i]):02}:{written[i + 1]}" for i in (1, 3)] if written else []
    if not times or times[0] == times[1] or times[0] >= "24:00" or times[1] > "24:00":
        raise Refused(
            message("“{value}” is not a span of half hours: write it as 10:00-17:00.", value=text)
        )
    return "-".join(times)


DayOfYear = Annotated[str, AfterValidator(_read_day_of_year), Notation.DAY_OF_YEAR]
DayOff = Annotated[str, AfterValidator(_read_day_off)]
Hours = Annotated[str, AfterValidator(_read_hours)]


@cache
def slots_in(hours: str) -> tuple[int, ...]:
    """The half hours of a span, from 0. A span may run past midnight."""
    start, end = (int(time[:2]) * 2 + (time[3] == "3") for time in hours.split("-"))
    if end < start:
        end += SLOTS_A_DAY
    return tuple(slot % SLOTS_A_DAY for slot in range(start, end))


class Season(Spec):
    first: DayOfYear = Field(alias="from", title=gettext_noop("from"))
    last: DayOfYear = Field(alias="to", title=gettext_noop("to"))

    def holds(self, day: date) -> bool:
        today = day.isoformat()[5:]
        if self.first <= self.last:
            return self.first <= today <= self.last
        return today >= self.first or today <= self.last


def season_of(day: date, seasons: Mapping[str, Season]) -> str:
    return next((name for name, season in seasons.items() if season.holds(day)), OTHER_SEASON)


def is_day_off(day: date, days_off: Sequence[str]) -> bool:
    return (
        WEEKDAYS[day.weekday()] in days_off
        or day.isoformat()[5:] in days_off
        or (NATIONAL in days_off and day in _national_holidays(day.year))
    )


@cache
def known_holidays(year: int) -> frozenset[date]:
    import holidays  # slow to load, and few commands need it

    return frozenset(holidays.country_holidays("JP", years=year))


def _national_holidays(year: int) -> frozenset[date]:
    if not (known := known_holidays(year)):
        raise Held(
            Cause.METERING, message("The national holidays of {year} are unknown.", year=year)
        )
    return known
