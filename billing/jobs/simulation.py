import heapq
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.conf import settings
from django.db.models import Exists, OuterRef, QuerySet

from customers.models import Reading, Supply
from customers.queries.pricing import Billable, billables
from tariffs.queries.rate_book import RateBook
from tariffs.rating.holds import Held
from tariffs.rating.sheets import PriceSheet

from ..models import Chunk
from ..queries import staleness
from ..queries.figures import figures_of
from ..queries.impact import coarse, histogram
from ..queries.sheets import stored_sheet
from .base import Job, Tally

MOST_AFFECTED = 20
MOST_REASONS = 10


class Simulation(Job):
    """Prices a month as it is published and as a revision would have it, and stores no bill.

    A reading that the revision cannot price counts as `held` and in no sum. One that only the
    revision can price counts in `after` and `newly_priced`, but not in `difference`.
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
    )

    def plan(self, month: date) -> Mapping[int, int]:
        return staleness.count_by_bucket(self._readings(month))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        if self.run.revision is None:
            return {}  # the draft has been discarded
        book, terms = RateBook(), self.run.revision.terms_id
        trial = (stored_sheet(str(self.run.trial_sheet_id)),)

        def with_trial(of_terms: int, month: date) -> tuple[PriceSheet, ...]:
            return trial if of_terms == terms else book.sheets_for(of_terms, month)

        readings = self._readings(chunk.month)
        sums: Counter[str] = Counter()
        reasons: dict[str, Any] = {}
        contracts: set[int] = set()
        compared: list[tuple[Billable, int, int]] = []
        for each in billables(readings.filter(staleness.in_bucket(bucket))):
            if terms not in staleness.terms_during(each.supplies, *each.reading[:2])[1]:
                continue
            after = figures_of(each, with_trial)
            if isinstance(after, Held):
                sums["held"] += 1
                reasons.setdefault(after.reason.template, after.reason.to_json())
                continue
            contracts.add(each.contract_id)
            before = figures_of(each, book.sheets_for)
            if isinstance(before, Held):
                sums.update(held_before=1, newly_priced=after.total)
            else:
                compared.append((each, before.total, after.total))
        earlier = readings.filter(contract__among=contracts, pk__lt=bucket * settings.CHUNK_SIZE)
        sums["contracts"] = len(contracts - set(earlier.values_list("contract_id", flat=True)))
        return _tally(sums, compared) | {"reasons": reasons}

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        sums, changes = [], Counter[int]()
        affected: list[dict[str, Any]] = []
        reasons: dict[str, Any] = {}
        for tally in filter(None, tallies):
            sums.append(tally["sums"])
            changes.update(dict(tally["changes"]))
            reasons |= tally["reasons"]
            affected = heapq.nlargest(
                MOST_AFFECTED, affected + tally["affected"], lambda row: abs(row["difference"])
            )
        return super().conclude(sums) | {
            "histogram": histogram(changes),
            "most_affected": affected,
            "held_reasons": list(reasons.values())[:MOST_REASONS],
        }

    def _readings(self, month: date) -> QuerySet[Reading]:
        terms = self.run.revision.terms_id if self.run.revision else None
        supplied = Supply.objects.filter(contract=OuterRef("contract"), terms=terms)
        return staleness.readings_of(month).filter(Exists(supplied), is_void=False)


def _tally(sums: Counter[str], compared: list[tuple[Billable, int, int]]) -> dict[str, Any]:
    changes = [after - before for _, before, after in compared]
    sums.update(
        bills=len(compared) + sums["held_before"],
        before=sum(before for _, before, _ in compared),
        after=sum(after for _, _, after in compared) + sums["newly_priced"],
        difference=sum(changes),
        higher=sum(change > 0 for change in changes),
        lower=sum(change < 0 for change in changes),
        same=changes.count(0),
    )
    affected = [
        {
            "contract": each.contract_number,
            "customer": each.customer_code,
            "before": before,
            "after": after,
            "difference": after - before,
        }
        for each, before, after in heapq.nlargest(
            MOST_AFFECTED, compared, lambda row: abs(row[2] - row[1])
        )
        if after != before
    ]
    counted = Counter(map(coarse, changes))
    return {"sums": sums, "changes": list(counted.items()), "affected": affected}
