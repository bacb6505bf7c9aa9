"""Finds the outside prices that adjustments need."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from django.db.models import Count, Q, Sum

from tabular.dates import read_month
from tabular.messages import Message, message

from ..models import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from ..rating.adjustments.fuel import Fuel, FuelLinked, RawMaterial
from ..rating.adjustments.market import STATED_MEAN
from ..rating.arrays import np
from ..rating.metering import MISSING, HalfHours, SpotPrices
from ..rating.months import add_months, count_days, last_day, month_of, months_from
from ..rating.needs import FUELS, Figures, FuelWindow, Need, Prices, SeriesMonth, SpotWindow
from ..rating.rounding import round_half_up
from ..rating.timetable import SLOTS_A_DAY
from ..rating.values import Commodity
from .revisions import every_adjustment

_FUEL_UNITS = {
    Commodity.ELECTRICITY.value: Fuel.fuel_unit,
    Commodity.GAS.value: RawMaterial.fuel_unit,
}
# A fuel price this far from the one before is more often a slip than the market.
LARGE_MOVE = Decimal("0.25")


def find_prices(needs: Iterable[Need]) -> Prices:
    wanted = set(needs)
    found = _fuel([need for need in wanted if isinstance(need, FuelWindow)])
    found |= _series([need for need in wanted if isinstance(need, SeriesMonth)])
    found |= {n.key: _spot(n) or _stated_mean(n) for n in wanted if isinstance(n, SpotWindow)}
    return {key: figures for key, figures in found.items() if figures}


def _fuel(windows: list[FuelWindow]) -> dict[str, Figures]:
    """An entered average stands; trade statistics fill in the fuels that it lacks."""
    rows = FuelPrice.objects.filter(last_month__in={window.last for window in windows})
    entered = {row.window: row.figures for row in rows}
    derived = averages_from_trade(windows)
    return {window.key: derived[window] | entered.get(window, {}) for window in windows}


def _series(needs: list[SeriesMonth]) -> dict[str, Figures]:
    rows = MonthlyPrice.objects.filter(month__in={need.month for need in needs})
    return {
        row.audit_subject: {"price": row.price}
        | ({} if row.block_price is None else {"block_price": row.block_price})
        for row in rows
    }


def _spot(window: SpotWindow) -> Figures:
    daytime = Q(slot__in=[slot + 1 for slot in window.daytime_slots])
    sums = SpotPrice.objects.filter(date__range=(window.first, window.last)).aggregate(
        slots=Count(window.area), all_day=Sum(window.area), daytime=Sum(window.area, filter=daytime)
    )
    if (
        not sums["slots"]
        or sums.pop("slots") != count_days(window.first, window.last) * SLOTS_A_DAY
    ):
        return {}
    return {name: Decimal(sen).scaleb(-2) for name, sen in sums.items()}


def _stated_mean(window: SpotWindow) -> Figures:
    stated = (need := window.stand_in) and _series([need]).get(need.key)
    return {"stated": stated["price"]} if stated else {}


def with_reasons(working: Iterable[Message]) -> list[Message]:
    """Why a mean was stated. A price sheet keeps only figures, so that is in the history."""
    steps = []
    for step in working:
        steps.append(step)
        if step.template == STATED_MEAN:
            month = read_month(step.values["month"])
            versions = MonthlyPrice.history.filter(series=step.values["code"], month=month)
            sources = [each.source for each in versions if each.price == step.values["mean"]]
            steps += [message("Reason: {reason}", reason=each) for each in sources[:1]]
    return steps


def was_suspended(area: str, first: date, last: date) -> bool:
    """Whether JEPX's files for the days are all in, and have no price for the area on some."""
    counts = SpotPrice.objects.filter(date__range=(first, last)).aggregate(
        rows=Count("pk"), priced=Count(area)
    )
    return bool(counts["priced"] < counts["rows"] == count_days(first, last) * SLOTS_A_DAY)


