"""Supply with no meter is never read, so its periods are laid out from its contract."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date
from functools import cache, partial

from foundation.bulk import batches
from tariffs.queries.plans import published_plans
from tariffs.queries.rate_book import RateBook
from tariffs.rating.months import ONE_DAY, add_months, count_days, day_in

from ..days import Days, joined, shared, touch
from ..models import Contract, Reading
from ..queries.supplies import Period, on_plans, periods_of, with_days
from . import announcing

_Test = Callable[[int, str, date], bool]  # of terms, a contract type and a month
_CONTRACTS_A_BATCH = 2_000
_LONG_AGO = date(1900, 1, 1)  # `date.min` would say that their supply has changed


def lay_out(
    contract_ids: Collection[int] | None, months: Mapping[int | None, Collection[date]]
) -> None:
    """Call it under `Lock.INPUTS`. `months` are those that were run, for a provider or for all."""
    plans = published_plans().unmetered
    scheduled = Reading.objects.filter(is_scheduled=True, is_void=False)
    contracts = on_plans(contract_ids, plans)
    if plans and contract_ids is not None:  # one may have left such a plan
        contracts.update(
            scheduled.filter(contract__among=contract_ids).values_list("contract", flat=True)
        )
    for batch in batches(sorted(contracts), _CONTRACTS_A_BATCH):
        _lay_out(batch, cache(partial(_is_unmetered, RateBook())), months)


def _is_unmetered(book: RateBook, terms: int, contract_type: str, month: date) -> bool:
    tariffs = (sheet.tariff for sheet in book.sheets_for(terms, month))
    tariff = next((each for each in tariffs if each.reaches(month, month, month)), None)
    return bool(
        tariff and contract_type in tariff.contract_types and not tariff.is_metered(contract_type)
    )


def _lay_out(
    contract_ids: list[int],
    is_unmetered: _Test,
    months: Mapping[int | None, Collection[date]],
) -> None:
    periods = periods_of(contract_ids)
    new: list[Reading] = []
    changed: list[Reading] = []
    contracts = Contract.objects.filter(pk__among=contract_ids).select_related("provider")
    for contract in contracts.prefetch_related("readings"):
        live = [each for each in contract.readings.all() if not each.is_void]
        stored = {(e.month, e.start_date): e for e in live if e.is_scheduled}
        asked = sorted({*months.get(None, ()), *months.get(contract.provider_id, ())})
        first = contract.provider.billing_from or date.min
        for month, days, full_days in _periods(periods[contract.pk], is_unmetered, asked, first):
            if any(touch(days, (e.start_date, e.end_date)) for e in live if not e.is_scheduled):
                continue
            own = next((key for key in stored if key[0] == month), None)
            row = stored.pop(own) if own else Reading(contract=contract, is_scheduled=True)
            if not own or (row.start_date, row.end_date) != days:
                (row.start_date, row.end_date), row.full_days = days, full_days
                row.month = row.stated_month = month
                (changed if own else new).append(row)
        for row in stored.values():
            row.is_void = True
            changed.append(row)
    Reading.objects.bulk_update(changed, ("start_date", "end_date", "full_days", "is_void"))
    added = [row.pk for row in Reading.objects.bulk_create(new)]
    announcing.readings_changed(row.pk for row in changed)
    announcing.readings_added(Reading.objects.filter(pk__among=added))
    announcing.days_changed({row.contract_id: _LONG_AGO for row in (*new, *changed)})


def _periods(
    periods: Sequence[Period], is_unmetered: _Test, months: Sequence[date], first: date
) -> Iterator[tuple[date, Days, int]]:
    """From one reading day, or the 1st, to the eve of the next."""

    def read_on(month: date) -> date:
        before = [each for each in periods if each.start_date < month] or periods[:1]
        return day_in(month, before[-1].reading_day or 1)

    for month in months:
        rows = with_days(periods)
        own = joined(days for days, e in rows if is_unmetered(e.terms_id, e.contract_type, month))
        whole = read_on(add_months(month, -1)), read_on(month) - ONE_DAY
        for days in shared(shared(own, [whole]), [(first, date.max)]):
            yield month, days, count_days(*whole)
