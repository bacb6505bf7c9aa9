"""How a unit price moves with the price of fuel or of power. A cap shows as a kink."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext

from foundation.charts import Chart, line_chart, round_numbers

from ..rating.adjustments.fuel import Fuel, RawMaterial
from ..rating.adjustments.market import Market
from ..rating.adjustments.spot import Spot
from ..rating.sheets import PriceSheet
from ..rating.values import own_values_in

Linked = Fuel | RawMaterial | Market | Spot
_POINTS = 120
_USUAL_SPOT_PRICE = 20  # yen


class Curve(NamedTuple):
    title: str
    before: Linked | None
    after: Linked | None
    chart: Chart | None  # none where a contract has figures of its own in it


def curves_of(
    before: PriceSheet | None, after: PriceSheet, old_type: str = "", contract_type: str = ""
) -> Iterator[Curve]:
    """For every contract type, or for a contract's own before and after."""
    old, new = _linked(before, old_type), _linked(after, contract_type)
    for key in new | old:
        if key not in new and _counterpart(key, new, old):
            continue  # drawn with the one that took over from it
        pair = _counterpart(key, old, new), _counterpart(key, new, old)
        adjustment, sheet = (old | new)[key], after if key in new or not before else before
        only = () if contract_type else adjustment.only
        names = "、".join(sheet.tariff.contract_types[each].name for each in only)
        title = f"{adjustment.label}（{names}）" if names else adjustment.label
        sides = zip((gettext("before"), gettext("after")), pair, (before, after), strict=True)
        yield Curve(title, *pair, _chart({n: (each, s) for n, each, s in sides if each and s}))


def _chart(sides: dict[str, tuple[Linked, PriceSheet]]) -> Chart | None:
    linked = [each for each, _ in sides.values()]
    if any(any(own_values_in(each)) for each in linked):
        return None
    highest = max(map(_highest, linked))
    step = next(each for each in round_numbers() if each * _POINTS >= highest * 2)
    prices = range(0, int(highest * 2) + step, step)
    series = {
        name: [each.per_unit_at(Decimal(x), sheet.conditions()) for x in prices]
        for name, (each, sheet) in sides.items()
    }
    is_market = isinstance(linked[0], Market | Spot)
    x_title = gettext("market price (yen)") if is_market else gettext("average fuel price (yen)")
    labels = [f"{x:,}" for x in prices]
    return line_chart(labels, series, x_title, gettext("unit price (yen)"), dots=False)


def _highest(each: Linked) -> Decimal | int:
    if isinstance(each, Spot):
        return _USUAL_SPOT_PRICE
    return max(each.base_price, each.cap or 0, _USUAL_SPOT_PRICE)


def _linked(sheet: PriceSheet | None, contract_type: str) -> dict[str, Linked]:
    return {
        key: each
        for key, each in (sheet.tariff.ordered_adjustments() if sheet else ())
        if isinstance(each, Linked) and (not contract_type or each.covers(contract_type))
    }


def _counterpart(key: str, side: dict[str, Linked], other: dict[str, Linked]) -> Linked | None:
    """One that is new under its key takes over from one of its name."""
    return side.get(key) or next((e for e in side.values() if e.label == other[key].label), None)
