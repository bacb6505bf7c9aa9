"""Takes readings from the queue, and brings their drafts, holds and flags up to date.

Call it with `Lock.INPUTS` shared and their bucket locked.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from customers.models import Reading
from customers.queries.pricing import Billable, billables
from foundation.bulk import delete_rows
from tariffs.queries.rate_book import RateBook
from tariffs.rating.holds import Held
from tariffs.rating.supply import rows_during

from ..models import BillingException, ExceptionKind
from ..models.exceptions import CHANGED, ExceptionQuerySet
from ..queries.continuity import contradictions
from ..queries.exceptions import Accepted, Row, as_reason, keyed_rows, troubles_of
from ..queries.figures import costs_of
from ..queries.versions import bills_of_readings
from ..queries.waivers import bands_of, readings_sharing_waivers
from .drafting import Drafting
from .exceptions import replace_rows
from .one_offs import price_one_offs
from .reviewing import review
from .versions import store_sheets


def price_queued(
    run_id: int, book: RateBook, bucket: int, queued: ExceptionQuerySet
) -> Counter[str]:
    """Counts the drafts that are new or say something else: billed, corrected and cancelled."""
    rows = list(queued.values_list("pk", "reading_id", "cause"))
    if not rows:
        return Counter()
    new = {reading for _, reading, cause in rows if reading and cause != CHANGED}
    again = {reading for _, reading, _ in rows if reading and reading not in new}
    one_offs = BillingException.objects.filter(pk__in=[row[0] for row in rows if not row[1]])
    months = set(one_offs.values_list("contract_id", "month"))
    delete_rows(BillingException.objects.filter(pk__among=[row[0] for row in rows]))
    tally = price(run_id, book, bucket, new, again) if new or again else Counter()
    if months:
        tally += price_one_offs(run_id, book, bucket, months)
    return tally


def price(run_id: int, book: RateBook, bucket: int, new: set[int], again: set[int]) -> Counter[str]:
    """Both are keys of readings. The `new` have never been priced, so they have no bills."""
    found = billables(Reading.objects.filter(pk__among=new | again))
    contract_ids = {each.contract_id for each in found}
    bands = bands_of(contract_ids)
    if sharing := readings_sharing_waivers(found, bands):
        found += billables(Reading.objects.filter(pk__among=sharing))

    troubles, drafting = (
        troubles_of(contract_ids),
        Drafting(run_id, bills_of_readings(again | sharing)),
    )
    contradicted = contradictions(found, troubles) if troubles else {}
    holds: list[tuple[Billable, Held]] = []
    for each in found:
        costs = () if each.is_void else costs_of(each, book.sheets_for)
        if each.reading_id in contradicted and not (each.is_void or isinstance(costs, Held)):
            costs = contradicted[each.reading_id]
        if isinstance(costs, Held):
            holds.append((each, costs))
            if _was_supplied(each):
                continue  # an issued bill stands until the reading can be priced
            costs = ()
        drafting.charge(
            each.reading_id, each.contract_id, each.provider_id, each.reading.month, costs
        )
    if bands:
        drafting.waive(bands)
    # As late as can be: a worker with the same new sheets waits from here until this one commits.
    used = {(supply.terms, each.reading.month) for each in found for supply in each.supplies}
    store_sheets(sheet for terms, month in used for sheet in book.sheets_for(terms, month))
    drafts, tally = drafting.save(bands)
    if holds or troubles:
        _replace_holds(again | sharing, holds, troubles)
    review(contract_ids, drafts, bucket=bucket)
    return tally


def _was_supplied(billable: Billable) -> bool:
    """On any day of its period."""
    return any(rows_during(billable.supplies, billable.reading.start, billable.reading.end))


def _replace_holds(
    reading_ids: set[int], holds: Sequence[tuple[Billable, Held]], troubles: Mapping[int, object]
) -> None:
    stored = BillingException.objects.filter(
        contract__among=troubles, kind=ExceptionKind.HELD, reading__among=reading_ids
    )
    accepted = Accepted({each.contract_id for each, _ in holds})
    rows = (
        Row(
            ExceptionKind.HELD.value,
            each.contract_id,
            each.provider_id,
            *each.reading[:2],
            month=each.reading.month,
            reading_id=each.reading_id,
            cause=held.cause.value,
            need=held.need,
            reason=as_reason(held.reason),
        )
        for each, held in holds
    )
    replace_rows(keyed_rows(stored) if troubles else {}, (accepted.listing(row) for row in rows))
