"""From a bill's lines to its total and its tax."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import message

from .basis import OneOff
from .lines import Line, rounded, total_of
from .revisions import Tariff
from .rounding import ROUNDINGS, YEN, ZERO, cut, plain
from .tax import tax_within


class Totals(NamedTuple):
    """The lines add up to `total` exactly: the cut to the yen and any added tax are lines too."""

    lines: tuple[Line, ...]
    quantity: Decimal
    total: int
    taxable: int  # the part of the total that the tax is within
    tax: int
    tax_rate: Decimal
    late_total: int | None  # 遅収料金, where the terms have one
    apart: int  # the part of the total that is not for supply: one-off sums and buy-back


def add_up(
    tariff: Tariff,
    clause: str,
    lines: list[Line],
    with_tax: Sequence[Line],
    outside: Sequence[Line],
    one_offs: Sequence[OneOff],
    quantity: Decimal,
) -> Totals:
    """`lines` are those that are taxed as the revision's prices are."""
    tax, exact = tariff.tax, total_of(lines)
    charge, added = cut(exact, YEN), ZERO
    if charge != exact:
        step = message("{exact} yen, cut to the yen = {charge} yen", exact=exact, charge=charge)
        lines.append(Line("rounding", "端数処理", None, None, charge - exact, clause, (step,)))
    if lines and not tax.included:
        added, result = rounded(charge * tax.rate, tariff.rounding.tax, YEN)
        percent = plain(tax.rate * 100)
        step = message(
            "{charge} yen × {percent}% = {result}", charge=charge, percent=percent, result=result
        )
        lines.append(Line("tax", "消費税等相当額", None, None, added, clause, (step,)))
    taxable = int(charge + added + total_of(with_tax))
    apart = int(total_of(outside)) if outside else 0
    total, late_total = taxable + apart, None
    for each in one_offs:
        total, apart = total + each.amount, apart + each.amount
        taxable += each.amount if each.is_taxable else 0
    if tariff.late_payment and lines:
        surcharged = cut(charge * (1 + tariff.late_payment.surcharge), YEN)
        late = max(charge, surcharged)  # a credit has no surcharge
        late += 0 if tax.included else ROUNDINGS[tariff.rounding.tax](late * tax.rate, YEN)
        late_total = total + int(late - charge - added)
    return Totals(
        (*lines, *with_tax, *map(_one_off_line, one_offs), *outside),
        *(quantity, total, taxable, tax_within(taxable, tax.rate, tariff.rounding.tax)),
        *(tax.rate, late_total, apart),
    )


def _one_off_line(one_off: OneOff) -> Line:
    kind, step = "one_off", message("A one-off sum, with its tax")
    if not one_off.is_taxable:
        kind, step = "one_off_exempt", message("A one-off sum, outside the tax")
    return Line(kind, one_off.label, None, None, Decimal(one_off.amount), "", (step,))
