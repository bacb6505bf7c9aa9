"""A contract type (契約種別) and its rate table."""

from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import (
    Discriminator,
    Field,
    Tag,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from tabular.messages import Message, Refused, gettext_noop, message

from .sizes import AMPERES, FLOW, KVA, KW, Size
from .timetable import OTHER_SEASON, DayOff, Hours, Season, slots_in
from .values import Code, GasPrice, Name, Price, Quantity, Spec, Yen

# Pydantic puts a union's tag in an error's place; `validation` takes out tags in brackets.
SeasonalPrice = Annotated[
    Annotated[Price, Tag("<one>")] | Annotated[dict[Code, Price], Tag("<by season>")],
    Discriminator(lambda value: "<by season>" if isinstance(value, dict) else "<one>"),
]


def price_in(season: str, price: Decimal | dict[str, Decimal]) -> Decimal:
    if not isinstance(price, dict):
        return price
    return price[season] if season in price else price[OTHER_SEASON]


class FirstPart(Spec):
    size: Quantity = Field(title=gettext_noop("size"))
    price: Price = Field(title=gettext_noop("price"))


class Basic(Spec):
    by_ampere: dict[Quantity, Price] = Field({}, title=gettext_noop("by amperes"))
    per_kva: Price | None = Field(None, title=gettext_noop("per kVA"))
    per_kw: Price | None = Field(None, title=gettext_noop("per kW"))
    first: FirstPart | None = Field(None, title=gettext_noop("flat first part"))
    by_demand: bool = Field(False, title=gettext_noop("contract power by demand"))
    power_factor: Quantity | None = Field(None, title=gettext_noop("reference power factor"))
    at_zero_use: Literal["half", "full"] = Field("half", title=gettext_noop("at zero use"))

    @field_validator("by_ampere", mode="wrap")
    @classmethod
    def _one_price_a_size(cls, written: Any, read: ValidatorFunctionWrapHandler) -> Any:
        """10 and 10A are two keys in a file, but one size."""
        if len(prices := read(written)) < len(written):
            raise Refused(message("A size is listed twice."))
        return prices

    def per(self, unit: str) -> Decimal | None:
        return {KVA: self.per_kva, KW: self.per_kw}.get(unit)


class Block(Spec):
    quantity: Quantity = Field(title=gettext_noop("quantity"))
    price: Price = Field(title=gettext_noop("price"))


class Tier(Spec):
    up_to: Quantity | None = Field(None, title=gettext_noop("up to"))
    price: SeasonalPrice = Field(title=gettext_noop("price"))


class Band(Spec):
    name: Name = Field(min_length=1, title=gettext_noop("name"))
    days: Literal["all", "working", "off"] = Field("all", title=gettext_noop("days"))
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


class GasTable(Spec):
    name: Name = Field(min_length=1, title=gettext_noop("name"))
    season: Code = Field(OTHER_SEASON, title=gettext_noop("season"))
    up_to: Quantity | None = Field(None, title=gettext_noop("up to"))
    basic: Yen = Field(title=gettext_noop("basic charge"))
    flow_basic: Yen | None = Field(None, title=gettext_noop("flow basic charge"))
    price: GasPrice = Field(title=gettext_noop("price"))


class ContractType(Spec):
    name: Name = Field(min_length=1, title=gettext_noop("name"))
    basic: Basic | None = Field(None, title=gettext_noop("basic charge"))
    block: Block | None = Field(None, title=gettext_noop("first block"))
    days_off: tuple[DayOff, ...] = Field((), title=gettext_noop("days off"))
    seasons: dict[Code, Season] = Field({}, title=gettext_noop("seasons"))
    tiers: tuple[Tier, ...] = Field((), title=gettext_noop("tiers"))
    bands: tuple[Band, ...] = Field((), title=gettext_noop("time bands"))
    band_rounding: Literal["each", "remainder"] = Field(
        "each", title=gettext_noop("rounding of bands")
    )
    minimum: Price | None = Field(None, title=gettext_noop("minimum monthly charge"))
    minimum_covers: Literal["all", "rates"] = Field(
        "all", title=gettext_noop("the minimum is compared with")
    )
    tables: tuple[GasTable, ...] = Field((), title=gettext_noop("gas tables"))

    @cached_property
    def energy_bands(self) -> tuple[Band, ...]:
        """Tiers without time bands are one band that takes every half hour."""
        return self.bands or (Band.model_construct(name="", tiers=self.tiers),)

    @cached_property
    def by_demand(self) -> bool:
        return self.basic is not None and self.basic.by_demand

    @cached_property
    def size_units(self) -> tuple[str, ...]:
        """The units in which a contract must state its size; none if the size sets no charge."""
        if any(table.flow_basic is not None for table in self.tables):
            return (FLOW,)
        if self.basic is None or self.by_demand:
            return ()
        priced = [unit for unit in (KVA, KW) if self.basic.per(unit) is not None]
        return (*([AMPERES] if self.basic.by_ampere else []), *priced)

    def band_at(self, season: str, day_off: bool, slot: int) -> int | None:
        bands = enumerate(self.energy_bands)
        return next((index for index, band in bands if band.matches(season, day_off, slot)), None)

    def tables_in(self, season: str) -> list[GasTable]:
        own = [table for table in self.tables if table.season == season]
        return own or [table for table in self.tables if table.season == OTHER_SEASON]

    def size_problem(self, size: Size | None) -> Message | None:
        if not self.size_units:
            return None
        if size is None or size.unit not in self.size_units:
            return message(
                "{name} needs a size in {units}.", name=self.name, units=" / ".join(self.size_units)
            )
        if self.basic and size.unit == AMPERES and size.amount not in self.basic.by_ampere:
            return message(
                "{name} has no price for {size}; its sizes are {sizes}.",
                name=self.name,
                size=size,
                sizes=", ".join(f"{amperes}A" for amperes in sorted(self.basic.by_ampere)),
            )
        return None
