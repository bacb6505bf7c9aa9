"""Where a correction that is issued as a difference is asked for."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import Max, Q

from customers.queries.supplies import periods_of, with_days

from ..models import Acceptance, Bill, ExceptionKind, Settlement

Party = tuple[int, int]  # the keys of a contract and a customer


class Differences:
    """Each goes on its party's next new bill, unless a replacement of its own bill comes first.

    So the statements of the latest versions ask for every yen once, whichever were posted.
    """

    def __init__(self, contract_ids: Collection[int]) -> None:
        issued = Bill.objects.select_related("entry").order_by("entry__sequence")
        differences = issued.filter(
            contract__among=contract_ids, version__gt=1, entry__settlement=Settlement.DIFFERENCE
        ).exclude(entry__amount=0)
        self._waiting: dict[Party, list[Bill]] = defaultdict(list)
        self._own: dict[int, list[Bill]] = defaultdict(list)  # by serial
        self._taken: dict[tuple[int, int], list[Bill]] = {}  # by serial and version
        for each in differences:
            self._waiting[each.contract_id, each.customer_id].append(each)
            self._own[each.serial].append(each)
        if not self._waiting:
            return
        takers = issued.filter(
            Q(version=1, entry__isnull=False) | Q(entry__settlement=Settlement.REPLACEMENT),
            contract__among={contract for contract, _ in self._waiting},
        ).values_list("contract", "customer", "serial", "version", "entry__sequence")
        for contract, customer, serial, version, sequence in takers:
            own = self._waiting[contract, customer]
            earlier = (each for each in own if each.entry.sequence < sequence)
            if taken := [each for each in earlier if version == 1 or each.serial == serial]:
                self._taken[serial, version] = taken
                own[:] = [each for each in own if each not in taken]

    def carried_on(self, bill: Bill) -> list[Bill]:
        """Those of other bills, which every version of this one asks for."""
        return self._taken.get((bill.serial, 1), [])

    def taken_over_by(self, replacement: Bill) -> list[Bill]:
        return self._taken.get((replacement.serial, replacement.version), [])

    def put_off(self, bill: Bill) -> int:
        """How much of what is owed on it is left to later bills."""
        versions = range(2, bill.version + 1)
        taken = [each for number in versions for each in self._taken.get((bill.serial, number), ())]
        own = self._own.get(bill.serial, ())
        return sum(e.entry.amount for e in own if e.version in versions and e not in taken)

    def payable(self, bill: Bill) -> int:
        carried = sum(each.entry.amount for each in self.carried_on(bill))
        return bill.owed.total - self.put_off(bill) + carried

    def stranded(self) -> set[int]:
        """The serials of those that still wait for a next bill, when none is to come."""
        waiting = {party for party, own in self._waiting.items() if own}
        return {e.serial for party in with_no_next_bill(waiting) for e in self._waiting[party]}


def with_no_next_bill(parties: Collection[Party], issuing: Collection[int] = ()) -> set[Party]:
    """Those whose last day is billed, accepted as unread, or on one of the drafts `issuing`."""
    if not parties:
        return set()
    last_days = {
        (contract, period.customer_id): last
        for contract, periods in periods_of({contract for contract, _ in parties}).items()
        for (_, last), period in with_days(periods)
    }
    leavers = {contract for (contract, _), last in last_days.items() if last < date.max}
    bills = Bill.objects.filter(Q(draft=None) | Q(pk__among=issuing), contract__among=leavers)
    ends = bills.values_list("contract", "customer").annotate(Max("end_date"))
    billed = {(contract, customer): last for contract, customer, last in ends}
    unread = Acceptance.objects.filter(
        contract__among=leavers, kind__in=(ExceptionKind.GAP, ExceptionKind.OVERDUE)
    )
    accepted = dict(unread.order_by().values_list("contract").annotate(Max("end_date")))
    return {
        party
        for party in parties
        if (last := last_days.get(party, date.min)) < date.max
        and last <= max(billed.get(party, date.min), accepted.get(party[0], date.min))
    }
