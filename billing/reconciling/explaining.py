"""The likely cause of a difference. Some show only in what many bills have in common."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from math import ceil, floor
from typing import NamedTuple

from tariffs.rating.charges import CATEGORIES, Category
from tariffs.rating.rounding import WHOLE, YEN, round_half_up

from .. import lines
from ..exports.rows import BillRow
from .findings import Finding, LikelyCause
from .pairing import has_period
from .theirs import CHARGES, TheirBill

# A constant is shared by at least so many of the differences that might have one, and one in this.
FEWEST, ONE_IN = 3, 20
_MOST_RATES = 40  # a small quantity fits so many that it says nothing of any
_DEDUCTIONS = (Category.SUBSIDY, Category.DISCOUNTS, Category.BUY_BACK)  # written with either sign

Guess = tuple[str, str]  # a cause, and its detail


class Tentative(NamedTuple):
    """A finding, with the causes that would explain it better if others bore them out."""

    finding: Finding
    guesses: tuple[Guess, ...] = ()


def explain(bill: BillRow, their: TheirBill) -> Tentative:
    if cause := _plain_cause(bill, their):
        return Tentative(Finding.of(cause, bill, their))
    own, difference = lines.decode(bill.figures.lines), their.total - bill.owed.total
    # Where tax is added, a line's difference reaches the total with its tax, and is cut twice.
    is_taxed_later = any(line.kind == "tax" for line in own)
    factor = 1 + bill.figures.tax_rate if is_taxed_later else YEN
    net, slack = difference / factor, 2 * YEN if is_taxed_later else YEN
    rates = [
        (LikelyCause.PER_UNIT.value, each) for each in _rates(net, slack, bill.figures.quantity)
    ]
    charges = list(_charges_that_differ(own, their))
    if len(charges) == 1:
        found = Finding.of(LikelyCause.LINE, bill, their)._replace(detail=charges[0].value)
        return Tentative(found, tuple(rates))
    if charges:
        return Tentative(Finding.of(LikelyCause.LINES, bill, their), tuple(rates))
    left_out = [(LikelyCause.LINE.value, name) for name in _lines_of(own, difference, net, slack)]
    flat = LikelyCause.PER_BILL.value, f"{difference:+}"
    return Tentative(Finding.of(LikelyCause.UNEXPLAINED, bill, their), (*left_out, flat, *rates))


def _plain_cause(bill: BillRow, their: TheirBill) -> LikelyCause | None:
    quantity = bill.figures.quantity
    is_other_use = their.quantity is not None and quantity not in (
        their.quantity,
        round_half_up(their.quantity, WHOLE),
    )
    if abs(their.total - bill.owed.total) == 1 and not is_other_use:
        return LikelyCause.ROUNDING
    if not has_period(bill, their):
        return LikelyCause.PERIOD
    if is_other_use:
        return LikelyCause.QUANTITY
    return LikelyCause.WAIVED if their.total == bill.figures.total else None


def _charges_that_differ(own: list[lines.StoredLine], their: TheirBill) -> Iterator[Category]:
    sums = lines.by_category(own)
    for category, stated in zip(CHARGES, their.charges, strict=True):
        if stated is not None:
            ours = sums[category]
            gap = abs(stated) - abs(ours) if category in _DEDUCTIONS else stated - ours
            if abs(gap) >= YEN:
                yield category


def _lines_of(
    own: list[lines.StoredLine], difference: int, net: Decimal, slack: Decimal
) -> Iterator[str]:
    """Those that they seem to have left out."""
    for line in own:
        amount, category = Decimal(line.amount), CATEGORIES[line.kind]
        if abs(net + amount) < slack or difference == -amount:
            yield category.value if category == Category.ONE_OFFS else line.name


def _rates(net: Decimal, slack: Decimal, quantity: Decimal) -> list[str]:
    """Each price in whole sen that would give the difference, once the bill is cut to the yen."""
    if not quantity:
        return []
    low, high = ((net + side) * 100 / quantity for side in (-slack, slack))
    sen = range(floor(low) + 1, ceil(high))
    return [f"{Decimal(e).scaleb(-2):+}" for e in sen if e] if len(sen) <= _MOST_RATES else []


class Votes:
    """Tell it of every tentative finding, and then ask it about each."""

    def __init__(self) -> None:
        self._voters = 0
        self._votes: Counter[Guess] = Counter()

    def add(self, tentative: Tentative) -> None:
        self._voters += bool(tentative.guesses)
        self._votes.update(set(tentative.guesses))

    def decide(self, tentative: Tentative) -> Finding:
        """Of equals the first wins: a line, then a flat sum, which needs no quantity to agree."""
        enough = max(FEWEST, self._voters // ONE_IN)
        likely = (
            e for e in tentative.guesses if e[0] == LikelyCause.LINE or self._votes[e] >= enough
        )
        if best := max(likely, key=self._votes.__getitem__, default=None):
            return tentative.finding._replace(cause=best[0], detail=best[1])
        return tentative.finding
