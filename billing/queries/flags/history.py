"""What is implausible beside the contract's own accepted bills. A draft is never one of those."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import F

from tabular.messages import message
from tariffs.rating.capacity import HIGHEST_DEMAND, likely_daily_limit, stated_daily_limit
from tariffs.rating.months import add_months, count_days
from tariffs.rating.sizes import Size
from tariffs.rating.values import Commodity

from ...models import Bill
from ..figures import REMEMBERED
from ..sheets import sizes_in, use_by_band
from ..versions import Version, figures_by_key
from .sums import Flags, is_far

MONTHS_COMPARED = 13  # on either side, so that the same season is among them


class _Accepted(NamedTuple):
    contract_id: int
    serial: int
    month: date
    start_date: date
    end_date: date
    total: int
    calculation_id: int

    def suggests(self, draft: Version) -> int:
        days = count_days(draft.start_date, draft.end_date)
        return self.total * days // count_days(self.start_date, self.end_date)


def flags(drafts: Sequence[Version]) -> Flags:
    by_month = defaultdict(list)
    for each in drafts:
        by_month[each.month].append(each)
    for month, of_month in by_month.items():
        yield from _unusual_totals(of_month, month)
        yield from _unused_bands(of_month, month)


def _unusual_totals(drafts: Iterable[Version], month: date) -> Flags:
    new = [
        each
        for each in drafts
        if not each.replaces or is_far(each.figures.for_supply, each.replaces.figures.for_supply)
    ]
    # Nearly all are like their last month, so only the rest need their whole year.
    last = _accepted(new, add_months(month, -1), add_months(month, -1))
    doubtful = [each for each in new if not _is_usual(each, last.get(each.contract_id, ()))]
    year = _around(doubtful, month)
    # A bill that was cancelled and entered anew is still all that its contract has to go by.
    year |= _around([e for e in doubtful if e.contract_id not in year], month, cancelled=True)
    for draft in doubtful:
        total = draft.figures.for_supply
        if accepted := [e for e in year.get(draft.contract_id, ()) if e.serial != draft.serial]:
            if not _is_usual(draft, accepted):
                usual = min((e.suggests(draft) for e in accepted), key=lambda e: abs(e - total))
                flag = message(
                    "Far from this contract's earlier months, which suggest about {usual} yen.",
                    usual=Decimal(usual),
                )
                yield draft, flag
        elif (daily := _likely_daily_limit(draft.figures.inputs, draft.figures.commodity)) and (
            draft.figures.quantity > (limit := daily * count_days(*draft.days))
        ):
            yield draft, message("A first bill of this plan is seldom above {limit}.", limit=limit)
        elif size := _unlikely_demand(draft.figures.inputs):
            yield draft, message("A first demand is seldom as high as {size}.", size=size)


def _is_usual(draft: Version, accepted: Iterable[_Accepted]) -> bool:
    for each in accepted:
        if each.serial != draft.serial and not is_far(
            draft.figures.for_supply, each.suggests(draft)
        ):
            return True
    return False


@lru_cache(maxsize=REMEMBERED)
def _likely_daily_limit(inputs: str, commodity: str) -> Decimal | None:
    """None where a size gives a real limit."""
    table, size = sizes_in(inputs)[-1]
    return (
        None
        if stated_daily_limit(table, size)
        else likely_daily_limit(table, commodity == Commodity.GAS)
    )


@lru_cache(maxsize=REMEMBERED)
def _unlikely_demand(inputs: str) -> Size | None:
    """Such a size is no limit to its own bill, and may be a figure in watts."""
    table, size = sizes_in(inputs)[-1]
    return size if table.by_demand and size and size.amount > HIGHEST_DEMAND else None


def _unused_bands(drafts: Iterable[Version], month: date) -> Flags:
    """A register that has stopped, or half hours that were filled in with zeros."""
    idle = [(each, bands) for each in drafts if (bands := _idle_bands(each))]
    year = _around([draft for draft, _ in idle], month)
    for draft, bands in idle:
        earlier = [e for e in year.get(draft.contract_id, ()) if e.end_date < draft.start_date]
        if earlier:
            key = max(earlier, key=lambda each: each.end_date).calculation_id
            used = use_by_band(figures_by_key([key])[key].inputs)
            if stopped := [band for band in bands if used.get(band)]:
                flag = message("No use at all in {bands}, unlike before.", bands="、".join(stopped))
                yield draft, flag


def _idle_bands(draft: Version) -> list[str]:
    if '"band_sums"' not in draft.figures.inputs or ",0]" not in draft.figures.inputs:
        return []  # without parsing, for the many
    before = use_by_band(draft.replaces.figures.inputs) if draft.replaces else {}
    now, bands = use_by_band(draft.figures.inputs), sizes_in(draft.figures.inputs)[-1][0].bands
    timed = (band.name for band in bands if band.days != "declared")
    return [band for band in timed if now.get(band) == 0 and before.get(band) != 0]


def _around(
    drafts: Sequence[Version], month: date, *, cancelled: bool = False
) -> dict[int, list[_Accepted]]:
    first, last = (add_months(month, side * MONTHS_COMPARED) for side in (-1, 1))
    return _accepted(drafts, first, last, cancelled=cancelled)


def _accepted(
    drafts: Sequence[Version], first: date, last: date, *, cancelled: bool = False
) -> dict[int, list[_Accepted]]:
    found = defaultdict(list)
    bills = Bill.objects.standing().filter(
        contract__among={each.contract_id for each in drafts},
        month__range=(first, last),
        is_cancellation=cancelled,
        reading__isnull=False,
    )
    if first < last:  # it finds the drafts themselves, which are quicker left out by their keys
        bills = bills.exclude(pk__among=[each.id for each in drafts])
    total: Any = "previous_total" if cancelled else "total"
    if first < last and not cancelled:  # a month's look at everyone is spared this join
        total = F("total") - F("calculation__apart")
    columns = [total if name == "total" else name for name in _Accepted._fields]
    for row in bills.values_list(*columns) if drafts else ():
        found[row[0]].append(_Accepted._make(row))
    return found
