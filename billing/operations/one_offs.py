"""One-off sums of a month that has no reading: a bill of their own once supply has ended."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date

from customers.models import Contract
from customers.queries.pricing import one_offs_of, supplies_of
from customers.queries.readings import to_be_billed
from customers.queries.supplies import derived_month, periods_of
from tabular.messages import message
from tariffs.queries.rate_book import RateBook
from tariffs.rating.basis import OneOff
from tariffs.rating.holds import Cause, Held
from tariffs.rating.months import ONE_DAY, last_day, month_text
from tariffs.rating.readings import without_period

from ..models import Bill, BillingException, ExceptionKind
from ..queries.exceptions import Row, as_reason, keyed_rows
from ..queries.figures import Cost, compute
from .drafting import Drafting
from .exceptions import replace_rows
from .reviewing import review
from .versions import store_sheets

Month = tuple[int, date]  # a contract's key, and a billing month


def price_one_offs(
    run_id: int, book: RateBook, bucket: int, months: Collection[Month]
) -> Counter[str]:
    contracts = Contract.objects.in_bulk({pk for pk, _ in months})
    one_offs = one_offs_of(contracts, {month for _, month in months})
    read = set(to_be_billed(contracts).values_list("contract", "month"))
    own = Bill.objects.filter(contract__among=contracts, reading=None)
    keys = [row[0] for row in own.values_list("pk", "contract", "month") if row[1:] in months]
    drafting, holds = Drafting(run_id, Bill.objects.filter(pk__among=keys)), []
    for pk, month in sorted(months):
        contract, costs = contracts[pk], []
        if (pk, month) in one_offs and (pk, month) not in read:
            try:
                costs.append(_cost(contract, month, one_offs[pk, month], book))
            except Held as held:
                days, reason = (month, last_day(month)), as_reason(held.reason)
                row = Row(ExceptionKind.HELD.value, pk, contract.provider_id, *days, month=month)
                holds.append(row._replace(cause=held.cause.value, reason=reason))
        drafting.charge(None, pk, contract.provider_id, month, costs)
    drafts, tally = drafting.save({})
    held_rows = BillingException.objects.filter(
        contract__among=contracts, kind=ExceptionKind.HELD, reading=None
    )
    stored = {k: r for k, r in keyed_rows(held_rows).items() if (r.contract_id, r.month) in months}
    replace_rows(stored, holds)
    review(contracts, drafts, bucket=bucket)
    return tally


def _cost(contract: Contract, month: date, one_offs: Sequence[OneOff], book: RateBook) -> Cost:
    supplies, customers = supplies_of([contract.pk])[contract.pk]
    last = supplies[-1]
    if last.end is None or not _is_over(contract, last.end, month):
        reason = message(
            "One-off charges wait for the reading of {month}.", month=month_text(month)
        )
        raise Held(Cause.NO_READING, reason)
    day = max(month, last.end + ONE_DAY)
    basis = without_period(tuple(one_offs), last, book.sheets_for(last.terms, month), day)
    store_sheets([basis.parts[0].sheet])
    return Cost(customers[-1], last.terms, day, day, compute(basis))


def _is_over(contract: Contract, end: date, month: date) -> bool:
    """Whether no reading is to come for that month."""
    if contract.readings.filter(is_void=False, end_date__gte=end).exists():
        return True
    return derived_month(contract.commodity, end, periods_of([contract.pk])[contract.pk]) < month
