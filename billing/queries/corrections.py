"""What a customer is told of corrections."""

from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from customers.models import Customer
from foundation.reach import within_reach
from tariffs.rating.tax import tax_within

from ..models import Bill
from ..models.bills import Names
from .bill_texts import MOST_PREFETCHED


class Corrected(NamedTuple):
    bill: Bill
    before: Bill


class AtRate(NamedTuple):
    """A qualified invoice, and its refund, state each rate's sum and round its tax once."""

    rate: Decimal
    total: int
    tax: int


class CorrectionStatement(NamedTuple):
    """One provider's corrections of one customer's bills. The sums are of the issued ones."""

    rows: list[Corrected]

    @property
    def names(self) -> Names:
        issued = [bill for bill, _ in self.rows if not bill.is_draft]
        return max(issued or [self.rows[0].bill], key=lambda bill: bill.stage.pk).names

    @property
    def refunds(self) -> list[AtRate]:
        return self._at_rates(-1)

    @property
    def charges(self) -> list[AtRate]:
        return self._at_rates(+1)

    @property
    def balance(self) -> int:
        return sum(bill.entry.amount for bill, _ in self.rows if not bill.is_draft)

    @property
    def outside_tax(self) -> int:
        issued = (row for row in self.rows if not row.bill.is_draft)
        return sum(bill.owed.untaxed - before.owed.untaxed for bill, before in issued)

    def _at_rates(self, sign: int) -> list[AtRate]:
        sums: Counter[Decimal] = Counter()
        for bill, before in self.rows:
            if not bill.is_draft:
                # Where the rate itself is corrected, all at the old one is refunded.
                change = Counter({bill.calculation.tax_rate: bill.owed.taxable})
                change.subtract({before.calculation.tax_rate: before.owed.taxable})
                sums.update({rate: yen * sign for rate, yen in change.items() if yen * sign > 0})
        how = self.rows[-1].before.calculation.tax_rounding
        return [AtRate(rate, yen, tax_within(yen, rate, how)) for rate, yen in sorted(sums.items())]


def corrections_of(customer: Customer) -> list[CorrectionStatement]:
    corrected = within_reach(Bill.objects.addressed_to(customer.code).filter(version__gt=1))
    bills = Bill.objects.filter(serial__among=set(corrected.values_list("serial", flat=True)))
    versions = {
        (each.serial, each.version): each for each in bills.for_pages().iterator(MOST_PREFETCHED)
    }
    statements: dict[int, CorrectionStatement] = {}
    for bill in sorted(versions.values(), key=lambda each: (each.month, each.serial, each.version)):
        if before := versions.get((bill.serial, bill.version - 1)):
            statements.setdefault(bill.provider_id, CorrectionStatement([])).rows.append(
                Corrected(bill, before)
            )
    return list(statements.values())
