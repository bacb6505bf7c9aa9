"""What is doubtful about a draft's days: whose they are, and what is on or beside them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from customers.days import Days, shared, touch, without
from customers.queries.supplies import periods_of, supplied_days
from customers.queries.supply_points import neighbours_of
from tabular.messages import Message, message
from tariffs.rating.months import ONE_DAY, count_days

from ...models import Bill, BillingException, ExceptionKind
from ...models.exceptions import NEWCOMER
from ..exceptions import Accepted, Row, keyed_rows
from ..sheets import is_prorated
from ..versions import Version, drafts_among, latest_versions
from .sums import Flags

_FlagsByDraft = Mapping[int, Sequence[Message]]


class Surroundings:
    """The other bills near some drafts. Only a few drafts have anything odd about their days."""

    def __init__(
        self,
        drafts: Sequence[Version],
        troubles: Mapping[int, Collection[Row]],
        neighbours: Mapping[int, Sequence[int]],
    ) -> None:
        self._troubles, self._neighbours = troubles, neighbours
        recut = (each.contract_id for each in drafts if each.moves_days and _days_given_up(each))
        odd = {*troubles, *neighbours, *recut}
        self._drafts = [each for each in drafts if each.contract_id in odd or each.is_shared]
        self._bills: dict[int, list[Version]] = defaultdict(list)
        own = {each.contract_id for each in self._drafts}
        contracts = own.union(*(neighbours.get(pk, ()) for pk in own))
        self._accepted = Accepted(contracts)
        self._periods = periods_of(own) if own else {}
        self._breaks_after: dict[int | None, list[Row]] = defaultdict(list)
        if self._drafts:
            breaks = BillingException.objects.filter(
                contract__among=contracts, kind=ExceptionKind.METER
            )
            for row in keyed_rows(breaks).values():
                self._breaks_after[row.other_contract_id].append(row)
            first = min(min(e.start_date, (e.corrects or e).start_date) for e in self._drafts)
            near = Bill.objects.filter(contract__among=contracts, end_date__gte=first).exclude(
                reading=None
            )
            serials = set(near.values_list("serial", flat=True))
            for each in latest_versions(Bill.objects.filter(serial__among=serials)).values():
                self._bills[each.contract_id].append(each)

    def flags(self) -> Flags:
        for draft in self._drafts:
            if not draft.is_cancellation:
                yield from ((draft, flag) for flag in self._doubts(draft))

    def flags_beside(self, flags: _FlagsByDraft) -> Flags:
        """`flags` are those found so far, by the key of each draft under review."""
        so_far = {each.id: list(flags.get(each.id, ())) for each in self._drafts}
        # A draft that this flags goes on holding the days that it gives up, and so flags the next.
        while new := [
            (draft, flag)
            for draft in self._drafts
            for flag in (*self._refunds(draft, so_far), *self._taken(draft, so_far))
            if flag.template not in {each.template for each in so_far[draft.id]}
        ]:
            for draft, flag in new:
                so_far[draft.id].append(flag)
            yield from new

    def _reviewed(self, contract_id: int, flags: _FlagsByDraft) -> Iterator[Version]:
        """Its bills, as they would be with these flags."""
        for bill in self._bills[contract_id]:
            if bill.id in flags:
                bill = replace(bill)
                bill.review(flags[bill.id])
            yield bill

    def _taken(self, draft: Version, flags: _FlagsByDraft) -> Iterator[Message]:
        gained = _days_gained(draft)
        for contract_id in (draft.contract_id, *self._neighbours.get(draft.contract_id, ())):
            ours = without(gained, self._accepted.shared_days(draft.contract_id, contract_id))
            for other in self._reviewed(contract_id, flags):
                stays = _staying(other, draft)
                if stays and other.serial != draft.serial and shared(ours, [stays.days]):
                    yield _still_billed(draft, stays)

    def _refunds(self, draft: Version, flags: _FlagsByDraft) -> Iterator[Message]:
        supplied = supplied_days(self._periods.get(draft.contract_id, ()))
        others = (e for e in self._reviewed(draft.contract_id, flags) if e.serial != draft.serial)
        coming = (each.replaces if each.awaits_release else each for each in others)
        billed = [
            each.days
            for each in coming
            if each and each.customer_id == draft.customer_id and not each.is_cancellation
        ]
        if refunded := without(shared(_days_given_up(draft), supplied), billed):
            yield message(
                "It refunds {count} days from {day} that were supplied, "
                "and are on no other bill of this customer.",
                count=sum(count_days(*days) for days in refunded),
                day=refunded[0][0],
            )

    def _doubts(self, draft: Version) -> Iterator[Message]:
        before = draft.replaces
        is_new_period = before is None or before.days != draft.days
        if draft.is_shared and is_new_period:
            yield message("The customer changed within the reading, so its use was shared out.")
        beside = draft.start_date - ONE_DAY, draft.end_date + ONE_DAY
        for row in self._troubles.get(draft.contract_id, ()):
            if row.kind == ExceptionKind.GAP and is_new_period:
                if touch(row.days, beside) and is_prorated(draft.figures.inputs):
                    yield message(
                        "It is prorated, beside days from {day} that have no reading.",
                        day=row.start_date,
                    )
            elif row.kind == ExceptionKind.OVERLAP and row.cause != NEWCOMER:
                for first, _ in shared([row.days], _days_gained(draft))[:1]:
                    yield message("Another contract has this supply point from {day}.", day=first)
        is_new_use = before is None or before.figures.quantity != draft.figures.quantity
        for row in self._breaks_after[draft.contract_id] if is_new_use else ():
            if row.start_date == beside[1] and self._is_issued(row.contract_id, row.reading_id):
                yield message("The meter does not end where the next bill, already issued, began.")

    def _is_issued(self, contract_id: int, reading_id: int | None) -> bool:
        bills = (each for each in self._bills[contract_id] if each.reading_id == reading_id)
        return any(not each.is_draft or each.corrects for each in bills)


def _days_given_up(draft: Version) -> list[Days]:
    kept, before = [] if draft.is_cancellation else [draft.days], draft.replaces
    return without([before.days], kept) if before and before.days not in kept else []


def _days_gained(draft: Version) -> list[Days]:
    had = [draft.replaces.days] if draft.replaces else []
    return [] if draft.is_cancellation else without([draft.days], had)


def _staying(latest: Version, beside: Version) -> Version | None:
    """The issued version that goes on charging once the draft `beside` is issued.

    A provider issues its months in turn, so only a draft of that month or a later will replace it.
    """
    if not latest.is_draft:
        return None if latest.is_cancellation else latest
    follows = latest.provider_id == beside.provider_id and latest.month >= beside.month
    return None if follows and not latest.awaits_release else latest.replaces


def _still_billed(draft: Version, other: Version) -> Message:
    if other.provider_id != draft.provider_id:
        return message("Some of its days are still on a bill of another provider.")
    return message("Some of its days are still on the issued bill {number}.", number=other.number)


def left_charging(chosen: Collection[int], contract_ids: Collection[int]) -> Iterator[Version]:
    """Corrections that are not chosen, though a chosen draft takes over days from them."""
    neighbours = neighbours_of(contract_ids)
    near = Bill.objects.corrections().filter(contract__among={*contract_ids, *neighbours})
    left = [each for each in near.values_list("pk", flat=True) if each not in chosen]
    for correction in drafts_among(Bill.objects.filter(pk__among=left)):
        if correction.reading_id and (given_up := _days_given_up(correction)):
            at_point = [correction.contract_id, *neighbours.get(correction.contract_id, ())]
            drafts = drafts_among(Bill.objects.filter(contract__among=at_point))
            if any(
                each.id in chosen and each.reading_id and shared(_days_gained(each), given_up)
                for each in drafts
            ):
                yield correction
