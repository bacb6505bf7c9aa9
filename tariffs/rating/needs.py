"""The outside prices that an adjustment needs for one billing month."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import Message, gettext_noop, message

from .months import month_text

FUELS = {
    "crude": gettext_noop("crude oil"),
    "lng": gettext_noop("LNG"),
    "coal": gettext_noop("coal"),
    "lpg": gettext_noop("LPG"),
    "propane": gettext_noop("propane"),
    "butane": gettext_noop("butane"),
}
SPOT_AREAS = {
    "system": gettext_noop("system price"),
    "hokkaido": gettext_noop("Hokkaido"),
    "tohoku": gettext_noop("Tohoku"),
    "tokyo": gettext_noop("Tokyo"),
    "chubu": gettext_noop("Chubu"),
    "hokuriku": gettext_noop("Hokuriku"),
    "kansai": gettext_noop("Kansai"),
    "chugoku": gettext_noop("Chugoku"),
    "shikoku": gettext_noop("Shikoku"),
    "kyushu": gettext_noop("Kyushu"),
}

# The prices that the state sets, under their customary codes.
USUAL_SERIES = {
    "levy": "再生可能エネルギー発電促進賦課金",
    "subsidy_low": "国の支援による値引き・低圧",
    "subsidy_high": "国の支援による値引き・高圧",
    "subsidy_gas": "国の支援による値引き・都市ガス",
}


class FuelWindow(NamedTuple):
    """Answered by a price per fuel."""

    commodity: str
    first: date
    last: date

    @property
    def key(self) -> str:
        return f"fuel:{self.commodity}:{month_text(self.first)}:{month_text(self.last)}"

    @property
    def months(self) -> Message:
        return message(
            "{first} to {last}", first=month_text(self.first), last=month_text(self.last)
        )

    def missing(self) -> Message:
        return message("No fuel price for {months}.", months=self.months)


class SeriesMonth(NamedTuple):
    """Answered by `price`, and by `block_price` where one was announced."""

    series: str
    month: date
    name: str | Message = ""  # of the series

    @property
    def key(self) -> str:
        return f"series:{self.series}:{month_text(self.month)}"

    def missing(self) -> Message:
        return message(
            "No monthly price “{series}” for {month}.",
            series=self.name or self.series,
            month=month_text(self.month),
        )


def stated_mean_series(area: str) -> str:
    return f"jepx-{area}"


def stated_mean_name(area: str) -> Message:
    return message("JEPX mean, {area}", area=Message(SPOT_AREAS[area]))


class SpotWindow(NamedTuple):
    """Answered, when no half hour is missing, by `all_day` and `daytime`: sums of prices."""

    area: str
    first: date
    last: date
    daytime_slots: tuple[int, ...]
    month: date | None = None  # that it prices

    @property
    def stand_in(self) -> SeriesMonth | None:
        """Where JEPX published no price, an operator may state the mean as a monthly price."""
        if self.month is None:
            return None
        return SeriesMonth(stated_mean_series(self.area), self.month, stated_mean_name(self.area))

    @property
    def key(self) -> str:
        daytime = sum(1 << slot for slot in self.daytime_slots)
        return f"spot:{self.area}:{self.first}:{self.last}:{daytime:x}"

    @property
    def incomplete(self) -> Message:
        return message(
            "The JEPX prices of {area} from {first} to {last} are incomplete.",
            area=Message(SPOT_AREAS[self.area]),
            first=self.first,
            last=self.last,
        )

    def missing(self) -> Message:
        if not (stand_in := self.stand_in):
            return self.incomplete
        return message(
            "{incomplete} If JEPX published none, state the mean as the monthly price "
            "“{series}” for {month}.",
            incomplete=self.incomplete,
            series=stand_in.name,
            month=month_text(stand_in.month),
        )


Need = FuelWindow | SeriesMonth | SpotWindow
Figures = Mapping[str, Decimal]
# By `Need.key`. What is not known is absent.
Prices = Mapping[str, Figures]
