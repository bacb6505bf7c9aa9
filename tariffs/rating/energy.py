"""What an electricity rate table charges by the kWh: tiers, time bands and seasons."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tabular.messages import Message, message

from .basis import Part
from .contract_types import Band, price_in
from .electricity import SEASON_NAMES, prorated_width
from .lines import Line, metered_line
from .metering import kilowatt_hours, whole_kilowatt_hours
from .rounding import FULL, ZERO, Ratio, apportion
from .sheets import Plan
from .timetable import OTHER_SEASON


class _Step(NamedTuple):
    """A tier, with its limits prorated."""

    tier: int
    floor: Decimal
    ceiling: Decimal | None
    prices: Mapping[str, tuple[str, Decimal]]  # label and price by season; "" is all the year
    working: tuple[Message, ...]


def band_quantities(plan: Plan, part: Part) -> list[int]:
    """Whole kWh for each of the part's band sums."""
    rounded = [whole_kilowatt_hours(each.watt_hours) for each in part.band_sums]
    if plan.table.band_rounding == "remainder":
        left = whole_kilowatt_hours(sum([each.watt_hours for each in part.band_sums]))
        for index, each in enumerate(rounded):
            rounded[index] = left if index == len(rounded) - 1 else min(each, left)
            left -= rounded[index]
    return rounded


def lines_from_reading(plan: Plan, part: Part, quantity: Decimal, ratio: Ratio) -> list[Line]:
    band = plan.table.energy_bands[0]
    days: dict[str, int] = {}
    for season, count in part.season_days or ((OTHER_SEASON, 1),):
        priced_as = band.price_season(season)
        days[priced_as] = days.get(priced_as, 0) + count
    working: tuple[Message, ...] = ()
    if len(days) > 1:
        shares = " : ".join(map(str, days.values()))
        working = (message("The use is split between the seasons by days, {days}.", days=shares),)
    return _tier_lines(plan, _steps(plan, 0, ratio), quantity, days, working)


def lines_from_half_hours(plan: Plan, part: Part, ratio: Ratio) -> list[Line]:
    by_band: dict[int, tuple[dict[str, int], list[Message]]] = {}
    quantities = band_quantities(plan, part)
    for (band, season, watt_hours), quantity in zip(part.band_sums, quantities, strict=True):
        seasons, working = by_band.setdefault(band, ({}, []))
        seasons[season] = quantity
        working.append(
            message(
                "The half hours add up to {exact} kWh, taken as {quantity} kWh",
                exact=kilowatt_hours(watt_hours),
                quantity=Decimal(quantity),
            )
        )
    lines = []
    for band, (seasons, working) in by_band.items():
        used = Decimal(sum(seasons.values()))
        lines += _tier_lines(plan, _steps(plan, band, ratio), used, seasons, tuple(working))
    return lines


def _tier_lines(
    plan: Plan,
    steps: list[_Step],
    quantity: Decimal,
    seasons: dict[str, int],
    working: tuple[Message, ...],
) -> list[Line]:
    """Marginal tiers. A tier with seasonal prices is shared out by the weights in `seasons`."""
    lines = []
    for tier, floor, ceiling, prices, proration in steps:
        if quantity <= floor:
            break
        in_tier = (quantity if ceiling is None or quantity < ceiling else ceiling) - floor
        shares = [("", in_tier)]
        if "" not in prices:
            shares = list(zip(seasons, apportion(in_tier, list(seasons.values())), strict=True))
        for season, share in shares:
            if share:
                label, price = prices[season]
                shown = working + proration
                lines.append(metered_line("energy", label, share, price, plan.clause, shown, tier))
    return lines


@lru_cache(maxsize=4096)
def _steps(plan: Plan, band_index: int, ratio: Ratio) -> list[_Step]:
    band, steps = plan.table.energy_bands[band_index], []
    stated_floor = plan.table.block.quantity if plan.table.block else ZERO
    floor = prorated_width(stated_floor, ratio)
    for index, tier in enumerate(band.steps):
        prices = _prices(band, index)
        if tier.up_to is None:
            steps.append(_Step(index, floor, None, prices, ()))
            break
        width = prorated_width(tier.up_to - stated_floor, ratio)
        prorated = message(
            "The tier's width: {stated} kWh × {ratio}, rounded = {width} kWh",
            stated=tier.up_to - stated_floor,
            ratio=ratio,
            width=width,
        )
        working = () if ratio == FULL else (prorated,)
        steps.append(_Step(index, floor, floor + width, prices, working))
        floor, stated_floor = floor + width, tier.up_to
    return steps


def _prices(band: Band, tier: int) -> dict[str, tuple[str, Decimal]]:
    price = band.steps[tier].price
    seasons = [""]
    if isinstance(price, dict):
        seasons = list(band.priced_seasons if OTHER_SEASON in price else price)
    return {season: (_label(band, tier, season), price_in(season, price)) for season in seasons}


def _label(band: Band, tier: int, season: str) -> str:
    stage = f"第{tier + 1}段階" if len(band.steps) > 1 else ""
    details = "・".join(filter(None, (band.name, stage, SEASON_NAMES.get(season, season))))
    return f"電力量料金（{details}）" if details else "電力量料金"
