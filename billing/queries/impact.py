"""How a revision would change bills: the shape of the changes, and of its unit prices."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import count

from django.utils.translation import gettext

from customers.models import Reading, Supply
from foundation.charts import Chart, bar_chart, line_chart
from foundation.filters import distinct_months
from tariffs.rating.adjustments.fuel import Fuel, RawMaterial
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.values import own_values_in

_MOST_BARS = 24
_POINTS = 120
_Linked = Fuel | RawMaterial


def last_month_read(terms_id: int) -> date | None:
    """A month worth simulating: the newest among some of the terms' contracts, or else any."""
    contracts = Supply.objects.filter(terms=terms_id).order_by().values_list("contract", flat=True)
    readings = Reading.objects.filter(contract__among=list(contracts[:200]), is_void=False)
    own = max(readings.values_list("month", flat=True), default=None)
    return own or next(distinct_months(Reading.objects.all()), None)


def coarse(change: int) -> int:
    """Down to three significant digits, so that a million changes make few distinct values."""
    unit: int = 10 ** max(0, len(str(abs(change))) - 3)
    return change // unit * unit


def histogram(changes: Mapping[int, int]) -> list[dict[str, int]]:
    """Bars of one round width, each from `from` to `to` yen, both included."""
    if not changes:
        return []
    low, high = min(changes), max(changes)
    width = next(each for each in _round_numbers() if high // each - low // each < _MOST_BARS)
    bars: Counter[int] = Counter()
    for change, bills in changes.items():
        bars[change // width] += bills
    return [
        {"from": bar * width, "to": (bar + 1) * width - 1, "bills": bars[bar]}
        for bar in range(low // width, high // width + 1)
    ]


def _round_numbers() -> Iterator[int]:
    return (digit * 10**power for power in count() for digit in (1, 2, 5))


def histogram_chart(bars: list[dict[str, int]]) -> Chart:
    return bar_chart(
        [f"{bar['from']:+,}" for bar in bars],
        {"": [bar["bills"] for bar in bars]},
        gettext("change per bill (yen)"),
        gettext("bills"),
    )


def unit_price_charts(before: PriceSheet | None, after: PriceSheet) -> Iterator[tuple[str, Chart]]:
    """Each adjustment's unit price against the average fuel price. A cap shows as a kink."""
    old, new = _fuel_linked(before), _fuel_linked(after)
    for key in new | old:
        # An adjustment that is new under its key takes over from one of its name.
        curves = {
            label: found
            for label, found in (
                (gettext("before"), _counterpart(key, old, new)),
                (gettext("after"), _counterpart(key, new, old)),
            )
            if found
        }
        highest = max(max(each.base_price, each.cap or 0) for each, _ in curves.values())
        step = next(each for each in _round_numbers() if each * _POINTS >= highest * 2)
        averages = range(0, int(highest * 2) + step, step)
        series = {
            label: [each.per_unit_at(Decimal(x), sheet.conditions()) for x in averages]
            for label, (each, sheet) in curves.items()
        }
        titles = gettext("average fuel price (yen)"), gettext("unit price (yen)")
        chart = line_chart([f"{x:,}" for x in averages], series, *titles, dots=False)
        adjustment, sheet = (new | old)[key]
        names = "、".join(sheet.tariff.contract_types[each].name for each in adjustment.only)
        yield f"{adjustment.label}（{names}）" if names else adjustment.label, chart


_ByKey = dict[str, tuple[_Linked, PriceSheet]]


def _fuel_linked(sheet: PriceSheet | None) -> _ByKey:
    if sheet is None:
        return {}
    adjustments = sheet.tariff.ordered_adjustments()
    return {
        key: (each, sheet)
        for key, each in adjustments
        if isinstance(each, _Linked) and not any(own_values_in(each))
    }


def _counterpart(key: str, side: _ByKey, other: _ByKey) -> tuple[_Linked, PriceSheet] | None:
    if key in side:
        return side[key]
    return next((each for each in side.values() if each[0].label == other[key][0].label), None)
