"""Whether a correction's difference has a next bill to be settled on."""

from collections.abc import Collection
from datetime import date

from django.db.models import Max, Q

from customers.queries.supplies import periods_of, with_days

from ..models import Bill


def with_no_next_bill(drafts: Collection[int]) -> set[int]:
    """Those corrections whose customer has had a last bill, or has it among these drafts."""
    rows = Bill.objects.filter(pk__among=drafts, version__gt=1)
    corrections = list(rows.values_list("pk", "contract", "customer"))
    contracts = {contract for _, contract, _ in corrections}
    supplied_until = {
        (contract, period.customer_id): last
        for contract, periods in periods_of(contracts).items()
        for (_, last), period in with_days(periods)
    }
    leavers = {contract for (contract, _), last in supplied_until.items() if last < date.max}
    bills = Bill.objects.filter(Q(draft=None) | Q(pk__among=drafts), contract__among=leavers)
    ends = bills.exclude(reading=None).values_list("contract", "customer").annotate(Max("end_date"))
    billed_until = {(contract, customer): last for contract, customer, last in ends}
    return {
        pk
        for pk, contract, customer in corrections
        if supplied_until.get((contract, customer), date.min)
        <= billed_until.get((contract, customer), date.min)
    }
