"""Issuing drafts: each becomes one row of the feed, and its bill is not written again."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import date, datetime
from functools import cache

from django.utils import timezone

from customers.days import touch
from foundation import locks
from foundation.bulk import delete_rows, insert_rows, newest_key

from ..models import Bill, Draft, EntryType, FeedEntry, Run, Settlement, Waiver
from ..models.bills import TODAYS_NAMES, BillQuerySet, Names
from ..owing import Band, band_to_waive, waived_on
from ..queries.postings import Entry, postings
from ..queries.settling import with_no_next_bill
from ..queries.versions import latest_versions
from ..queries.waivers import bands_of
from ..signals import feed_moved
from .summing import add_to_sums

_BILL, _CORRECTION, _CANCELLATION = EntryType.values
_COUNTED_AS = {_BILL: "bills", _CORRECTION: "corrections", _CANCELLATION: "cancellations"}
_ENTRY = (
    *("sequence", "issued_at", "run_id", "type", "settlement", "bill_id", "provider_id", "amount"),
    *("waived", "total_waived", "waiver_reason", "flags", "released_by", *Names._fields),
)


@dataclass(slots=True)
class Issue:
    """A draft on its way into the feed."""

    id: int
    serial: int
    version: int
    contract_id: int
    provider_id: int
    reading_id: int
    run_id: int
    start_date: date
    end_date: date
    total: int
    previous_total: int | None
    is_cancellation: bool
    terms_id: int
    month: date
    calculation_id: int
    amount: int
    total_waived: int
    flags: str
    released_by: str
    names: tuple[str, ...]
    settlement: str = ""
    waiver_reason: str = ""
    moves_other_waivers: bool = False

    @property
    def type(self) -> str:
        if self.previous_total is None:
            return _BILL
        return _CANCELLATION if self.is_cancellation else _CORRECTION

    @property
    def waived(self) -> int:
        return self.total - (self.previous_total or 0) - self.amount

    @property
    def entry(self) -> Entry:
        return Entry(
            self.type,
            self.provider_id,
            self.terms_id,
            self.month,
            self.calculation_id,
            self.total_waived,
            self.serial,
            self.version,
        )


_NAMES = [each.name for each in fields(Issue)]
_COLUMNS = (*_NAMES[:15], *(f"draft__{name}" for name in _NAMES[15:19]), *TODAYS_NAMES)


def issue(drafts: BillQuerySet, run: Run) -> tuple[list[Issue], Counter[str]]:
    """Call it with the drafts' bucket locked, and freshly priced and reviewed."""
    rows = drafts.order_by("serial").values_list(*_COLUMNS)
    found = [Issue(*row[:19], row[19:]) for row in rows]  # type: ignore[call-arg]
    # Nobody who asked for this run can have seen a draft that it, or a later one, computed.
    seen = [each for each in found if each.run_id < run.pk]
    ready = [each for each in seen if each.released_by or not each.flags]
    tally = Counter(
        found=len(found), changed=len(found) - len(seen), flagged=len(seen) - len(ready)
    )
    if ready:
        _settle_waivers(ready, run)
        tally["no_next_bill"] = _choose_settlements(ready, run)
        delete_rows(Draft.objects.filter(pk__among=[each.id for each in ready]))
        tally.update(_COUNTED_AS[each.type] for each in ready)
        tally.update(amount=sum(e.amount for e in ready), waived=sum(e.waived for e in ready))
        _append_to_feed(ready, run)
    return ready, tally


def _choose_settlements(ready: list[Issue], run: Run) -> int:
    """Counts the invoices that are replaced because a difference would never be asked for."""
    corrections = [each for each in ready if each.version > 1]
    for each in corrections:
        each.settlement = run.settlement
    if not corrections or run.settlement != Settlement.DIFFERENCE:
        return 0
    bills = Bill.objects.filter(pk__among=[each.id for each in corrections])
    parties = {row[0]: row[1:] for row in bills.values_list("pk", "contract", "customer")}
    gone = with_no_next_bill(set(parties.values()), [each.id for each in ready])
    replaced = [each for each in corrections if parties[each.id] in gone]
    for each in replaced:
        each.settlement = Settlement.REPLACEMENT.value
    return len(replaced)


def _settle_waivers(ready: list[Issue], run: Run) -> None:
    undercharged = list(_undercharged(ready)) if run.waiver_reason else []
    carrying = [each for each in ready if each.waived > 0]
    bands = bands_of({each.contract_id for each in (*(e[0] for e in undercharged), *carrying)})
    reason_of = cache(lambda run_id: Run.objects.get(pk=run_id).waiver_reason)
    for each in carrying:
        days, own = (each.start_date, each.end_date), bands.get(each.contract_id, {})
        runs = [run_id for band, run_id in own.items() if touch(band[:2], days)]
        each.waiver_reason = reason_of(runs[-1]) if runs else ""
    granted = []
    for each, for_supply, rise in undercharged:
        days, own = (each.start_date, each.end_date), bands.setdefault(each.contract_id, {})
        waived_before = each.total_waived
        band = band_to_waive((days, for_supply), list(own), for_supply - waived_before - rise)
        each.moves_other_waivers = any(touch(b[:2], days) and b[:2] != days for b in own)
        own[band] = run.pk
        [each.total_waived] = waived_on([(days, for_supply)], list(own))
        each.amount -= each.total_waived - waived_before
        each.waiver_reason = run.waiver_reason
        granted.append((each.contract_id, run.pk, *band))
    if granted:
        insert_rows(Waiver, ("contract_id", "run_id", *Band._fields), granted)


def _undercharged(ready: list[Issue]) -> Iterator[tuple[Issue, int, int]]:
    """Each with its charge for supply, and by how much more that is owed.

    A bill that comes back after its cancellation was never undercharged, nor was a credit.
    """
    corrections = [each for each in ready if each.type == _CORRECTION]
    versions = latest_versions(Bill.objects.filter(serial__among=[e.serial for e in corrections]))
    for each in corrections:
        draft = versions[each.serial]
        if (before := draft.replaces) and draft.figures.for_supply > 0:
            rise = each.amount - (draft.figures.apart - before.figures.apart)
            if rise > 0:
                yield each, draft.figures.for_supply, rise


def _append_to_feed(issued: list[Issue], run: Run) -> None:
    """The lock lasts until the commit, so numbers are in commit order and have no gap."""
    posted = postings([each.entry for each in issued])  # before the lock, which all workers need
    locks.hold(locks.Lock.FEED)
    now, first = timezone.now(), newest_key(FeedEntry) + 1
    insert_rows(FeedEntry, _ENTRY, _entries(issued, run, now, first))
    add_to_sums(posted, timezone.localdate(now), first)
    feed_moved.send(sender=FeedEntry)


def _entries(
    issued: list[Issue], run: Run, now: datetime, first: int
) -> Iterator[tuple[object, ...]]:
    for sequence, each in enumerate(issued, first):
        yield (
            *(sequence, now, run.pk, each.type, each.settlement),
            *(each.id, each.provider_id, each.amount, each.waived, each.total_waived),
            *(each.waiver_reason, each.flags, each.released_by, *each.names),
        )
