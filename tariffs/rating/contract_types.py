"""A contract type (契約種別): the keys of its rate table, and the charges that they state."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from .charges import Charge
from .rates.bands import Band, Tier, Timetable
from .rates.basic import Basic, BasicCharge, Excess
from .rates.energy import Energy
from .rates.floors import Block, BlockCharge, Minimum
from .rates.gas import Equipment, GasTable, GasTables
from .rounding import ZERO
from .sizes import AMPERES, FLOW, KVA, KW, Size
from .timetable import DayOff, Season
from .values import Code, Labels, Name, Price, Spec, Yen


class ContractType(Spec):
    name: Name = Field(min_length=1, title=gettext_noop("name"))
    basic: Basic | None = Field(None, title=gettext_noop("basic charge"))
    block: Block | None = Field(None, title=gettext_noop("first block"))
    days_off: tuple[DayOff, ...] = Field(
        (),
        title=gettext_noop("days off"),
        description=gettext_noop("With spaces between: sunday national 01-02 12-31"),
    )
    seasons: dict[Annotated[Code, Field(title=gettext_noop("name"))], Season] = Field(
        {},
        title=gettext_noop("seasons"),
        description=gettext_noop(
            "Such as summer, from 07-01 to 09-30. The remaining days are the season “other”."
        ),
    )
    tiers: tuple[Tier, ...] = Field((), title=gettext_noop("tiers"))
    bands: tuple[Band, ...] = Field(
        (),
        title=gettext_noop("time bands"),
        description=gettext_noop(
            "Each half hour goes to the first band that matches it. Write hours as 07:00-10:00 "
            "17:00-23:00; empty hours or seasons match all. Give each band its price under the "
            "prices by use."
        ),
    )
    band_rounding: Annotated[
        Literal["each", "remainder"],
        Labels(
            each=gettext_noop("each band on its own"),
            remainder=gettext_noop("the last band takes the rest"),
        ),
    ] = Field("each", title=gettext_noop("rounding of bands"))
    minimum: Price | None = Field(None, title=gettext_noop("minimum monthly charge"))
    minimum_covers: Annotated[
        Literal["all", "rates"],
        Labels(all=gettext_noop("rates and adjustments"), rates=gettext_noop("rates alone")),
    ] = Field("all", title=gettext_noop("the minimum is compared with"))
    tables: tuple[GasTable, ...] = Field((), title=gettext_noop("gas tables"))
    equipment: Yen | None = Field(None, title=gettext_noop("equipment charge"))

    def charges(self, is_gas: bool) -> Iterator[Charge]:
        if self.basic:
            yield BasicCharge(self.basic, is_gas)
        if self.block:
            yield BlockCharge(self.block)
        if self.tiers or self.bands:
            yield Energy(self.timetable, self.block.quantity if self.block else ZERO, is_gas)
        if self.tables:
            yield GasTables(self.tables)
        if self.equipment is not None or (is_gas and self.tiers):
            yield Equipment(self.equipment or ZERO)
        if self.minimum is not None:
            yield Minimum(self.minimum, self.minimum_covers == "all")
        if self.basic and self.basic.excess:
            yield Excess(self.basic)

    @cached_property
    def timetable(self) -> Timetable:
        bands = self.bands or (Band.model_construct(name="", tiers=self.tiers),)
        return Timetable(bands, self.seasons, self.days_off, self.band_rounding == "remainder")

    @cached_property
    def by_demand(self) -> bool:
        return self.basic is not None and self.basic.by_demand

    def size_units(self, is_gas: bool) -> tuple[str, ...]:
        """The units in which a contract must state its size; none if the size sets no charge."""
        if self.by_demand:
            return ()
        if self.basic and (units := self.basic.size_units(is_gas)):
            return units
        limits = (*self.tables, *(tier for band in self.timetable.bands for tier in band.steps))
        if any(e.up_to_hours for e in limits) or any(e.flow_basic is not None for e in self.tables):
            return (FLOW,) if is_gas else (KW, KVA, AMPERES)
        return ()

    def size_problem(self, size: Size | None, is_gas: bool) -> Message | None:
        if not (units := self.size_units(is_gas)):
            return None
        if size is None or size.unit not in units:
            return message(
                "{name} needs a size in {units}.", name=self.name, units=" / ".join(units)
            )
        if self.basic and (sizes := self.basic.unpriced(size)):
            return message(
                "{name} has no price for {size}; its sizes are {sizes}.",
                name=self.name,
                size=size,
                sizes=sizes,
            )
        return None
