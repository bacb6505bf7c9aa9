"""Tiers and time bands, and which kWh go to which band."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import chain
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from tabular.messages import gettext_noop, message

from ..arrays import Positions, np
from ..holds import Cause, Held
from ..metering import HalfHours, whole_kilowatt_hours
from ..months import days_from
from ..rounding import apportion
from ..timetable import OTHER_SEASON, SLOTS_A_DAY, Hours, Season, is_day_off, season_of, slots_in
from ..values import Code, Labels, Name, Price, Spec
from .limits import LimitedBySize


def _other_last(prices: dict[str, Decimal]) -> dict[str, Decimal]:
    """PostgreSQL keeps no order of keys."""
    return dict(sorted(prices.items(), key=lambda item: item[0] == OTHER_SEASON))


# Pydantic puts a union's tag in an error's place; `validation` takes out tags in brackets.
SeasonalPrice = Annotated[
    Annotated[Price, Tag("<one>")]
    | Annotated[dict[Code, Price], AfterValidator(_other_last), Tag("<by season>")],
    Discriminator(lambda value: "<by season>" if isinstance(value, dict) else "<one>"),
]
Days = Annotated[
    Literal["all", "working", "off", "declared"],
    Labels(
        all=gettext_noop("every day"),
        working=gettext_noop("working days"),
        off=gettext_noop("days off"),
        declared=gettext_noop("only what the reading states"),
    ),
]


class Tier(LimitedBySize):
    price: SeasonalPrice | None = Field(None, title=gettext_noop("price"))
    amount: Price | None = Field(None, title=gettext_noop("or a flat sum"))


class Band(Spec):
    name: Name = Field(min_length=1, title=gettext_noop("name"))
    days: Days = Field("all", title=gettext_noop("days"))
    hours: tuple[Hours, ...] = Field((), title=gettext_noop("hours"))
    seasons: tuple[Code, ...] = Field((), title=gettext_noop("seasons"))
    price: SeasonalPrice | None = Field(None, title=gettext_noop("price"))
    tiers: tuple[Tier, ...] = Field((), title=gettext_noop("tiers"))

    @model_validator(mode="before")
    @classmethod
    def _one_open_tier_is_a_price(cls, data: Any) -> Any:
        match data:
            case {"tiers": [{"price": price} as tier]} if len(tier) == 1 and "price" not in data:
                return data | {"price": price, "tiers": ()}
        return data

    @cached_property
    def steps(self) -> tuple[Tier, ...]:
        return self.tiers if self.price is None else (Tier.model_construct(price=self.price),)

    @cached_property
    def priced_seasons(self) -> frozenset[str]:
        prices = (step.price for step in self.steps)
        return frozenset(name for price in prices if isinstance(price, dict) for name in price)

    def price_season(self, season: str) -> str:
        """The season as this band's prices tell seasons apart; empty if they do not."""
        if season in self.priced_seasons:
            return season
        return OTHER_SEASON if self.priced_seasons else ""

    def matches(self, season: str, day_off: bool, slot: int) -> bool:
        return (
            self.days in ("all", "off" if day_off else "working")
            and (not self.seasons or season in self.seasons)
            and (not self.hours or any(slot in slots_in(hours) for hours in self.hours))
        )


BySeason = tuple[tuple[str, int], ...]  # whole kWh


class BandSum(NamedTuple):
    band: int
    season: str  # empty where the band's price has no seasons
    watt_hours: int


class Layout(NamedTuple):
    """Which half hours of some days go to which band."""

    bands: tuple[int, ...]  # of each group
    seasons: tuple[str, ...]
    order: Positions  # the half hours' positions, group after group
    starts: Positions  # where each group starts in that order

    def sums(self, half_hours: HalfHours) -> tuple[BandSum, ...]:
        sums = np.add.reduceat(half_hours.take(self.order), self.starts, dtype=np.int64).tolist()
        return tuple(map(BandSum, self.bands, self.seasons, sums))


