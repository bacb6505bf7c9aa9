from collections import defaultdict
from collections.abc import Collection, Sequence

from django.db.models import Exists, OuterRef

from customers.days import touch
from customers.queries.pricing import Billable

from ..models import Bill, Waiver
from ..owing import Band


def bands_of(contract_ids: Collection[int]) -> dict[int, dict[Band, int]]:
    """By contract: each waiver in the order granted, with the key of the run that granted it."""
    found: dict[int, dict[Band, int]] = defaultdict(dict)
    waivers = Waiver.objects.filter(contract__among=contract_ids).order_by("pk")
    for row in waivers.values_list("contract_id", "run_id", *Band._fields) if contract_ids else ():
        found[row[0]][Band._make(row[2:])] = row[1]
    return dict(found)


def readings_sharing_waivers(
    billables: Sequence[Billable], bands: dict[int, dict[Band, int]]
) -> set[int]:
    """Where one of these is or was on waived days: the contract's other readings billed on any."""
    on_days = Waiver.objects.filter(
        contract=OuterRef("contract"),
        start_date__lte=OuterRef("end_date"),
        end_date__gte=OuterRef("start_date"),
    )
    billed: dict[int, set[int]] = defaultdict(set)
    bills = Bill.objects.filter(Exists(on_days), contract__among=bands, reading__isnull=False)
    for contract_id, reading_id in bills.values_list("contract_id", "reading_id") if bands else ():
        billed[contract_id].add(reading_id)
    reached = {
        each.contract_id
        for each in billables
        if each.contract_id in bands
        and (
            each.reading_id in billed[each.contract_id]
            or any(touch(each.reading[:2], band[:2]) for band in bands[each.contract_id])
        )
    }
    return {pk for each in reached for pk in billed[each]} - {e.reading_id for e in billables}
