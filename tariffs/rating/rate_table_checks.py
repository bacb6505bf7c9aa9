"""What makes a rate table impossible to price, or sure to price wrongly."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product

from tabular.messages import message

from .contract_types import ContractType
from .months import days_from
from .rates.bands import SeasonalPrice, Tier
from .rates.gas import tables_in
from .rates.limits import limit_problems
from .timetable import LEAP_YEAR, OTHER_SEASON, SLOTS_A_DAY, season_of
from .values import Problem, within

_GAS_KEYS = ("name", "seasons", "tables", "tiers", "equipment", "basic")
_GAS_BASIC_KEYS = ("per_contract", "steps", "per_day")
_A_YEAR = tuple(days_from(date(LEAP_YEAR, 1, 1), date(LEAP_YEAR, 12, 31)))


def belongs_to(path: str, is_gas: bool) -> bool:
    """Whether a key of a contract type, such as `basic.per_kw`, applies to the commodity."""
    key, inner = [*path.split("."), ""][:2]
    if not is_gas:
        return key not in ("tables", "equipment")
    return key in _GAS_KEYS and (key != "basic" or inner in ("", *_GAS_BASIC_KEYS))


def rate_table_problems(table: ContractType, is_gas: bool, is_metered: bool) -> Iterator[Problem]:
    stated = table.to_document()
    # Gas is never cheaper at zero use, so saying that it is not does no harm.
    basic = (key for key, value in stated.get("basic", {}).items() if value != "full")
    for path in (*stated, *(f"basic.{key}" for key in basic)):
        if not belongs_to(path, is_gas):
            yield tuple(path.split(".")), message("This does not apply to these terms' commodity.")
    if OTHER_SEASON in table.seasons:
        yield ("seasons", OTHER_SEASON), message("“other” is the name of the remaining days.")
    days = _A_YEAR if table.seasons else _A_YEAR[:1]
    if any(sum(season.holds(day) for season in table.seasons.values()) > 1 for day in days):
        yield ("seasons",), message("The seasons overlap.")
    seasons = {season_of(day, table.seasons) for day in days}
    if table.basic:
        yield from within(("basic",), table.basic.problems())
    yield from _use_problems(table, seasons, is_gas, is_metered)


def _use_problems(
    table: ContractType, seasons: set[str], is_gas: bool, is_metered: bool
) -> Iterator[Problem]:
    if table.tables:
        yield from _gas_problems(table, seasons)
    elif table.bands:
        for key in ("tiers", "block"):
            if getattr(table, key):
                yield (key,), message("Not with time bands: give each band its price or tiers.")
        yield from _band_problems(table, seasons)
    elif table.tiers:
        yield from _tier_problems(table.tiers, seasons, seasons)
        first_limit = table.tiers[0].up_to
        if table.block and first_limit is not None and first_limit <= table.block.quantity:
            yield ("tiers", 0, "up_to"), message("The limit must be above the first block.")
    elif is_gas:
        yield ("tables",), message("Give tables, or tiers.")
    elif table.block or not (is_metered or (table.basic and table.basic.per_contract is not None)):
        cause = message(
            "Give tiers or time bands. Free energy is a tier priced at 0, and supply with no "
            "meter has a basic charge per contract."
        )
        yield ("tiers",), cause


def _tier_problems(tiers: Sequence[Tier], known: set[str], needed: set[str]) -> Iterator[Problem]:
    yield from within(("tiers",), limit_problems(list(enumerate(tiers))))
    for index, tier in enumerate(tiers):
        place = ("tiers", index, "price")
        if (tier.price is None) == (tier.amount is None):
            yield place, message("Give either a price or a flat sum.")
        elif tier.price is not None:
            yield from within(place, _price_problems(tier.price, known, needed))


def _price_problems(price: SeasonalPrice, known: set[str], needed: set[str]) -> Iterator[Problem]:
    if not isinstance(price, dict):
        return
    for season in sorted(price.keys() - known - {OTHER_SEASON}):
        yield (season,), message("There is no season “{season}”.", season=season)
    if OTHER_SEASON not in price:
        for season in sorted(needed - price.keys()):
            yield (), message("The season “{season}” has no price.", season=season)


def _band_problems(table: ContractType, seasons: set[str]) -> Iterator[Problem]:
    kinds_of_day = (False, True) if table.days_off else (False,)
    taken = {
        moment: table.timetable.band_at(*moment)
        for moment in product(sorted(seasons), kinds_of_day, range(SLOTS_A_DAY))
    }
    for (season, day_off, slot), index in taken.items():
        if index is None:
            yield (
                ("bands",),
                message(
                    "No band takes {time} on {days} in the season “{season}”.",
                    time=f"{slot // 2:02}:{slot % 2 * 30:02}",
                    days=message("days off") if day_off else message("working days"),
                    season=season,
                ),
            )
            break
    names = [band.name for band in table.bands]
    for index, band in enumerate(table.bands):
        place = ("bands", index)
        reached = {season for (season, _, _), taker in taken.items() if taker == index}
        if names.index(band.name) != index:
            yield (*place, "name"), message("Another band has this name.")
        for season in sorted(set(band.seasons) - seasons):
            yield (*place, "seasons"), message("There is no season “{season}”.", season=season)
        reached = set(band.seasons) or seasons if band.days == "declared" else reached
        if band.days in ("working", "off") and not table.days_off:
            yield (*place, "days"), message("The contract type lists no days off.")
        elif not reached:
            yield place, message("The bands before this one leave it no half hour.")
        if (band.price is None) == (not band.tiers):
            yield place, message("Give either a price or tiers.")
        elif band.price is None:
            yield from within(place, _tier_problems(band.tiers, seasons, reached))
        else:
            yield from within((*place, "price"), _price_problems(band.price, seasons, reached))


def _gas_problems(table: ContractType, seasons: set[str]) -> Iterator[Problem]:
    for key in ("basic", "tiers"):
        if getattr(table, key):
            yield (key,), message("Not with tables, which have their own prices.")
    numbered = list(enumerate(table.tables))
    for season in dict.fromkeys(each.season for each in table.tables):
        own = [(index, each) for index, each in numbered if each.season == season]
        yield from within(("tables",), limit_problems(own))
        if season not in {*seasons, OTHER_SEASON}:
            cause = message("There is no season “{season}”.", season=season)
            yield ("tables", own[0][0], "season"), cause
    for season in sorted(seasons):
        if not tables_in(table.tables, season):
            yield ("tables",), message("The season “{season}” has no table.", season=season)
