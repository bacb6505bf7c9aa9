"""What is charged by the kWh or m³, in marginal tiers, by time band and by season."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tabular.messages import Message, message

from ..charges import Category, Charge, Context, Input, Use
from ..lines import Line, metered_line, monthly_line
from ..rounding import FULL, WHOLE, ZERO, Ratio, apportion
from ..sizes import Size
from ..timetable import OTHER_SEASON, SEASON_NAMES
from .bands import Band, BySeason, Timetable
from .limits import prorated_width

_TENTH = Decimal("0.1")


class _Step(NamedTuple):
    """A tier, with its limits prorated."""

    tier: int
    floor: Decimal
    ceiling: Decimal | None
    prices: Mapping[str, tuple[str, Decimal]]  # label and price by season; "" is all the year
    working: tuple[Message, ...]
    flat: Decimal | None


@dataclass(eq=False)
class Energy(Charge):
    category = Category.ENERGY
    line_kinds = ("energy",)
    prices_use = True

    timetable: Timetable
    floor: Decimal  # what a first block covers
    is_gas: bool

    @property
    def inputs(self) -> Input:
        is_plain = not (self.timetable.seasons or self.timetable.bands[0].name)
        return Input.NONE if is_plain else Input.DETAIL

    @property
    def ignores(self) -> tuple[str, ...]:
        tiers = (tier for band in self.timetable.bands for tier in band.steps)
        return () if any(tier.up_to_hours for tier in tiers) else ("size",)

    def lines(self, use: Use, context: Context) -> list[Line]:
        lines: list[Line] = []
        if sums := use.detail.band_sums:
            for index, used in self.timetable.by_band(sums).items():
                lines += _band_lines(self, index, used, use.ratio, use.size, context.clause)
            return lines
        band = self.timetable.bands[0]
        days: dict[str, int] = {}
        for season, count in use.detail.season_days or ((OTHER_SEASON, 1),):
            priced_as = band.price_season(season)
            days[priced_as] = days.get(priced_as, 0) + count
        working: tuple[Message, ...] = ()
        if len(days) > 1:
            shares = " : ".join(map(str, days.values()))
            working = (
                message("The use is split between the seasons by days, {days}.", days=shares),
            )
        steps = _steps(self, 0, use.ratio, use.size)
        lines = _tier_lines(steps, use.quantity, days, use.ratio, context.clause, working)
        if self.is_gas and not lines:  # an LP gas bill always shows each of its three parts
            label, price = steps[0].prices[next(iter(days)) if "" not in steps[0].prices else ""]
            return [metered_line("energy", label, use.quantity, price, context.clause)]
        return lines


@lru_cache(maxsize=8192)
def _band_lines(
    energy: Energy, band: int, used: BySeason, ratio: Ratio, size: Size | None, clause: str
) -> list[Line]:
    """Few bills use as much in every band, but many do in any one."""
    seasons, steps = dict(used), _steps(energy, band, ratio, size)
    return _tier_lines(steps, Decimal(sum(seasons.values())), seasons, ratio, clause, ())


def _tier_lines(
    steps: list[_Step],
    quantity: Decimal,
    seasons: dict[str, int],
    ratio: Ratio,
    clause: str,
    working: tuple[Message, ...],
) -> list[Line]:
    """A tier with seasonal prices is shared out by the weights in `seasons`."""
    lines = []
    for tier, floor, ceiling, prices, proration, flat in steps:
        if quantity <= floor and (tier or flat is None):
            break
        in_tier = (quantity if ceiling is None or quantity < ceiling else ceiling) - floor
        if flat is not None:
            shown = (*working, *proration, message("{amount} yen for the whole tier", amount=flat))
            line = monthly_line("energy", prices[""][0], flat, ratio, clause, shown)
            lines.append(line._replace(quantity=max(in_tier, ZERO), tier=tier))
            continue
        shares = [("", in_tier)]
        if "" not in prices:
            shares = list(zip(seasons, apportion(in_tier, list(seasons.values())), strict=True))
        for season, share in shares:
            if share:
                label, price = prices[season]
                shown = working + proration
                lines.append(metered_line("energy", label, share, price, clause, shown, tier))
    return lines


@lru_cache(maxsize=4096)
def _steps(energy: Energy, band_index: int, ratio: Ratio, size: Size | None) -> list[_Step]:
    band, steps = energy.timetable.bands[band_index], []
    stated_floor, floor = energy.floor, prorated_width(energy.floor, ratio)
    for index, tier in enumerate(band.steps):
        prices = _prices(band, index, "従量料金" if energy.is_gas else "電力量料金")
        if (limit := tier.limit(size)) is None:
            steps.append(_Step(index, floor, None, prices, (), tier.amount))
            break
        stated = max(limit - stated_floor, ZERO)
        width = prorated_width(stated, ratio, _TENTH if energy.is_gas else WHOLE)
        working = []
        if tier.up_to_hours:
            hours = tier.up_to_hours
            working.append(
                message(
                    "The tier ends at {size} × {hours} = {limit}",
                    size=size,
                    hours=hours,
                    limit=limit,
                )
            )
        if ratio != FULL:
            working.append(
                message(
                    "The tier's width: {stated} × {ratio}, rounded = {width}",
                    stated=stated,
                    ratio=ratio,
                    width=width,
                )
            )
        steps.append(_Step(index, floor, floor + width, prices, tuple(working), tier.amount))
        floor, stated_floor = floor + width, stated_floor + stated
    return steps


def _prices(band: Band, tier: int, name: str) -> dict[str, tuple[str, Decimal]]:
    price = band.steps[tier].price
    if price is None:
        return {"": (_label(band, tier, "", "定額料金"), ZERO)}
    if not isinstance(price, dict):
        return {"": (_label(band, tier, "", name), price)}
    return {
        season: (
            _label(band, tier, season, name),
            price[season if season in price else OTHER_SEASON],
        )
        for season in (band.priced_seasons if OTHER_SEASON in price else price)
    }


def _label(band: Band, tier: int, season: str, name: str) -> str:
    stage = f"第{tier + 1}段階" if len(band.steps) > 1 else ""
    details = "・".join(filter(None, (band.name, stage, SEASON_NAMES.get(season, season))))
    return f"{name}（{details}）" if details else name
