"""Keeping the list of exceptions in step with the inputs."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date

from customers.days import Days, touch
from customers.models import Reading
from foundation.bulk import delete_rows, insert_rows
from tariffs.models import Provider
from tariffs.rating.months import ONE_DAY

from ..models import BillingException, ExceptionKind
from ..models.exceptions import NEVER
from ..queries.continuity import SURVEYED, Survey
from ..queries.exceptions import Accepted, Row, keyed_rows


def replace_rows(stored: Mapping[int, Row], wanted: Iterable[Row]) -> list[Row]:
    """Gives those that came or went. The rest keep their keys, so that links to them last."""
    keys, rows = {row: pk for pk, row in stored.items()}, dict.fromkeys(wanted)
    gone = {pk: row for pk, row in stored.items() if row not in rows or keys[row] != pk}
    if gone:
        delete_rows(BillingException.objects.filter(pk__among=gone))
    if new := [row for row in rows if row not in keys]:
        insert_rows(BillingException, Row._fields, new)
    return [*gone.values(), *new]


def survey(since: Mapping[int, date]) -> set[int]:
    """Call it under `Lock.INPUTS`. Gives the readings that may now be held or flagged otherwise."""
    # A contract that has left a supply point, or is deleted, is no longer found as a neighbour.
    naming = BillingException.objects.filter(
        other_contract__isnull=False, other_contract__among=since
    )
    found = Survey({**since, **dict.fromkeys(naming.values_list("contract", flat=True), date.min)})
    wanted = list(found.rows())
    changed = replace_rows(_stored(found, found.since), wanted)
    # Whether an overlap holds a reading depends on the other contract's readings too.
    overlaps = (row for row in wanted if row.kind == ExceptionKind.OVERLAP)
    return _readings_beside([*changed, *overlaps])


def survey_only(contract_ids: Collection[int]) -> set[int]:
    """As `survey`, for a job that goes through all the contracts, and locks only these."""
    found, own = Survey(dict.fromkeys(contract_ids, date.min)), set(contract_ids)
    wanted = (row for row in found.rows() if row.contract_id in own)
    return _readings_beside(replace_rows(_stored(found, own), wanted))


def relist(contract_ids: Collection[int]) -> None:
    """After an acceptance or a provider's first day has changed: which readings are listed."""
    kinds = (ExceptionKind.UNBILLED, ExceptionKind.HELD)
    stored = keyed_rows(
        BillingException.objects.filter(contract__among=contract_ids, kind__in=kinds)
    )
    accepted, first_days = (
        Accepted(contract_ids),
        dict(Provider.objects.values_list("pk", "billing_from")),
    )

    def listing(row: Row) -> Row:
        is_past = row.end_date < (first_days[row.provider_id] or date.min)
        return (
            row._replace(due=NEVER) if is_past and row.kind == kinds[0] else accepted.listing(row)
        )

    replace_rows(stored, map(listing, stored.values()))


def _stored(found: Survey, contract_ids: Collection[int]) -> dict[int, Row]:
    rows = BillingException.objects.filter(contract__among=contract_ids, kind__in=SURVEYED)
    since = found.since
    return {pk: r for pk, r in keyed_rows(rows).items() if r.end_date >= since[r.contract_id]}


def _readings_beside(rows: Iterable[Row]) -> set[int]:
    reaches: dict[int, list[Days]] = defaultdict(list)
    for row in (each for each in rows if each.kind != ExceptionKind.OVERDUE):
        last = row.end_date if row.end_date == date.max else row.end_date + ONE_DAY
        reaches[row.contract_id].append((row.start_date - ONE_DAY, last))
    if not reaches:
        return set()
    readings = Reading.objects.filter(contract__among=reaches, is_void=False)
    return {
        pk
        for pk, contract_id, *days in readings.values_list(
            "pk", "contract", "start_date", "end_date"
        )
        if any(touch((days[0], days[1]), reach) for reach in reaches[contract_id])
    }
