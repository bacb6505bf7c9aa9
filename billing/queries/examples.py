"""What a customer's own use, or a model household's, would cost under some plan."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from customers.queries.pricing import Billable
from tabular.messages import Refused
from tariffs.models import Revision
from tariffs.queries.revisions import content
from tariffs.rating.holds import Held
from tariffs.rating.months import ONE_DAY, add_months
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.sizes import Size, read_size
from tariffs.rating.supply import Supply, rows_during

from .figures import Figures, costs_of
from .quotes import Enquiry, quote

# The household that Japanese retailers' press releases commonly quote.
USUAL_QUANTITY = {"electricity": Decimal(260), "gas": Decimal(30)}
_USUAL_SIZE = read_size("30A")
_READING_DAY = 10


def is_own_use(billable: Billable, customer_id: int) -> bool:
    """Nobody is shown what the last tenant used."""
    rows = rows_during(billable.supplies, *billable.reading[:2])
    customers = {billable.customer_ids[billable.supplies.index(row.supply)] for row in rows}
    return customers == {customer_id}


def as_if(billable: Billable, plan: Supply, sheet: PriceSheet, day: date) -> Figures | Held:
    """One customer's reading, wholly on that plan and sheet, and without one-off sums.

    The contract's own values are those of `day`.
    """
    supplies = [plan._replace(start=row.start, end=row.end) for row in billable.supplies]
    values = [e._replace(start=date.min) for e in billable.reading.values if e.start <= day]
    reading = billable.reading._replace(one_offs=(), values=values)
    trial = billable._replace(reading=reading, supplies=supplies)
    costs = costs_of(trial, lambda terms, month: (sheet,))
    return costs if isinstance(costs, Held) else costs[0].figures


def usual_period(month: date) -> tuple[date, date]:
    read_on = month.replace(day=_READING_DAY)
    return add_months(month, -1).replace(day=_READING_DAY), read_on - ONE_DAY


class Household(NamedTuple):
    key: str
    name: str
    size: Size | None
    quantity: Decimal
    before: int | None
    after: int

    @property
    def difference(self) -> int | None:
        return None if self.before is None else self.after - self.before


def households(
    before: Revision | None, after: Revision, month: date, quantity: Decimal | None = None
) -> Iterator[Household]:
    """On each contract type that a household could have."""
    tariff, used = content(after), quantity or USUAL_QUANTITY[after.terms.commodity]
    for key, table in tariff.contract_types.items():
        size = _USUAL_SIZE if table.size_units(tariff.is_gas) else None
        enquiry = Enquiry(after.terms, key, *usual_period(month), used, size=size, month=month)
        if tariff.is_metered(key) and (total := _total(enquiry, after)) is not None:
            earlier = _total(enquiry, before) if before else None
            yield Household(key, table.name, size, used, earlier, total)


def _total(enquiry: Enquiry, revision: Revision) -> int | None:
    try:
        return quote(enquiry, revision).charge.total
    except Refused:
        return None
