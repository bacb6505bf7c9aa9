import heapq
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from customers.models import Contract, Reading, Supply
from customers.queries.pricing import Billable, billables
from tariffs.queries.rate_book import RateBook, trial_sheet
from tariffs.queries.revisions import still_to_come
from tariffs.rating.holds import Held
from tariffs.rating.readings import SheetsFor
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.supply import rows_during

from ..models import Chunk
from ..queries.buckets import count_by_bucket, in_bucket
from ..queries.figures import costs_of
from ..queries.impact import coarse, histogram
from ..queries.months import readings_of
from ..queries.sheets import stored_sheet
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
    )

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(self._readings(chunk.month))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        if self.run.revision is None:
            return {}  # the draft has been discarded
        book, terms = RateBook(), self.run.revision.terms_id
        trial = (stored_sheet(str(self.run.trial_sheet_id)),)

        earlier = still_to_come(self.run.revision, chunk.month)
        first = (trial_sheet(earlier, chunk.month),) if earlier else ()

        with_trial, with_earlier = (_instead(book, terms, each) for each in (trial, first))

        sums: Counter[str] = Counter()
        reasons: dict[str, Any] = {}
        contracts: set[int] = set()
        compared: list[tuple[Billable, int, int]] = []
        for each in billables(
            self._readings(chunk.month).filter(in_bucket(bucket)), trial[0].tariff
        ):
            rows = list(rows_during(each.supplies, each.reading.start, each.reading.end))
            if rows and all(row.supply.terms != terms for row in rows):
                continue
            after = _total(each, with_trial)
            if isinstance(after, Held):
                sums["held"] += 1
                reasons.setdefault(after.reason.template, after.reason.to_json())
                continue
            contracts.add(each.contract_id)
            before = today = _total(each, book.sheets_for)
            if earlier:
                before = _total(each, with_earlier)
                if not isinstance(before, Held) and not isinstance(today, Held):
                    sums["earlier_difference"] += before - today
            if isinstance(before, Held):
                sums.update(held_before=1, newly_priced=after)
            else:
                compared.append((each, before, after))
        sums["contracts"] = len(contracts)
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
        return readings_of(month).filter(Exists(supplied))


def _instead(book: RateBook, terms: int, sheets: tuple[PriceSheet, ...]) -> SheetsFor:
    return lambda of_terms, month: sheets if of_terms == terms else book.sheets_for(of_terms, month)


def _total(billable: Billable, sheets_for: SheetsFor) -> int | Held:
    costs = costs_of(billable, sheets_for)
    return costs if isinstance(costs, Held) else sum([each.figures.total for each in costs])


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
    most = heapq.nlargest(MOST_AFFECTED, compared, lambda row: abs(row[2] - row[1]))
    contracts = Contract.objects.prefetch_related("supplies__customer").in_bulk(
        [each.contract_id for each, _, _ in most]
    )
    affected = [
        {
            "contract": contracts[each.contract_id].number,
            "customer": contracts[each.contract_id].customer_on(each.reading.end).code,
            "before": before,
            "after": after,
            "difference": after - before,
        }
        for each, before, after in most
        if after != before
    ]
    counted = Counter(map(coarse, changes))
    return {"sums": sums, "changes": list(counted.items()), "affected": affected}
