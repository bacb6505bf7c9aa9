"""Each terms document's adjustment unit prices, by billing month."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from foundation.language import say
from tabular.messages import Message

from ..models import Terms
from ..rating.adjustments import Adjustment
from ..rating.adjustments.fuel import FuelLinked
from ..rating.charges import UnitPrice
from ..rating.holds import Held
from ..rating.months import ONE_DAY, last_day, month_text, months_from
from ..rating.rounding import with_sen
from ..rating.sheets import PriceSheet
from ..rating.values import Commodity, own_values_in
from .rate_book import RateBook


class MonthlyUnitPrice(NamedTuple):
    terms: Terms
    sheet: PriceSheet
    key: str
    adjustment: Adjustment
    price: UnitPrice | None
    missing: Message | None

    def to_json(self) -> dict[str, Any]:
        row: dict[str, Any] = {
            "terms": self.terms.code,
            "month": month_text(self.sheet.month),
            "adjustment": self.key,
            "kind": self.adjustment.kind,
            "name": self.adjustment.label,
            "revision": self.sheet.tariff.effective.isoformat(),
        }
        if self.price is None:
            assert self.missing is not None
            return row | {"missing": say(self.missing)}
        average, block = self.price.average, self.price.block
        if average is not None and not isinstance(self.adjustment, FuelLinked):
            row["market_mean"], average = f"{average:f}", None
        return row | {
            "average": None if average is None else int(average),
            "unit_price": f"{with_sen(self.price.per_unit):f}",
            "block_price": None if block is None else f"{with_sen(block):f}",
        }


def unit_prices(first: date, last: date, terms: Terms | None = None) -> Iterator[MonthlyUnitPrice]:
    """Under the latest revision that reaches regular bills of each month."""
    book = RateBook()
    for each in [terms] if terms else book.terms.values():
        for month in months_from(first, last):
            if sheet := _latest(book.sheets_for(each.pk, month), month):
                yield from _of_sheet(each, sheet)


def _latest(sheets: tuple[PriceSheet, ...], month: date) -> PriceSheet | None:
    end = last_day(month)
    for sheet in sheets:
        # A regular electricity period starts in the month before its bill; a gas one, by the 1st.
        start = month if sheet.commodity == Commodity.GAS else month - ONE_DAY
        if sheet.tariff.reaches(month, end if sheet is sheets[-1] else start, end):
            return sheet
    return None


def _of_sheet(terms: Terms, sheet: PriceSheet) -> Iterator[MonthlyUnitPrice]:
    for key, adjustment in sheet.tariff.ordered_adjustments():
        if not adjustment.has_unit_price or any(own_values_in(adjustment)):
            continue
        try:
            price = adjustment.unit_price(sheet.conditions())
        except Held as held:
            yield MonthlyUnitPrice(terms, sheet, key, adjustment, None, held.reason)
        else:
            yield MonthlyUnitPrice(terms, sheet, key, adjustment, price, None)