@dataclass(frozen=True, eq=False)
class Timetable:
    """A contract type's bands in time. Tiers without bands are one band that takes everything."""

    bands: Sequence[Band]
    seasons: Mapping[str, Season]
    days_off: Sequence[str]
    last_takes_the_rest: bool

    def band_at(self, season: str, day_off: bool, slot: int) -> int | None:
        bands = enumerate(self.bands)
        return next((index for index, band in bands if band.matches(season, day_off, slot)), None)

    def pattern(self, season: str, day_off: bool) -> list[tuple[int, str]]:
        """The band of each half hour of such a day, with the season that prices it."""
        bands = (self.band_at(season, day_off, slot) for slot in range(SLOTS_A_DAY))
        return [
            (band, self.bands[band].price_season(season))
            for band in bands
            if band is not None  # validation leaves no half hour without a band
        ]

    def quantities(self, sums: Sequence[BandSum]) -> list[int]:
        """Whole kWh for each."""
        rounded = [whole_kilowatt_hours(watt_hours) for _, _, watt_hours in sums]
        if self.last_takes_the_rest:
            left = whole_kilowatt_hours(sum([each.watt_hours for each in sums]))
            for index, each in enumerate(rounded):
                rounded[index] = left if index == len(rounded) - 1 else min(each, left)
                left -= rounded[index]
        return rounded

    def by_band(self, sums: Sequence[BandSum]) -> dict[int, BySeason]:
        used: dict[int, BySeason] = {}
        for (band, season, _), quantity in zip(sums, self.quantities(sums), strict=True):
            used[band] = (*used.get(band, ()), (season, quantity))
        return used

    def season_days(self, start: date, end: date) -> tuple[tuple[str, int], ...]:
        return tuple(Counter(season_of(d, self.seasons) for d in days_from(start, end)).items())

    def days_of(self, name: str, start: date, end: date) -> int:
        seasons = next((band.seasons for band in self.bands if band.name == name), ())
        return sum(
            n for season, n in self.season_days(start, end) if season in seasons or not seasons
        )

    def sums_of_registers(
        self, stated: Mapping[str, Decimal], start: date, end: date
    ) -> tuple[BandSum, ...]:
        """Each band's kWh, shared between its seasons by days."""
        names, sums = [band.name for band in self.bands], []
        for unknown in sorted(stated.keys() - names):
            reason = message(
                "The reading has a band “{name}”, but the plan's are {names}.",
                name=unknown,
                names="、".join(names),
            )
            raise Held(Cause.METERING, reason)
        for index, band in enumerate(self.bands):
            days: Counter[str] = Counter()
            for season, count in self.season_days(start, end):
                if not band.seasons or season in band.seasons:
                    days[band.price_season(season)] += count
            if days and band.name not in stated:
                reason = message("The reading has no kWh for the band “{name}”.", name=band.name)
                raise Held(Cause.METERING, reason)
            if not days and stated.get(band.name):
                reason = message("The band “{name}” has no day in this period.", name=band.name)
                raise Held(Cause.METERING, reason)
            shares = apportion(stated[band.name], list(days.values())) if days else ()
            sums += [
                BandSum(index, s, int(kwh * 1000)) for s, kwh in zip(days, shares, strict=True)
            ]
        return tuple(sums)


@lru_cache(maxsize=1024)
def layout(timetable: Timetable, start: date, end: date) -> Layout:
    days = [
        (season_of(day, timetable.seasons), is_day_off(day, timetable.days_off))
        for day in days_from(start, end)
    ]
    patterns = {kind: timetable.pattern(*kind) for kind in dict.fromkeys(days)}
    groups = sorted(dict.fromkeys(chain(*patterns.values())), key=lambda group: group[0])
    numbered = {kind: np.array([*map(groups.index, each)]) for kind, each in patterns.items()}
    numbers = np.concatenate([numbered[kind] for kind in days])
    order = numbers.argsort(kind="stable")
    bands, seasons = zip(*groups, strict=True)
    return Layout(bands, seasons, order, numbers[order].searchsorted(range(len(groups))))
