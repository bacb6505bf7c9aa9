"""A difference, and a group of those that have one cause."""

from typing import Any, NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from ..categories import CATEGORY_NAMES
from ..exports.rows import BillRow
from .theirs import TheirBill

DIFFERING, ONLY_OURS, ONLY_THEIRS = SIDES = ("differing", "only_ours", "only_theirs")


class LikelyCause(TextChoices):
    ROUNDING = "rounding", _("A yen of rounding")
    PERIOD = "period", _("Another period")
    QUANTITY = "quantity", _("Another quantity")
    WAIVED = "waived", _("We waived the difference")
    LINE = "line", _("One line's amount")
    PER_UNIT = "per_unit", _("The same yen for each kWh or m³")
    PER_BILL = "per_bill", _("The same yen on each bill")
    LINES = "lines", _("Several lines' amounts")
    UNEXPLAINED = "unexplained", _("No likely cause")

    NOT_IN_FILE = "not_in_file", _("Only ours: not in the file")

    UNKNOWN_CONTRACT = "unknown_contract", _("Only theirs: we have no such contract")
    UNREAD = "unread", _("Only theirs: we have no reading")
    UNBILLED = "unbilled", _("Only theirs: no run has priced the reading")
    HELD = "held", _("Only theirs: the reading cannot be priced")
    CANCELLED = "cancelled", _("Only theirs: we cancelled the bill")
    OTHER_MONTH = "other_month", _("Only theirs: it is of another billing month")
    REPEATED = "repeated", _("Only theirs: the row is repeated")
    EXTRA = "extra", _("Only theirs: one bill more than we have")


def describe(cause: str, detail: str) -> str:
    text = str(LikelyCause(cause).label)
    names: dict[Any, Any] = CATEGORY_NAMES
    return f"{text}: {names.get(detail, detail)}" if detail else text


class Finding(NamedTuple):
    """All of it can be written as JSON."""

    contract: str
    cause: str
    detail: str = ""  # which line, how many yen, or which month
    reason: dict[str, Any] | None = None  # the message of a hold
    ours: int | None = None
    start_date: str | None = None
    end_date: str | None = None
    quantity: str | None = None
    serial: int | None = None
    theirs: int | None = None
    their_start: str | None = None
    their_end: str | None = None
    their_quantity: str | None = None
    row: int | None = None

    @classmethod
    def of(cls, cause: LikelyCause, bill: BillRow | None, their: TheirBill | None) -> "Finding":
        own: tuple[Any, ...] = (None,) * 5
        if bill:
            days = bill.start_date.isoformat(), bill.end_date.isoformat()
            own = (bill.owed.total, *days, f"{bill.figures.quantity:f}", bill.serial)
        if their is None:
            assert bill
            return cls(bill.contract_number, cause.value, "", None, *own)
        stated = (day and day.isoformat() for day in (their.start_date, their.end_date))
        quantity = None if their.quantity is None else f"{their.quantity:f}"
        other = (their.total, *stated, quantity, their.row)
        return cls._make((their.contract, cause.value, "", None, *own, *other))

    @property
    def side(self) -> str:
        return ONLY_THEIRS if self.ours is None else ONLY_OURS if self.theirs is None else DIFFERING

    @property
    def difference(self) -> int:
        """Theirs less ours."""
        return (self.theirs or 0) - (self.ours or 0)


class Group(NamedTuple):
    side: str
    cause: str
    detail: str
    bills: int
    difference: int

    @property
    def title(self) -> str:
        return describe(self.cause, self.detail)


class Summary(NamedTuple):
    """Each row is matched, reversed or in a group, whose differences make up the totals'."""

    rows: int
    matched: int
    reversed: int  # rows that cancel each other
    cancelled: int  # bills that we cancelled, and that they do not have either
    our_total: int
    their_total: int
    groups: list[Group]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Summary":
        return cls(**stored)._replace(groups=list(map(Group._make, stored["groups"])))

    def count_of(self, side: str) -> int:
        return sum(each.bills for each in self.groups if each.side == side)

    @property
    def sides(self) -> dict[str, int]:
        return {side: self.count_of(side) for side in SIDES}
