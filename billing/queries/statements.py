"""What a customer is told of corrections."""

from typing import NamedTuple

from customers.models import Customer

from ..models import Bill, FeedEntry


class Corrected(NamedTuple):
    bill: Bill
    entry: FeedEntry | None  # None while it is a draft


class Statement(NamedTuple):
    """One provider's corrections of one customer's bills. The sums are of the issued ones."""

    provider_name: str
    registration_number: str
    rows: list[Corrected]

    @property
    def refunded(self) -> int:
        return -sum(min(entry.amount, 0) for _, entry in self.rows if entry)

    @property
    def charged(self) -> int:
        return sum(max(entry.amount, 0) for _, entry in self.rows if entry)

    @property
    def waived(self) -> int:
        return sum(entry.waived for _, entry in self.rows if entry)

    @property
    def balance(self) -> int:
        return self.charged - self.refunded


def corrections_of(customer: Customer) -> list[Statement]:
    bills = Bill.objects.addressed_to(customer.code).filter(version__gt=1)
    entries = FeedEntry.objects.filter(bill__in=bills).select_related("run")
    by_bill = {entry.bill_id: entry for entry in entries}
    statements: dict[int, Statement] = {}
    for bill in bills.order_by("month", "reading_id", "version"):
        new = Statement(bill.provider_name, bill.registration_number, [])
        statements.setdefault(bill.provider_id, new).rows.append(
            Corrected(bill, by_bill.get(bill.pk))
        )
    return list(statements.values())
