"""A month's readings, as they are published and as a revision would have them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet

from customers.models import Reading
from customers.queries.pricing import Billable, billables
from tariffs.models import Revision
from tariffs.queries.rate_book import RateBook, trial_sheet
from tariffs.queries.revisions import still_to_come
from tariffs.rating.holds import Held
from tariffs.rating.readings import SheetsFor
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.supply import rows_during

from .figures import costs_of


class Tried(NamedTuple):
    contract_id: int
    customer_id: int
    contract_type: str
    quantity: Decimal
    before: int | Held
    after: int | Held
    earlier_difference: int  # made by a revision that is still to come first


def try_readings(
    readings: QuerySet[Reading], revision: Revision, trial: PriceSheet, book: RateBook
) -> Iterator[Tried]:
    terms, earlier = revision.terms_id, still_to_come(revision, trial.month)
    with_trial = _instead(book, terms, trial)
    with_earlier = earlier and _instead(book, terms, trial_sheet(earlier, trial.month))
    for each in billables(readings.filter(month=trial.month), trial.tariff):
        rows = [row.supply for row in rows_during(each.supplies, *each.reading[:2])]
        if not (own := [row for row in rows or each.supplies if row.terms == terms]):
            continue
        after, quantity = _total(each, with_trial)
        before = today = after if isinstance(after, Held) else _total(each, book.sheets_for)[0]
        if with_earlier and not isinstance(after, Held):
            before = _total(each, with_earlier)[0]
        apart = 0 if isinstance(before, Held) or isinstance(today, Held) else before - today
        customer = each.customer_ids[each.supplies.index((rows or own)[-1])]
        yield Tried(
            each.contract_id, customer, own[-1].contract_type, quantity, before, after, apart
        )


def _instead(book: RateBook, terms: int, sheet: PriceSheet) -> SheetsFor:
    own = (sheet,)
    return lambda of_terms, month: own if of_terms == terms else book.sheets_for(of_terms, month)


def _total(billable: Billable, sheets_for: SheetsFor) -> tuple[int | Held, Decimal]:
    costs = costs_of(billable, sheets_for)
    if isinstance(costs, Held):
        return costs, Decimal(0)
    figures = [each.figures for each in costs]
    return sum([e.total for e in figures]), sum([e.quantity for e in figures], Decimal(0))
