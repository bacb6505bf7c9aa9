"""A period that is priced in parts: sharing out its use, and joining the parts' lines."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import message

from .basis import Basis
from .charges import Use
from .lines import Line, rounded, total_of
from .plans import Plan
from .rounding import ROUNDINGS, SEN, WHOLE, YEN, ZERO, apportion, cut
from .rules import Proration


class PricedPart(NamedTuple):
    use: Use
    lines: list[Line]


def share_use(whole: Decimal, days: Sequence[int], rules: Proration) -> list[Decimal]:
    if len(days) == 1 or rules.split_use == "round":
        return apportion(whole, days)
    shares = [cut(whole * each / sum(days), WHOLE) for each in days]
    shares[-1 if rules.split_use == "cut_old" else 0] += whole - sum(shares, ZERO)
    return shares


def joined(parts: Sequence[PricedPart], basis: Basis, plan: Plan) -> list[Line]:
    if plan.tariff.proration.split_charge == "cut_each":
        for _, lines in parts:
            charge, step = rounded(exact := total_of(lines), "cut", YEN)
            if charge != exact:
                lines.append(
                    Line("rounding", "端数処理", None, None, charge - exact, plan.clause, (step,))
                )
    elif basis.keeps_sen and not basis.parts[0].ratio:
        _keep_the_sen(parts, basis, plan.tariff.rounding.lines)
    return [line for number, part in enumerate(parts, 1) for line in _labelled(number, part)]


def _keep_the_sen(parts: Sequence[PricedPart], basis: Basis, rounding: str | None) -> None:
    """The last part takes what cutting the others lost of a monthly amount that did not change."""
    last = parts[-1].lines
    if any(line.kind == "minimum" for part in parts for line in part.lines):
        return  # it has made up the difference already
    for index, line in enumerate(last):
        shares = [next((e for e in part.lines if _is_same(e, line)), None) for part in parts]
        if line.monthly is None or None in shares:
            continue
        whole = cut(basis.ratio.of(line.monthly), SEN)
        whole = ROUNDINGS[rounding](whole, YEN) if rounding else whole
        lost = whole - total_of(filter(None, shares))
        if 0 < abs(lost) < (YEN if rounding else SEN) * len(parts):
            step = message(
                "With {lost} yen more, the parts make {whole} yen.", lost=lost, whole=whole
            )
            last[index] = line.changed_to(line.amount + lost, step)


def _is_same(one: Line, other: Line) -> bool:
    return (one.kind, one.monthly, one.tier) == (other.kind, other.monthly, other.tier)


def _labelled(number: int, part: PricedPart) -> list[Line]:
    share = part.use.share
    note = message(
        "Part {number} of a split period: {share} of the days, and a use of {quantity}",
        number=number,
        share=share,
        quantity=part.use.quantity,
    )
    return [
        line._replace(
            label=f"{line.label}［期間{number}・{share.days}日］",
            working=line.working if index else (note, *line.working),
        )
        for index, line in enumerate(part.lines)
    ]
