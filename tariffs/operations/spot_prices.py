"""JEPX's half-hourly prices, in bulk."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from audit import trail
from audit.models import Action, Event
from foundation.bulk import batches, insert_rows, newest_key, through_indexes, update_rows
from tabular.intake import Findings, Seen, Tally

from ..models import SpotPrice
from ..rating.months import add_months, month_of
from ..signals import announce_change, spot_prices_changed
from .prices import LONGEST_LAG

# The row's number, the day, the slot from 1, and sen per kWh for each area.
SpotRow = tuple[int, date, int, tuple[int | None, ...]]

_BATCH = 5_000


def import_spot_prices(
    rows: Iterable[SpotRow], areas: Sequence[str], findings: Findings, origin: str
) -> Tally:
    """Like `PriceImport`. The prices are those of `areas`; any other area stays as it is."""
    seen, tally, days = Seen(newest_key(SpotPrice)), Tally(), set()
    with through_indexes():
        for batch in batches(rows, _BATCH):
            span = SpotPrice.objects.filter(date__in={row[1] for row in batch}).order_by()
            known = {
                row[1:3]: (row[0], row[3:])
                for row in span.values_list("pk", "date", "slot", *areas)
            }
            new, changed = [], []
            changes: dict[date, list[trail.Change]] = defaultdict(list)
            for number, day, slot, prices in batch:
                pk, stored = known.get((day, slot), (0, None))
                if stored == prices:
                    tally.unchanged += 1
                elif stored is None:
                    new.append((day, slot, *prices))
                    days.add(day)
                elif not pk or seen.named(pk):
                    findings.reject_repeat(number, "slot", slot, f"{day} #{slot}")
                    continue
                else:
                    changed.append((*prices, pk))
                    changes[day] += _spot_changes(slot, areas, stored, prices)
                known[day, slot] = pk, prices
                seen.mark(pk)
            insert_rows(SpotPrice, ("date", "slot", *areas), new)
            update_rows(SpotPrice, areas, changed)
            trail.record_all(_spot_event(*each, origin) for each in changes.items())
            tally.new, tally.changed = tally.new + len(new), tally.changed + len(changed)
            days |= changes.keys()
    if days:
        announce_change(month_of(min(days)), add_months(month_of(max(days)), LONGEST_LAG))
        spot_prices_changed.send(sender=None, first=min(days), last=max(days))
    return tally


def _spot_changes(
    slot: int, areas: Sequence[str], before: Sequence[int | None], after: Sequence[int | None]
) -> Iterator[trail.Change]:
    for area, *sen in zip(areas, before, after, strict=True):
        old, new = (None if each is None else str(Decimal(each).scaleb(-2)) for each in sen)
        if old != new:
            yield trail.Change(field=f"{slot}.{area}", label=[f"#{slot}", area], old=old, new=new)


def _spot_event(day: date, changes: list[trail.Change], origin: str) -> Event:
    event = trail.event(Action.CHANGED, SpotPrice(date=day, slot=1), changes, origin)
    event.label = f"JEPX {day}"
    return event
