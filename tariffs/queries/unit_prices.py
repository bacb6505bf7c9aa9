"""Each terms document's adjustment unit prices, by billing month."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from foundation.language import say
from tabular.messages import Message

from ..models import Terms
from ..rating.adjustments import Adjustment, Stage, UnitPrice
from ..rating.holds import Held
from ..rating.months import last_day, month_text, months_from
from ..rating.rounding import with_sen
from ..rating.sheets import PriceSheet
from .rate_book import RateBook


class MonthlyUnitPrice(NamedTuple):
    terms: Terms
    sheet: PriceSheet
    key: str
    adjustment: Adjustment
    price: UnitPrice | None
    missing: Message | None

    def to_json(self) -> dict[str, Any]:
        row = {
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
        return row | {
            "average": None if average is None else f"{average:f}",
            "unit_price": f"{with_sen(self.price.per_unit):f}",
            "block_price": None if block is None else f"{with_sen(block):f}",
        }


def unit_prices(first: date, last: date, terms: Terms | None = None) -> Iterator[MonthlyUnitPrice]:
    """Under the latest revision that has reached bills by the end of each month."""
    book = RateBook()
    for each in [terms] if terms else book.terms.values():
        for month in months_from(first, last):
            end = last_day(month)
            sheets = book.sheets_for(each.pk, month)
            if sheet := next((s for s in sheets if s.tariff.reaches(month, end, end)), None):
                yield from _of_sheet(each, sheet)


def _of_sheet(terms: Terms, sheet: PriceSheet) -> Iterator[MonthlyUnitPrice]:
    for key, adjustment in sheet.tariff.ordered_adjustments():
        if adjustment.stage in (Stage.DISCOUNT, Stage.BILL):
            continue  # these have no price per unit
        try:
            price = adjustment.unit_price(sheet.conditions())
        except Held as held:
            yield MonthlyUnitPrice(terms, sheet, key, adjustment, None, held.reason)
        else:
            yield MonthlyUnitPrice(terms, sheet, key, adjustment, price, None)
