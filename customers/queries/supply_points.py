"""A supply point is known by its number, and has one contract after another."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from django.db.models import Exists, OuterRef

from foundation.reach import is_limited, within_reach
from tabular.messages import Message, message

from ..days import Days, shared, without
from ..models import Contract
from .supplies import Period, periods_of, supplied_days


class Overlap(NamedTuple):
    contract_id: int
    other_id: int
    days: Days
    is_newcomer: bool  # its supply began while the other's went on


class Tenure(NamedTuple):
    """Days on which a supply point's use is one contract's. With no `number`, two are tied."""

    days: Days
    contract_id: int
    number: str
    is_contested: bool  # another contract has them too

    def within(self, days: Days) -> "Tenure":
        return self._replace(days=(max(self.days[0], days[0]), min(self.days[1], days[1])))


def tenures_at(points: Collection[str]) -> dict[str, list[Tenure]]:
    """For each point that has a contract, in order of time."""
    found = within_reach(Contract.objects.filter(supply_point__among=points)).order_by()
    contracts = list(found.values_list("pk", "number", "supply_point")) if points else []
    periods = periods_of([pk for pk, _, _ in contracts]) if contracts else {}
    claims: dict[str, list[Tenure]] = {point: [] for _, _, point in contracts}
    for pk, number, point in contracts:
        claims[point] += (Tenure(e, pk, number, False) for e in supplied_days(periods.get(pk, ())))
    return {point: sorted(_settled(each)) for point, each in claims.items()}


def days_beyond_reach(points: Collection[str]) -> dict[str, list[Days]]:
    """By point, those that only a provider beyond the acting user's reach supplies."""
    if not is_limited():
        return {}
    contracts = Contract.objects.filter(supply_point__among=points).order_by()
    own = set(within_reach(contracts).values_list("pk", flat=True))
    at_point = dict(contracts.values_list("pk", "supply_point"))
    ours, theirs = defaultdict[str, list[Days]](list), defaultdict[str, list[Days]](list)
    for pk, periods in periods_of(at_point).items():
        (ours if pk in own else theirs)[at_point[pk]] += supplied_days(periods)
    return {point: without(days, ours[point]) for point, days in theirs.items()}


def _settled(claims: Sequence[Tenure]) -> Iterator[Tenure]:
    """A move-out often comes late, so shared days are the newcomer's."""
    for claim in claims:
        others = [each.days for each in claims if each is not claim]
        own = without([claim.days], [days for days in others if days[0] > claim.days[0]])
        tied = shared(own, [days for days in others if days[0] == claim.days[0]])
        yield from (Tenure(days, 0, "", True) for days in tied)
        own = without(own, tied)
        yield from (claim._replace(days=days, is_contested=True) for days in shared(own, others))
        yield from (claim._replace(days=days) for days in without(own, others))


def neighbours_of(contract_ids: Collection[int]) -> dict[int, list[int]]:
    """For each of these that shares its supply point, and for each it shares with: the others."""
    others = Contract.objects.filter(supply_point=OuterRef("supply_point"))
    sharing = Contract.objects.filter(
        Exists(others.exclude(pk=OuterRef("pk"))), pk__among=contract_ids, supply_point__gt=""
    )
    if not (points := set(sharing.order_by().values_list("supply_point", flat=True))):
        return {}
    at_point = defaultdict(list)
    contracts = Contract.objects.filter(supply_point__among=points).order_by()
    for pk, point in contracts.values_list("pk", "supply_point"):
        at_point[point].append(pk)
    return {pk: [o for o in keys if o != pk] for keys in at_point.values() for pk in keys}


def overlaps_among(
    neighbours: Mapping[int, Sequence[int]], periods: Mapping[int, Sequence[Period]]
) -> Iterator[Overlap]:
    """Each from both sides."""
    supplied = {pk: supplied_days(periods.get(pk, ())) for pk in neighbours}
    for pk, others in neighbours.items():
        for other in others:
            other_starts = {start for start, _ in supplied[other]}
            for days in shared(supplied[pk], supplied[other]):
                yield Overlap(pk, other, days, is_newcomer=days[0] not in other_starts)


def overlaps_of(contract_ids: Collection[int]) -> list[Overlap]:
    neighbours = neighbours_of(contract_ids)
    found = overlaps_among(neighbours, periods_of(neighbours)) if neighbours else ()
    return [each for each in found if each.contract_id in contract_ids]


def overlap_warnings(contract_ids: Collection[int]) -> list[Message]:
    overlaps = overlaps_of(contract_ids)
    keys = {key for each in overlaps for key in each[:2]}
    numbers = dict(
        within_reach(Contract.objects.filter(pk__among=keys)).values_list("pk", "number")
    )
    pairs = {
        (*sorted(numbers.get(key, "＊") for key in each[:2]), each.days[0]) for each in overlaps
    }
    return [
        message(
            "The contracts {one} and {other} overlap at one supply point from {day}. "
            "Those days are not billed twice: end one of the two.",
            one=one,
            other=other,
            day=day,
        )
        for one, other, day in sorted(pairs)
    ]
