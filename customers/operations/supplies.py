"""Changing many contracts' periods of supply at once."""

from collections.abc import Mapping, Sequence

from foundation.bulk import insert_rows, newest_key

from ..models import Supply
from ..queries.supplies import Period, keyed_periods
from . import announcing
from .recording import change_rows, delete_rows_recorded, record_created


def set_periods(periods: Mapping[int, Sequence[Period]], reason: str) -> None:
    """By contract, all that it is to have. Call it under `Lock.INPUTS`."""
    stored, newest = keyed_periods(periods), newest_key(Supply)
    new, changed = [], {}
    for contract_id, own in periods.items():
        for period in own:
            pk, was = stored[contract_id].pop(period.start_date, (0, None))
            if was is None:
                new.append((contract_id, *period))
            elif was != period:
                changed[pk] = period._asdict()
    with announcing.changing_supplies(list(periods)):
        gone = [pk for left in stored.values() for pk, _ in left.values()]
        delete_rows_recorded(Supply.objects.filter(pk__among=gone), reason)
        change_rows(Supply, changed, reason)
        insert_rows(Supply, ("contract", *Period._fields), new)
        record_created(Supply.objects.filter(contract__among=periods, pk__gt=newest), reason)
