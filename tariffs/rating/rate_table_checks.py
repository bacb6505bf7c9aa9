"""What makes a rate table impossible to price, or sure to price wrongly."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise, product

from tabular.messages import message

from .contract_types import Basic, ContractType, GasTable, SeasonalPrice, Tier
from .months import days_from
from .timetable import LEAP_YEAR, OTHER_SEASON, SLOTS_A_DAY, season_of
from .values import Commodity, Problem, within

_ELECTRICITY_KEYS = (
    "basic",
    "block",
    "tiers",
    "minimum",
    "minimum_covers",
    "bands",
    "band_rounding",
    "days_off",
)
_A_YEAR = tuple(days_from(date(LEAP_YEAR, 1, 1), date(LEAP_YEAR, 12, 31)))


def rate_table_problems(table: ContractType, commodity: Commodity) -> Iterator[Problem]:
    foreign = _ELECTRICITY_KEYS if commodity == Commodity.GAS else ("tables",)
    for key in foreign:
        if getattr(table, key) != ContractType.model_fields[key].default:
            yield (key,), message("This does not apply to these terms' commodity.")
    if OTHER_SEASON in table.seasons:
        yield ("seasons", OTHER_SEASON), message("“other” is the name of the remaining days.")
    days = _A_YEAR if table.seasons else _A_YEAR[:1]
    if any(sum(season.holds(day) for season in table.seasons.values()) > 1 for day in days):
        yield ("seasons",), message("The seasons overlap.")
    seasons = {season_of(day, table.seasons) for day in days}
    if commodity == Commodity.GAS:
        yield from _gas_problems(table, seasons)
    else:
        yield from _electricity_problems(table, seasons)


def _electricity_problems(table: ContractType, seasons: set[str]) -> Iterator[Problem]:
    if table.basic:
        yield from within(("basic",), _basic_problems(table.basic))
    if table.bands:
        for key in ("tiers", "block"):
            if getattr(table, key):
                yield (key,), message("Not with time bands: give each band its price or tiers.")
        yield from _band_problems(table, seasons)
    elif not table.tiers:
        yield ("tiers",), message("Give tiers or time bands. Free energy is a tier priced at 0.")
    else:
        yield from _tier_problems(table.tiers, seasons, seasons)
        first_limit = table.tiers[0].up_to
        if table.block and first_limit is not None and first_limit <= table.block.quantity:
            yield ("tiers", 0, "up_to"), message("The limit must be above the first block.")


def _basic_problems(basic: Basic) -> Iterator[Problem]:
    if basic.per_kva is None and basic.per_kw is None:
        if basic.first:
            yield ("first",), message("A flat first part needs a price per kVA or per kW.")
        elif not basic.by_ampere:
            yield (), message("Give prices by amperes, per kVA or per kW.")
    if basic.by_demand and basic.per_kw is None:
        yield ("by_demand",), message("Contract power by demand needs a price per kW.")
    if basic.power_factor is not None and basic.power_factor > 100:
        yield ("power_factor",), message("A power factor is a percentage from 1 to 100.")


def _limit_problems(steps: Sequence[tuple[int, Tier | GasTable]]) -> Iterator[Problem]:
    for (index, step), (_, following) in pairwise(steps):
        if step.up_to is None:
            yield (index, "up_to"), message("Only the last one may be without a limit.")
        elif following.up_to is not None and following.up_to <= step.up_to:
            yield (index, "up_to"), message("The limits are out of order: each must be higher.")
    if steps[-1][1].up_to is not None:
        yield (steps[-1][0], "up_to"), message("The last one must have no limit.")


def _tier_problems(tiers: Sequence[Tier], known: set[str], needed: set[str]) -> Iterator[Problem]:
    yield from within(("tiers",), _limit_problems(list(enumerate(tiers))))
    for index, tier in enumerate(tiers):
        yield from within(("tiers", index, "price"), _price_problems(tier.price, known, needed))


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
        moment: table.band_at(*moment)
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
        if band.days != "all" and not table.days_off:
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
    numbered = list(enumerate(table.tables))
    for season in dict.fromkeys(each.season for each in table.tables):
        own = [(index, each) for index, each in numbered if each.season == season]
        yield from within(("tables",), _limit_problems(own))
        if season not in {*seasons, OTHER_SEASON}:
            cause = message("There is no season “{season}”.", season=season)
            yield ("tables", own[0][0], "season"), cause
    for season in sorted(seasons):
        if not table.tables_in(season):
            yield ("tables",), message("The season “{season}” has no table.", season=season)
