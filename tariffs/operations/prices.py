"""Entering and correcting the prices that are set outside the terms."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from audit import trail
from foundation import locks
from foundation.actors import acting_user
from foundation.bulk import newest_key
from foundation.fields import ExactField
from tabular.intake import Fault, Findings, Seen, Tally
from tabular.messages import Message, Refused, message

from ..models import FuelPrice, MonthlyPrice, TradeStatistic
from ..queries.prices import disagreements, large_moves, unused_windows
from ..queries.series import STATED_MEANS, KnownSeries
from ..rating.months import add_months, month_text
from ..rating.values import MOST_DECIMALS, check_figure
from ..signals import announce_change

OutsidePrice = FuelPrice | MonthlyPrice | TradeStatistic

IDENTITIES: dict[type[OutsidePrice], tuple[str, ...]] = {
    FuelPrice: ("commodity", "first_month", "last_month"),
    MonthlyPrice: ("series", "month"),
    TradeStatistic: ("fuel", "month"),
}
LONGEST_WINDOW = LONGEST_LAG = 12  # months, as the adjustments allow
TRADE_DIGITS = 12


def fault_in(price: OutsidePrice) -> Fault | None:
    for field in price._meta.concrete_fields:
        if isinstance(field, ExactField) and (figure := getattr(price, field.name)) is not None:
            if figure <= 0 and not isinstance(price, MonthlyPrice):
                return Fault(field.name, figure, message("{value} is not above 0.", value=figure))
            try:
                _check_size(price, figure)
            except Refused as refusal:
                return Fault(field.name, figure, refusal.causes[0])
    if (
        isinstance(price, MonthlyPrice)
        and price.series in STATED_MEANS
        and not price.source.strip()
    ):
        cause = message("A market price that stands in for JEPX's needs its reason, as the source.")
        return Fault("source", "", cause)
    if isinstance(price, FuelPrice):
        return span_fault(price.first_month, price.last_month, LONGEST_WINDOW)
    return None


def _check_size(price: OutsidePrice, figure: Decimal) -> None:
    """A month's imports reach no bill but as a quotient, and run past a billion thousand yen."""
    if not isinstance(price, TradeStatistic):
        check_figure(figure)
    elif figure >= 10**TRADE_DIGITS or figure != round(figure, MOST_DECIMALS):
        raise Refused(message("“{value}” has too many digits.", value=figure))


def span_fault(first: date, last: date, longest: int) -> Fault | None:
    if last < first:
        cause = message("The end is before the start.")
    elif last >= add_months(first, longest):
        cause = message("The span is longer than {limit} months.", limit=longest)
    else:
        return None
    return Fault("last_month", month_text(last), cause)


@transaction.atomic
def save_price(price: OutsidePrice, reason: str = "") -> list[Message]:
    """Store a new or corrected price, and say what looks doubtful about it."""
    locks.hold(locks.Lock.INPUTS)
    if fault := fault_in(price):
        raise Refused(fault.cause)
    stored = type(price).objects.filter(pk=price.pk).first()
    if not trail.save(price, reason):
        return []
    _announce([price, stored or price])
    return _warnings([price])


@transaction.atomic
def save_prices(prices: Iterable[OutsidePrice], reason: str) -> list[Message]:
    """All or none, so that bills are priced again only once."""
    return [warning for price in prices for warning in save_price(price, reason)]


@transaction.atomic
def delete_price(price: OutsidePrice, reason: str = "") -> None:
    locks.hold(locks.Lock.INPUTS)
    trail.delete(price, reason)
    _announce([price])


def _announce(prices: Iterable[OutsidePrice]) -> None:
    months = [month for price in prices for month in _months_fed(price)]
    if months:
        announce_change(min(months), max(months))


def _months_fed(price: OutsidePrice) -> tuple[date, date]:
    if isinstance(price, FuelPrice):
        return price.last_month, add_months(price.last_month, LONGEST_LAG)
    reach = LONGEST_WINDOW + LONGEST_LAG if isinstance(price, TradeStatistic) else 0
    return price.month, add_months(price.month, reach)


def _warnings(written: Sequence[OutsidePrice]) -> list[Message]:
    fuel_prices = [price for price in written if isinstance(price, FuelPrice)]
    doubts = [warning for price in fuel_prices for warning in large_moves(price)]
    doubts += unused_windows(fuel_prices)
    if months := {price.month for price in written if isinstance(price, TradeStatistic)}:
        near = FuelPrice.objects.filter(first_month__lte=max(months), last_month__gte=min(months))
        fuel_prices += [
            price
            for price in near
            if any(price.first_month <= month <= price.last_month for month in months)
        ]
    codes = sorted({price.series for price in written if isinstance(price, MonthlyPrice)})
    unused = filter(None, map(KnownSeries().warning_about, codes)) if codes else ()
    return [*doubts, *unused, *(each.warning for each in disagreements(fuel_prices))]


class PriceImport:
    """Run it in a transaction, under `Lock.INPUTS`, and roll back if `findings` has problems."""

    def __init__(self, model: type[OutsidePrice], findings: Findings, origin: str) -> None:
        self._model = model
        self._findings = findings
        self._origin = origin
        self._seen = Seen(newest_key(model))
        self._tally = Tally()
        self._written: list[OutsidePrice] = []

    def reject(self, number: int, fault: Fault) -> None:
        column = "to" if fault.field == "last_month" else fault.field
        self._findings.reject(number, column, fault.value, fault.cause)

    def take(self, number: int, prices: Iterable[dict[str, Any]]) -> None:
        """One row, which may give several months. Fields that it leaves out stay as they are."""
        is_new = is_changed = False
        for values in prices:
            identity = {name: values[name] for name in IDENTITIES[self._model]}
            price: Any = self._model.objects.filter(**identity).first() or self._model()
            differing = [name for name, value in values.items() if getattr(price, name) != value]
            if differing and price.pk and self._seen.named(price.pk):
                self._findings.reject_repeat(number, differing[0], values[differing[0]], price)
                return
            for name in differing:
                setattr(price, name, values[name])
            if fault := fault_in(price):
                self.reject(number, fault)
                return
            if differing:
                is_new, is_changed = is_new or not price.pk, is_changed or bool(price.pk)
                price._history_user = acting_user()
                trail.save(price, self._origin)
                self._written.append(price)
            self._seen.mark(price.pk)
        self._tally.changed += is_changed
        self._tally.new += is_new and not is_changed
        self._tally.unchanged += not (is_new or is_changed)

    def finish(self) -> tuple[Tally, list[Message]]:
        _announce(self._written)
        return self._tally, _warnings(self._written)
