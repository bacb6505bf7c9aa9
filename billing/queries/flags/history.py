"""What is implausible beside the contract's own accepted bills. A draft is never one of those."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import F

from tabular.messages import Message, message
from tariffs.rating.months import add_months, count_days

from ...models import Bill
from ..sheets import sizes_in, use_by_band
from ..versions import Version, figures_by_key
from .capacity import capacity_of
from .sums import Flags, is_far

MONTHS_COMPARED = 13  # on either side, so that the same season is among them
_BAND_SUMS, _A_SUM_OF_NOTHING = '"band_sums"', ",0]"  # found without parsing the inputs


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
        if not (before := each.replaces)
        or is_far(each.figures.for_supply, before.figures.for_supply)
    ]
    # Nearly all are like their last month, so only the rest need their whole year.
    last = _accepted(new, add_months(month, -1), add_months(month, -1))
    doubtful = [each for each in new if not _is_usual(each, last.get(each.contract_id, ()))]
    year = _around(doubtful, month)
    # A bill that was cancelled and entered anew is still all that its contract has to go by.
    year |= _around([e for e in doubtful if e.contract_id not in year], month, cancelled=True)
    for draft in doubtful:
        others = year.get(draft.contract_id)
        accepted = others and [each for each in others if each.serial != draft.serial]
        if flag := _unlike(draft, accepted) if accepted else _unlikely_at_first(draft):
            yield draft, flag


def _is_usual(draft: Version, accepted: Iterable[_Accepted]) -> bool:
    for each in accepted:
        if each.serial != draft.serial and not is_far(
            draft.figures.for_supply, each.suggests(draft)
        ):
            return True
    return False


def _unlike(draft: Version, accepted: Sequence[_Accepted]) -> Message | None:
    if _is_usual(draft, accepted):
        return None
    total = draft.figures.for_supply
    usual = min((each.suggests(draft) for each in accepted), key=lambda each: abs(each - total))
    return message(
        "Far from this contract's earlier months, which suggest about {usual} yen.",
        usual=Decimal(usual),
    )


def _unlikely_at_first(draft: Version) -> Message | None:
    _, daily, demand = capacity_of(draft.figures)
    if daily and draft.figures.quantity > (limit := daily * count_days(*draft.days)):
        return message("A first bill of this plan is seldom above {limit}.", limit=limit)
    return demand and message("A first demand is seldom as high as {size}.", size=demand)


def _unused_bands(drafts: Iterable[Version], month: date) -> Flags:
    """A register that has stopped, or half hours that were filled in with zeros."""
    banded = (each for each in drafts if _BAND_SUMS in each.figures.inputs)
    idle = [(each, bands) for each in banded if (bands := _idle_bands(each))]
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
    if _A_SUM_OF_NOTHING not in draft.figures.inputs:
        return []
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
    if not drafts:
        return {}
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
    for row in bills.values_list(*columns):
        found[row[0]].append(_Accepted._make(row))
    return found