def spot_price_reader() -> SpotPrices:
    """It keeps what it has read, so make a new one for each piece of work."""

    @cache
    def of_month(area: str, month: date) -> HalfHours:
        prices = np.full(last_day(month).day * SLOTS_A_DAY, MISSING, np.int32)
        known = SpotPrice.objects.filter(date__range=(month, last_day(month))).exclude(
            **{area: None}
        )
        for day, slot, sen in known.order_by().values_list("date", "slot", area):
            prices[(day.day - 1) * SLOTS_A_DAY + slot - 1] = sen
        return prices

    @cache
    def read(area: str, first: date, last: date) -> HalfHours:
        months = [of_month(area, month) for month in months_from(month_of(first), last)]
        start = (first.day - 1) * SLOTS_A_DAY
        return np.concatenate(months)[start : start + count_days(first, last) * SLOTS_A_DAY]

    return read


def averages_from_trade(windows: list[FuelWindow]) -> dict[FuelWindow, dict[str, Decimal]]:
    """The window's value ÷ its quantity, rounded once, for each fuel that has every month."""
    months = {month for window in windows for month in months_from(window.first, window.last)}
    rows = {(row.fuel, row.month): row for row in TradeStatistic.objects.filter(month__in=months)}
    averages: dict[FuelWindow, dict[str, Decimal]] = {window: {} for window in windows}
    for window, fuels in averages.items():
        for fuel in FUELS:
            keys = [(fuel, month) for month in months_from(window.first, window.last)]
            if all(key in rows for key in keys):
                yen = sum((rows[key].value for key in keys), Decimal(0)) * 1000
                quantity = sum(rows[key].quantity for key in keys)
                fuels[fuel] = round_half_up(yen / quantity, _FUEL_UNITS[window.commodity])
    return averages


class Disagreement(NamedTuple):
    price: FuelPrice
    warning: Message


def disagreements(prices: Iterable[FuelPrice] | None = None) -> Iterator[Disagreement]:
    """Entered averages that the trade statistics contradict."""
    rows = list(FuelPrice.objects.all() if prices is None else prices)
    derived = averages_from_trade([row.window for row in rows])
    for row in rows:
        for fuel, entered in row.figures.items():
            computed = derived[row.window].get(fuel)
            if computed not in (None, round_half_up(entered, _FUEL_UNITS[row.commodity])):
                warning = message(
                    "{fuel} for {commodity}, {months}: {entered} yen was entered, but the trade "
                    "statistics give {computed} yen. Bills use the entered figure.",
                    fuel=Message(FUELS[fuel]),
                    commodity=Message(row.commodity),
                    months=row.window.months,
                    entered=entered,
                    computed=computed,
                )
                yield Disagreement(row, warning)


def unused_windows(prices: Sequence[FuelPrice]) -> Iterator[Message]:
    """Such as one month's prices, where the tariffs take the average of three."""
    linked = [each for each in every_adjustment() if isinstance(each, FuelLinked)] if prices else []
    for price in prices:
        lengths = sorted({e.window_months for e in linked if price.commodity in e.commodities})
        if lengths and len([*months_from(price.first_month, price.last_month)]) not in lengths:
            yield message(
                "The fuel price of {months} reaches no bill: the tariffs take the average of "
                "{lengths} months.",
                months=price.window.months,
                lengths="/".join(map(str, lengths)),
            )


def large_moves(price: FuelPrice) -> Iterator[Message]:
    """Each fuel that is far from its last price. The longer ago that was, the more it may move."""
    earlier = FuelPrice.objects.filter(commodity=price.commodity, last_month__lt=price.last_month)
    for fuel, figure in price.figures.items():
        if (last := earlier.exclude(**{fuel: None}).first()) is None:
            continue
        is_recent = last.last_month >= add_months(price.last_month, -3)
        factor = 1 + LARGE_MOVE if is_recent else Decimal(5)
        if not last.figures[fuel] / factor <= figure <= last.figures[fuel] * factor:
            yield message(
                "{fuel}, {months}: {price} yen is far from the last price, {last} yen. Check it.",
                fuel=Message(FUELS[fuel]),
                months=price.window.months,
                price=figure,
                last=last.figures[fuel],
            )
