import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from customers.models import Reading, Supply
from customers.queries.supplies import supplies_from
from foundation.bulk import insert_rows
from tabular.messages import message
from tariffs.queries.rate_book import RateBook
from tariffs.rating.holds import Held

from ..models import Chunk, Impact
from ..models.impacts import notes_text
from ..queries.buckets import count_by_bucket, in_bucket
from ..queries.impact import coarse, histogram
from ..queries.sheets import stored_sheet
from ..queries.simulations import Tried, try_readings
from .base import Job, Tally

MOST_AFFECTED = 20
MOST_REASONS = 10


class Simulation(Job):
    """Prices a month as it is published and as a revision would have it, and stores no bill.

    A reading that the revision cannot price counts as `held` and in no sum. One that only the
    revision can price counts in `after` and `newly_priced`, but not in `difference`. Where
    another revision is still to come first, `before` is as that one would have it, and what it
    changes is `earlier_difference`.
    """

    counts = (
        "contracts",
        "bills",
        "before",
        "after",
        "difference",
        "higher",
        "lower",
        "same",
        "held",
        "held_before",
        "newly_priced",
        "earlier_difference",
        "unread",
    )
    permission = "billing.simulate_run"

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(self._own(Supply.objects.all()))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        if (revision := self.run.revision) is None:
            return {}  # the draft has been discarded
        contracts = self._own(Supply.objects.filter(in_bucket(bucket))).values_list("contract")
        readings = Reading.objects.filter(
            contract__among={pk for (pk,) in contracts}, is_void=False
        )
        book, by_contract = RateBook(), defaultdict(list)
        for digest in (*self.run.earlier_sheets, self.run.trial_sheet_id):
            for each in try_readings(readings, revision, stored_sheet(digest), book):
                by_contract[each.contract_id].append(each)
        going_on = self._own(supplies_from(revision.effective_date, revision.terms_id))
        parties = going_on.filter(in_bucket(bucket)).values_list(*_Row._fields[:3])
        unread = {row[0]: _Row(*row) for row in parties if row[0] not in by_contract}
        rows = [*map(_row_of, by_contract.values()), *unread.values()]
        insert_rows(Impact, ("run", *_Row._fields), ((self.run.pk, *row) for row in rows))
        return _tally([each for own in by_contract.values() for each in own], len(unread))

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        sums, changes = [], Counter[int]()
        by_type: dict[str, Counter[str]] = defaultdict(Counter)
        reasons: dict[str, Any] = {}
        for tally in filter(None, tallies):
            sums.append(tally["sums"])
            changes.update(dict(tally["changes"]))
            reasons |= tally["reasons"]
            for key, own in tally.get("by_type", {}).items():
                by_type[key].update(own)
        return super().conclude(sums) | {
            "histogram": histogram(changes),
            "most_affected": self._most_affected(),
            "held_reasons": list(reasons.values())[:MOST_REASONS],
            "by_type": [{"contract_type": key, **by_type[key]} for key in sorted(by_type)],
        }

    def _own(self, supplies: QuerySet[Supply]) -> QuerySet[Supply]:
        run = self.run
        supplies = supplies.filter(terms=run.revision.terms_id) if run.revision else supplies.none()
        return supplies.filter(contract__provider=run.provider_id) if run.provider_id else supplies

    def _most_affected(self) -> list[dict[str, Any]]:
        names = ("contract", "customer", "before", "after", "difference")
        rows = Impact.objects.filter(run=self.run)
        ends = (
            rows.filter(difference__gt=0).order_by("-difference", "-id"),
            rows.filter(difference__lt=0).order_by("difference", "id"),
        )
        columns = ("contract__number", "customer__code", *names[2:])
        found = [row for end in ends for row in end.values_list(*columns)[:MOST_AFFECTED]]
        most = heapq.nsmallest(MOST_AFFECTED, found, lambda row: (-abs(row[-1]), row[0]))
        return [dict(zip(names, row, strict=True)) for row in most]


class _Row(NamedTuple):
    """An `Impact`, by default of a contract that was not read."""

    contract_id: int
    customer_id: int
    contract_type: str
    bills: int = 0
    quantity: Decimal | None = None
    before: int | None = None
    after: int | None = None
    difference: int | None = None
    notes: str = notes_text([message("It has no reading in this time.")])


def _row_of(tried: Sequence[Tried]) -> _Row:
    """Its sums are of the bills that can be priced both ways, if it has any."""
    holds = [each.before.reason for each in tried if isinstance(each.before, Held)]
    notes = notes_text(
        [
            message("Bills that cannot be compared: {count}. {reason}", count=len(holds), reason=e)
            for e in holds[:1]
        ]
    )
    row = _Row(*tried[-1][:3], notes=notes)
    priced: list[Any] = [each for each in tried if not isinstance(each.after, Held)]
    compared = [each for each in priced if not isinstance(each.before, Held)]
    if not (counted := compared or priced):
        return row
    quantity, after = sum((e.quantity for e in counted), Decimal(0)), sum(e.after for e in counted)
    before = sum(each.before for each in compared) if compared else None
    difference = None if before is None else after - before
    return _Row(*row[:3], len(counted), quantity, before, after, difference, notes)


def _tally(tried: Sequence[Tried], unread: int) -> Tally:
    sums, changes = Counter(unread=unread), Counter[int]()
    by_type: dict[str, Counter[str]] = defaultdict(Counter)
    reasons: dict[str, Any] = {}
    for _, _, key, _, before, after, apart in tried:
        if isinstance(after, Held):
            sums["held"] += 1
            reasons.setdefault(after.reason.template, after.reason.to_json())
        elif isinstance(before, Held):
            sums.update(bills=1, held_before=1, newly_priced=after, after=after)
        else:
            change, own = after - before, by_type[key]
            changes[coarse(change)] += 1
            sums["higher" if change > 0 else "lower" if change else "same"] += 1
            sums["earlier_difference"] += apart
            own["bills"] += 1
            own["before"] += before
            own["after"] += after
    for own in by_type.values():
        own["difference"] = own["after"] - own["before"]
        sums.update(own)
    sums["contracts"] = len({e.contract_id for e in tried if not isinstance(e.after, Held)})
    return {"sums": sums, "changes": list(changes.items()), "reasons": reasons, "by_type": by_type}
