"""From a basis to a bill's lines and totals."""

from decimal import Decimal
from typing import NamedTuple

from tabular.messages import message

from . import electricity, gas
from .adjustments import Stage, Use
from .basis import Basis, Part
from .holds import Cause, Held
from .lines import Line, total_of
from .rounding import FULL, WHOLE, YEN, ZERO, Ratio, apportion, cut, plain, round_half_up
from .sheets import Plan
from .tax import Tax
from .values import Commodity

# Raise this with any change that alters a result: every stored bill is then checked again.
CALCULATION_VERSION = 1


class Charge(NamedTuple):
    """The lines add up to `total` exactly: the cut to the yen and any added tax are lines too."""

    lines: tuple[Line, ...]
    quantity: Decimal
    total: int
    tax: int
    tax_rate: Decimal
    late_total: int | None  # 遅収料金, where the terms have one
    levy: int


def price(basis: Basis) -> Charge:
    """Raises `Held` if a price or a measurement is missing."""
    plans = [
        part.sheet.plan(part.contract_type, part.options, part.measure) for part in basis.parts
    ]
    quantities = _quantities(basis, plans)
    whole = sum(quantities, ZERO)
    lines: list[Line] = []
    blocks = ZERO
    for number, (part, plan, quantity) in enumerate(
        zip(basis.parts, plans, quantities, strict=True)
    ):
        use = _price_part(basis, part, plan, quantity, whole)
        blocks += use.block or ZERO
        lines += use.lines if len(plans) == 1 else _as_part(number + 1, use)
    use = Use(whole, blocks, FULL, FULL, use.size, not whole, lines, None, basis.levy_exemption)
    lines += _adjust(plans[-1], Stage.BILL, use)
    return _close(plans[-1], lines, _adjust(plans[-1], Stage.LEVY, use), whole)


def _quantities(basis: Basis, plans: list[Plan]) -> list[Decimal]:
    if basis.quantity is None:
        parts = zip(plans, basis.parts, strict=True)
        return [sum(electricity.band_quantities(plan, part), ZERO) for plan, part in parts]
    is_gas = basis.parts[0].sheet.commodity == Commodity.GAS
    whole = plain(basis.quantity) if is_gas else round_half_up(basis.quantity, WHOLE)
    return apportion(whole, [part.days for part in basis.parts])


def _price_part(basis: Basis, part: Part, plan: Plan, quantity: Decimal, whole: Decimal) -> Use:
    if problem := plan.table.size_problem(part.size):
        raise Held(Cause.CONTRACT, problem)
    share = Ratio(part.days, sum([each.days for each in basis.parts]))
    ratio = basis.ratio.times(share)
    lines: list[Line] = []
    if part.sheet.commodity == Commodity.GAS:
        table, picked = gas.pick_table(plan, part, whole, basis.ratio)
        use = Use(quantity, None, ratio, share, part.size, not whole, lines, table.price)
        lines += gas.rate_lines(plan, table, picked, use)
    else:
        block = plan.table.block
        width = electricity.prorated_width(block.quantity, ratio) if block else None
        use = Use(quantity, width, ratio, share, part.size, not whole, lines)
        lines += electricity.rate_lines(plan, part, use, basis.power_factor)
    lines += _adjust(plan, Stage.USAGE, use)
    lines += electricity.minimum_lines(plan, use)
    for discount, unit_price, clause in plan.adjustments[Stage.DISCOUNT]:
        lines += discount.lines(unit_price, use, clause)  # each sees the discounts before it
    return use


def _adjust(plan: Plan, stage: Stage, use: Use) -> list[Line]:
    return [
        line
        for adjustment, unit_price, clause in plan.adjustments[stage]
        for line in adjustment.lines(unit_price, use, clause)
    ]


def _as_part(number: int, use: Use) -> list[Line]:
    note = message(
        "Part {number} of a split period: {share} of the days, and a use of {quantity}",
        number=number,
        share=use.share,
        quantity=use.quantity,
    )
    return [
        line._replace(
            label=f"{line.label}［期間{number}・{use.share.days}日］",
            working=line.working if index else (note, *line.working),
        )
        for index, line in enumerate(use.lines)
    ]


def _close(plan: Plan, lines: list[Line], levies: list[Line], quantity: Decimal) -> Charge:
    tax, exact = plan.tariff.tax, total_of(lines)
    charge, levy = cut(exact, YEN), total_of(levies)
    if charge != exact:
        step = message("{exact} yen, cut to the yen = {charge} yen", exact=exact, charge=charge)
        lines.append(Line("rounding", "端数処理", None, None, charge - exact, plan.clause, (step,)))
    added = _added_tax(charge, tax)
    if not tax.included:
        step = message(
            "{charge} yen × {percent}%, cut to the yen = {tax} yen",
            charge=charge,
            percent=plain(tax.rate * 100),
            tax=added,
        )
        lines.append(Line("tax", "消費税等相当額", None, None, added, plan.clause, (step,)))
    late_total = None
    if late := plan.tariff.late_payment:
        late_charge = cut(charge * (1 + late.surcharge), YEN)
        late_total = int(late_charge + _added_tax(late_charge, tax) + levy)
    # The levy always includes tax. The tax in the whole bill is cut once.
    gross = (charge if tax.included else charge * (1 + tax.rate)) + levy
    contained = cut(gross * tax.rate / (1 + tax.rate), YEN)
    total = int(charge + added + levy)
    return Charge(
        (*lines, *levies), quantity, total, int(contained), tax.rate, late_total, int(levy)
    )


def _added_tax(charge: Decimal, tax: Tax) -> Decimal:
    return ZERO if tax.included else cut(charge * tax.rate, YEN)
