"""The prices that a month's bills need, and that nobody has entered."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q

from customers.models import Supply
from foundation.admin import MOST_COUNTED
from foundation.reach import within_reach
from tariffs.models import Terms
from tariffs.queries.rate_book import RateBook
from tariffs.rating.adjustments import Adjustment
from tariffs.rating.adjustments.fuel import FuelLinked
from tariffs.rating.adjustments.monthly import Published
from tariffs.rating.months import add_months, last_day
from tariffs.rating.needs import FUELS, Need, SeriesMonth
from tariffs.rating.sheets import PriceSheet

from .months import holds_of

_FIGURES = (*FUELS, "price", "block_price", "all_day")


class Missing(NamedTuple):
    need: Need
    figures: list[str]
    used_for: list[str]  # the names of the adjustments


def missing_prices(month: date, provider_id: int | None = None) -> list[Missing]:
    """Of the terms in use: what a regular period needs, or a held reading waits for."""
    going_on = Q(end_date=None) | Q(end_date__gte=add_months(month, -1))
    supplies = Supply.objects.filter(
        going_on, terms=OuterRef("pk"), start_date__lte=last_day(month)
    )
    documents = within_reach(Terms.objects.filter(Exists(supplies)))
    if provider_id:
        documents = documents.filter(offers__provider=provider_id)
    holds = within_reach(holds_of(month, provider_id))
    awaited = set(holds.values_list("need", flat=True)[:MOST_COUNTED])
    book, found = RateBook(), dict[str, Missing]()
    for terms in documents.values_list("pk", flat=True):
        for sheet, adjustment, is_regular in _adjustments(book.sheets_for(terms, month)):
            if not (need := adjustment.need(month)) or not (is_regular or need.key in awaited):
                continue
            if lacking := _wanted(sheet, adjustment, need) - set(sheet.prices.get(need.key, ())):
                before = found.get(need.key, Missing(need, [], []))
                figures = [name for name in _FIGURES if name in {*lacking, *before.figures}]
                names = list(dict.fromkeys([*before.used_for, adjustment.label]))
                found[need.key] = Missing(need, figures, names)
    return [found[key] for key in sorted(found)]


def _adjustments(sheets: tuple[PriceSheet, ...]) -> Iterator[tuple[PriceSheet, Adjustment, bool]]:
    """Each with whether a regular period may have it: a bygone revision's prices are not missed."""
    is_bygone = False
    for sheet in sheets:
        tariff, first, last = sheet.tariff, add_months(sheet.month, -1), last_day(sheet.month)
        is_regular = not is_bygone and tariff.reaches(sheet.month, sheet.month, last)
        is_bygone = is_bygone or tariff.reaches(sheet.month, first, first)
        yield from ((sheet, each, is_regular) for each in tariff.adjustments.values())
        for measure in tariff.transitional:
            yield from ((sheet, each, False) for each in measure.adjustments.values() if each)


def _wanted(sheet: PriceSheet, adjustment: Adjustment, need: Need) -> set[str]:
    if isinstance(adjustment, FuelLinked):
        return {fuel for fuel, weight in adjustment.weights.items() if weight}
    if not isinstance(need, SeriesMonth):
        return set() if need.key in sheet.prices else {"all_day"}
    tables = sheet.tariff.contract_types.items()
    has_block = any(table.block and adjustment.covers(code) for code, table in tables)
    return (
        {"price", "block_price"} if has_block and isinstance(adjustment, Published) else {"price"}
    )
