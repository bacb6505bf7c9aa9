"""From a basis to a bill's lines and totals."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tabular.messages import message

from . import electricity, energy, gas
from .adjustments import Stage, Use
from .basis import Basis, Part
from .entitlements import OptionShares
from .holds import Cause, Held
from .lines import Line, for_share, total_of
from .rounding import FULL, WHOLE, YEN, ZERO, Ratio, apportion, cut, plain, round_half_up
from .sheets import Plan, Priced
from .sizes import Size
from .tax import Tax, tax_within

# Raise this with any change that alters a result: every stored bill is then checked again.
CALCULATION_VERSION = 2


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
    parts = basis.parts
    plans = [part.sheet.plan(part.contract_type, part.options, part.measure) for part in parts]
    quantities = _quantities(basis, plans)
    whole, last = sum(quantities, ZERO), plans[-1]
    if len(parts) == 1:
        lines, block = _price_part(basis, parts[0], last, FULL, whole, whole)
    else:
        lines, block = _price_split(basis, plans, quantities)
    exemption = basis.levy_exemption, basis.exempt_share
    use = Use(whole, block, FULL, FULL, parts[-1].size, not whole, (), None, *exemption)
    if last.adjustments[Stage.BILL]:
        lines += _adjust(last, Stage.BILL, use, basis.option_shares)
    return _close(last, lines, _adjust(last, Stage.LEVY, use, basis.option_shares), whole)


def _quantities(basis: Basis, plans: list[Plan]) -> list[Decimal]:
    if basis.quantity is None:
        parts = zip(plans, basis.parts, strict=True)
        return [Decimal(sum(energy.band_quantities(plan, part))) for plan, part in parts]
    is_gas = plans[0].table.tables
    whole = plain(basis.quantity) if is_gas else round_half_up(basis.quantity, WHOLE)
    return apportion(whole, [part.days for part in basis.parts])


def _price_part(
    basis: Basis, part: Part, plan: Plan, share: Ratio, quantity: Decimal, whole: Decimal
) -> tuple[list[Line], Decimal | None]:
    """The part's lines, and the kWh that its first block covers."""
    size, table, block = part.size, plan.table, None
    _require_size(plan, size)
    ratio = basis.ratio if share == FULL else basis.ratio.times(share)
    if table.tables:
        picked, step = gas.pick_table(plan, part, whole, basis.ratio)
        use = Use(quantity, None, ratio, share, size, not whole, (), picked.price)
        lines = gas.rate_lines(plan, picked, step, use)
    else:
        if table.block:
            block = electricity.prorated_width(table.block.quantity, ratio)
        use = Use(quantity, block, ratio, share, size, not whole, ())
        lines = [*electricity.standing_lines(plan, size, ratio, not whole, basis.power_factor)]
        if part.band_sums:
            lines += energy.lines_from_half_hours(plan, part, ratio)
        else:
            lines += energy.lines_from_reading(plan, part, quantity, ratio)
    lines += _adjust(plan, Stage.USAGE, use, basis.option_shares)
    lines += electricity.minimum_lines(plan, ratio, lines)
    for discount in plan.adjustments[Stage.DISCOUNT]:
        lines += _lines_of(discount, use._replace(lines=lines), basis.option_shares)
    return lines, block


@lru_cache(maxsize=4096)
def _require_size(plan: Plan, size: Size | None) -> None:
    if problem := plan.table.size_problem(size):
        raise Held(Cause.CONTRACT, problem)


@lru_cache(maxsize=8192)
def _adjust(plan: Plan, stage: Stage, use: Use, shares: OptionShares) -> tuple[Line, ...]:
    """Kept, because bills that differ in their time bands still share a whole-kWh total."""
    lines: list[Line] = []
    for priced in plan.adjustments[stage]:
        lines += _lines_of(priced, use, shares)
    return tuple(lines)


def _lines_of(priced: Priced, use: Use, shares: OptionShares) -> list[Line]:
    adjustment, unit_price, clause = priced
    lines = adjustment.lines(unit_price, use, clause)
    for code, share in shares:
        if code == adjustment.option:
            return [for_share(line, share) for line in lines]
    return lines


def _price_split(
    basis: Basis, plans: list[Plan], quantities: list[Decimal]
) -> tuple[list[Line], Decimal | None]:
    if len({plan.tariff.tax.prices for plan in plans}) > 1:
        reason = message("The period is split between prices with tax and prices without.")
        raise Held(Cause.REVISION, reason)
    whole, days = sum(quantities, ZERO), sum(part.days for part in basis.parts)
    lines: list[Line] = []
    block_days = ZERO
    priced = zip(basis.parts, plans, quantities, strict=True)
    for number, (part, plan, quantity) in enumerate(priced, 1):
        share = Ratio(part.days, days)
        own, _ = _price_part(basis, part, plan, share, quantity, whole)
        lines += _as_part(number, share, quantity, own)
        block_days += plan.table.block.quantity * part.days if plan.table.block else ZERO
    # The levy counts the whole period's block, rounded once: halves of 15 kWh must not make 16.
    return lines, round_half_up(basis.ratio.times(Ratio(1, days)).of(block_days), WHOLE)


def _as_part(number: int, share: Ratio, quantity: Decimal, lines: list[Line]) -> list[Line]:
    note = message(
        "Part {number} of a split period: {share} of the days, and a use of {quantity}",
        number=number,
        share=share,
        quantity=quantity,
    )
    return [
        line._replace(
            label=f"{line.label}［期間{number}・{share.days}日］",
            working=line.working if index else (note, *line.working),
        )
        for index, line in enumerate(lines)
    ]


def _close(plan: Plan, lines: list[Line], levies: tuple[Line, ...], quantity: Decimal) -> Charge:
    tax, exact = plan.tariff.tax, total_of(lines)
    charge, levy = cut(exact, YEN), total_of(levies)
    if charge != exact:
        step = message("{exact} yen, cut to the yen = {charge} yen", exact=exact, charge=charge)
        lines.append(Line("rounding", "端数処理", None, None, charge - exact, plan.clause, (step,)))
    added = ZERO
    if not tax.included:
        added = cut(charge * tax.rate, YEN)  # the levy's price always includes tax
        step = message(
            "{charge} yen × {percent}%, cut to the yen = {tax} yen",
            charge=charge,
            percent=plain(tax.rate * 100),
            tax=added,
        )
        lines.append(Line("tax", "消費税等相当額", None, None, added, plan.clause, (step,)))
    late_total = None
    if late := plan.tariff.late_payment:
        late_total = int(_late_charge(charge, late.surcharge, tax) + levy)
    total = int(charge + added + levy)
    contained = tax_within(total, tax.rate)
    return Charge((*lines, *levies), quantity, total, contained, tax.rate, late_total, int(levy))


def _late_charge(charge: Decimal, surcharge: Decimal, tax: Tax) -> Decimal:
    late = max(charge, cut(charge * (1 + surcharge), YEN))  # a credit does not grow by waiting
    return late if tax.included else late + cut(late * tax.rate, YEN)
