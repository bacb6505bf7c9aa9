"""What a customer owes on a bill. It follows from the totals and the waivers alone."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from customers.days import Days, count_shared, touch
from tariffs.rating.months import ONE_DAY, count_days
from tariffs.rating.tax import tax_within


class Owed(NamedTuple):
    total: int
    taxable: int
    tax: int
    late_total: int | None

    @property
    def untaxed(self) -> int:
        return self.total - self.taxable


class Band(NamedTuple):
    """A waiver: what its days cost between `floor` and `ceiling` is not collected."""

    start_date: date
    end_date: date
    floor: int
    ceiling: int


Charged = tuple[Days, int]  # a bill's period and total


def owed(figures: Any, waived: int) -> Owed:
    """`figures` are a calculation's."""
    if not waived:
        return Owed(figures.total, figures.taxable, figures.tax, figures.late_total)
    total, taxable, late_total = figures.total - waived, figures.taxable - waived, None
    if figures.late_total is not None:  # what is waived bears no surcharge
        late_total = total + (figures.late_total - figures.total) * (total - figures.apart) // (
            figures.total - figures.apart
        )
    return Owed(
        total, taxable, tax_within(taxable, figures.tax_rate, figures.tax_rounding), late_total
    )


def waived_on(bills: Sequence[Charged], bands: Sequence[Band]) -> list[int]:
    """For each of one contract's bills. Totals and waivers are spread evenly over their days."""
    exact = [Fraction()] * len(bills)
    for days, covering in _stretches(bands):
        counts = [count_shared(period, days) for period, _ in bills]
        charged = [
            Fraction(max(total, 0) * count, count_days(*period))
            for (period, total), count in zip(bills, counts, strict=True)
        ]
        if whole := sum(charged):
            waived = _waived_a_day(Fraction(whole, sum(counts)), covering) * sum(counts)
            exact = [
                so_far + waived * own / whole for so_far, own in zip(exact, charged, strict=True)
            ]
    # The running sum is cut, so that bills which share a waiver lose no yen of it between them.
    sums = [int(sum(exact[:count])) for count in range(len(bills) + 1)]
    return [after - before for before, after in pairwise(sums)]


def band_to_waive(bill: Charged, bands: Sequence[Band], to_owe: int) -> Band:
    """The narrowest new waiver that leaves no more than `to_owe` on the bill."""
    days, total = bill

    def is_enough(width: int) -> bool:
        return total - waived_on([bill], [*bands, Band(*days, total - width, total)])[0] <= to_owe

    width = total - to_owe
    if any(touch(days, band[:2]) for band in bands):
        width = bisect_left(range(width), True, key=is_enough)
    return Band(*days, total - width, total)


def _stretches(bands: Sequence[Band]) -> Iterator[tuple[Days, list[Band]]]:
    """The days between the waivers' edges, each with the waivers that cover it."""
    edges = {edge for band in bands for edge in (band.start_date, band.end_date + ONE_DAY)}
    for first, following in pairwise(sorted(edges)):
        if covering := [band for band in bands if band.start_date <= first <= band.end_date]:
            yield (first, following - ONE_DAY), covering


def _waived_a_day(charged: Fraction, bands: Sequence[Band]) -> Fraction:
    """Yen that two waivers both cover are waived once."""
    daily = sorted(
        (Fraction(band.floor, days), Fraction(band.ceiling, days))
        for band in bands
        for days in [count_days(band.start_date, band.end_date)]
    )
    waived = reached = Fraction()
    for floor, ceiling in daily:
        waived += max(Fraction(), min(ceiling, charged) - max(floor, reached))
        reached = max(reached, ceiling)
    return waived
