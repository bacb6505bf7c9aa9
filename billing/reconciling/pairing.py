"""Which of one contract's rows goes with which of its bills."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import NamedTuple

from customers.days import count_shared

from ..exports.rows import BillRow
from .theirs import TheirBill

# Many systems print both reading days, one of which is not a day of the period.
_LEEWAY = (timedelta(0), timedelta(1))
_A_MONTH = timedelta(28)


class Pairing(NamedTuple):
    matched: int  # rows
    reversed: int
    differing: list[tuple[BillRow, TheirBill]]
    ours: list[BillRow]
    theirs: list[TheirBill]
    repeated: list[TheirBill]


def pair(bills: Sequence[BillRow], rows: Sequence[TheirBill]) -> Pairing:
    if len(bills) == len(rows) == 1 and _matches(bills[0], rows[0]):
        return Pairing(1, 0, [], [], [], [])
    ours, theirs = list(bills), _without_reversals(rows, {each.owed.total for each in bills})
    standing = len(theirs)
    pairs = _take(ours, theirs, lambda bill, row: _is_equal(bill, row) and has_period(bill, row))
    repeated: list[TheirBill] = []
    if not _add_up_alike(ours, theirs):
        theirs, repeated = _without_repeats(theirs, {row.says for _, row in pairs})
        pairs += _take(ours, theirs, _states_period)
        pairs += _take(ours, theirs, _is_equal)
    if _add_up_alike(ours, theirs):
        ours, theirs = [], []
    while ours and theirs:
        nearest = _nearest(ours, theirs)
        ours.remove(nearest[0])
        theirs.remove(nearest[1])
        pairs.append(nearest)
    differing = [each for each in pairs if not _matches(*each)]
    matched = standing - len(differing) - len(theirs) - len(repeated)
    return Pairing(matched, len(rows) - standing, differing, ours, theirs, repeated)


def has_period(bill: BillRow, row: TheirBill) -> bool:
    """As far as the row says."""
    early = bill.start_date - (row.start_date or bill.start_date)
    late = (row.end_date or bill.end_date) - bill.end_date
    return early in _LEEWAY and late in _LEEWAY and not (early and late)


def _is_equal(bill: BillRow, row: TheirBill) -> bool:
    return bill.owed.total == row.total


def _matches(bill: BillRow, row: TheirBill) -> bool:
    """A flat plan or an empty house costs the same every month, so a total alone proves little."""
    edges = (row.start_date, bill.start_date), (row.end_date, bill.end_date)
    is_another = any(theirs and abs(theirs - ours) >= _A_MONTH for theirs, ours in edges)
    return _is_equal(bill, row) and not is_another


def _states_period(bill: BillRow, row: TheirBill) -> bool:
    return bool(row.start_date or row.end_date) and has_period(bill, row)


def _add_up_alike(ours: Sequence[BillRow], theirs: Sequence[TheirBill]) -> bool:
    """One side has one sum for what the other splits."""
    if min(len(ours), len(theirs)) != 1 or len(ours) == len(theirs):
        return False
    return sum(each.owed.total for each in ours) == sum(each.total for each in theirs)


def _take(
    ours: list[BillRow], theirs: list[TheirBill], fits: Callable[[BillRow, TheirBill], bool]
) -> list[tuple[BillRow, TheirBill]]:
    pairs = []
    for bill in list(ours):
        if row := next((each for each in theirs if fits(bill, each)), None):
            ours.remove(bill)
            theirs.remove(row)
            pairs.append((bill, row))
    return pairs


def _nearest(ours: Sequence[BillRow], theirs: Sequence[TheirBill]) -> tuple[BillRow, TheirBill]:
    def distance(both: tuple[BillRow, TheirBill]) -> tuple[int, int]:
        bill, row = both
        days = bill.start_date, bill.end_date
        shared = count_shared(days, (row.start_date or days[0], row.end_date or days[1]))
        return -shared if row.start_date else 0, abs(row.total - bill.owed.total)

    return min(((bill, row) for bill in ours for row in theirs), key=distance)


def _without_reversals(rows: Sequence[TheirBill], our_totals: set[int]) -> list[TheirBill]:
    """A bill and the row that takes it back (赤伝), unless we have such a credit too."""
    charges: dict[int, list[TheirBill]] = defaultdict(list)
    for row in (each for each in rows if each.total > 0):
        charges[row.total].append(row)
    gone: set[int] = set()
    for row in (each for each in rows if each.total < 0 and each.total not in our_totals):
        own = charges[-row.total]
        if taken := next((e for e in own if row.start_date in (None, e.start_date)), None):
            own.remove(taken)
            gone |= {row.row, taken.row}
    return [each for each in rows if each.row not in gone]


def _without_repeats(
    rows: Sequence[TheirBill], seen: set[tuple[object, ...]]
) -> tuple[list[TheirBill], list[TheirBill]]:
    first: list[TheirBill] = []
    repeated: list[TheirBill] = []
    for row in rows:
        (repeated if row.says in seen else first).append(row)
        seen.add(row.says)
    return first, repeated
