"""What issuing adds to the totals: each version whole, less the version that it replaces."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from operator import mul
from typing import Any, NamedTuple

from tariffs.rating.charges import Category
from tariffs.rating.rounding import ZERO

from .. import lines
from ..models import Bill, Posting
from ..owing import owed
from .figures import Figures
from .versions import figures_by_key

CHARGES = tuple(each.value for each in Category)
WHOLE = ("entries", "bills", "waived", "total", "outside_tax", "sales", "tax")
FIGURES = (*WHOLE[:2], "quantity", "subsidy_quantity", *CHARGES, *WHOLE[2:])

Amounts = dict[str, Decimal]  # by the names of `FIGURES`


class Entry(NamedTuple):
    """As much of an issued version as the totals need."""

    type: str
    provider_id: int
    terms_id: int
    month: date
    calculation_id: int
    total_waived: int
    serial: int
    version: int


class Place(NamedTuple):
    """The columns that tell one day's `IssuedSum` rows apart."""

    provider_id: int
    terms_id: int
    contract_type: str
    tax_rate: Decimal
    month: date
    type: str


_COLUMNS = ("entry__type", *Entry._fields[1:5], "entry__total_waived", "serial", "version")
_Posted = tuple[str, int, int, date, int, int]  # an entry up to its serial: many share it


def postings(entries: Collection[Entry]) -> dict[Place, Amounts]:
    """Their totals add up to the entries' amounts, also within each entry's billing month."""
    made = Counter(each[:6] for each in entries)
    times = made.copy()
    times.update(_replaced(entries))
    figures = figures_by_key({posted[4] for posted in times})
    rows: dict[tuple[Any, ...], list[tuple[Decimal | int, ...]]] = defaultdict(list)
    for posted, count in times.items():
        posting, provider, terms, month, calculation, waived = posted
        own, entered = figures[calculation], made.get(posted, 0)
        if entered or own.inputs:  # a cancellation that is replaced has nothing to take back
            place = provider, terms, own.contract_type, own.tax_rate, month, posting
            rows[place].append((entered, count, *_amounts(own, waived)))
    return {Place._make(place): _summed(own) for place, own in rows.items()}


def _summed(rows: list[tuple[Decimal | int, ...]]) -> Amounts:
    """Each row has its entries, how many times it counts, and the rest of `FIGURES` for once."""
    entries, counts, *columns = zip(*rows, strict=True)
    sums = (ZERO + sum(map(mul, counts, each)) if any(each) else ZERO for each in columns)
    return dict(zip(FIGURES, (ZERO + sum(entries), *sums), strict=True))


def _replaced(entries: Collection[Entry]) -> Counter[_Posted]:
    """A version that stood in another month is first moved to its successor's."""
    later = {(each.serial, each.version - 1): each for each in entries if each.version > 1}
    times: Counter[_Posted] = Counter()
    versions = Bill.objects.filter(serial__among={serial for serial, _ in later})
    for before in map(Entry._make, versions.values_list(*_COLUMNS) if later else ()):
        if entry := later.get((before.serial, before.version)):
            times[before._replace(type=entry.type, month=entry.month)[:6]] -= 1
            if before.month != entry.month:
                moving = before._replace(type=Posting.MOVE.value)
                times[moving[:6]] -= 1
                times[moving._replace(month=entry.month)[:6]] += 1
    return times


@lru_cache(maxsize=10_000)
def _amounts(figures: Figures, waived: int) -> tuple[Decimal | int, ...]:
    """In the order of `FIGURES`, from `bills` on. The subsidy is made positive."""
    own, due = lines.decode(figures.lines), owed(figures, waived)
    charges = lines.by_category(own)
    charges[Category.SUBSIDY] = ZERO - charges[Category.SUBSIDY]
    return (
        *(int(bool(figures.inputs)), figures.quantity, _subsidised(own, figures.quantity)),
        *charges.values(),
        *(waived, due.total, due.untaxed, due.taxable - due.tax, due.tax),
    )


def _subsidised(own: list[lines.StoredLine], quantity: Decimal) -> Decimal:
    """Two subsidies on one bill are on the same use, and one by the lamp is on none."""
    if not (quantity or any(line.kind == "block" for line in own)):
        return ZERO
    by_part: Amounts = defaultdict(Decimal)
    for line in own:
        if line.kind == "subsidy":
            part = line.label.removeprefix(line.name)  # of a split period
            by_part[part] = max(by_part[part], Decimal(line.quantity or 0))
    return sum(by_part.values(), ZERO)


def added(amounts: Iterable[Mapping[str, Decimal | str]]) -> Amounts:
    """Of stored figures too, which lack any that came with a later release."""
    sums = dict.fromkeys(FIGURES, ZERO)
    for each in amounts:
        for name, figure in each.items():
            sums[name] += Decimal(figure)
    return sums


def entries_by_sequence(first: int, last: int) -> Iterator[tuple[datetime, Entry]]:
    """Stored entries, each with when it was issued."""
    bills = Bill.objects.filter(entry__sequence__range=(first, last))
    for issued_at, *entry in bills.values_list("entry__issued_at", *_COLUMNS):
        yield issued_at, Entry._make(entry)
