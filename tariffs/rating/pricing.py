"""From a basis to a bill's lines and totals."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

from tabular.messages import message

from . import splits
from .basis import Basis, Part
from .charges import Detail, Taxed, Use
from .entitlements import OptionShares
from .holds import Cause, Held
from .lines import Line, for_share, rounded
from .plans import Group, Plan
from .rounding import FULL, WHOLE, YEN, ZERO, Ratio, apportion, plain, round_half_up
from .sizes import Size
from .totals import Totals, add_up

# Raise this with any change that alters a result: every stored bill is then checked again.
CALCULATION_VERSION = 2


def price(basis: Basis) -> Totals:
    """Raises `Held` if a price or a measurement is missing."""
    parts, shares = basis.parts, basis.option_shares
    last = parts[-1]
    if not last.days:
        return add_up(last.sheet.tariff, "", [], (), (), basis.one_offs, ZERO)
    if len(parts) == 1:
        plan = last.plan
        whole = _by_bands(last, plan) if basis.quantity is None else _stated(basis.quantity, plan)
        use = _use(basis, last, plan, FULL, whole, whole)
        lines, block = _lines(plan.in_parts, use, last, shares), use.block
    else:
        plans = [part.plan for part in parts]
        plan, quantities = plans[-1], _shared_out(basis, plans)
        whole = sum(quantities, ZERO)
        lines, block = _price_split(basis, plans, quantities)
    use = Use(
        *(whole, whole, basis.ratio, basis.ratio, FULL, last.size, not whole),
        *(basis.power_factor, None, "", basis.demand, basis.exported),
        *(basis.levy_exemption, basis.exempt_share, block),
    )
    lines += _lines(plan.once_as_prices, use, last, shares)
    with_tax = _lines(plan.once_with_tax, use, last, shares)
    outside = _lines(plan.once_outside, use, last, shares)
    if basis.exported and len(parts) > 1:
        outside = _bought_back(basis, use) or outside
    return add_up(plan.tariff, plan.clause, lines, with_tax, outside, basis.one_offs, whole)


def _bought_back(basis: Basis, use: Use) -> list[Line]:
    """Each part's share at its own price. Empty if one price holds throughout."""
    shares = apportion(use.exported or ZERO, [part.days for part in basis.parts])
    by_part = [
        _lines(part.plan.once_outside, use._replace(exported=kwh), part, basis.option_shares)
        for part, kwh in zip(basis.parts, shares, strict=True)
    ]
    prices = {tuple(line.unit_price for line in lines) for lines in by_part}
    return [line for lines in by_part for line in lines] if len(prices) > 1 else []


def _by_bands(part: Part, plan: Plan) -> Decimal:
    return Decimal(sum(plan.table.timetable.quantities(part.band_sums)))


def _stated(quantity: Decimal, plan: Plan) -> Decimal:
    return plain(quantity) if plan.tariff.is_gas else round_half_up(quantity, WHOLE)


def _shared_out(basis: Basis, plans: list[Plan]) -> list[Decimal]:
    """The quantity of each part of a split period."""
    if basis.quantity is None:
        return list(map(_by_bands, basis.parts, plans))
    whole, tariff = _stated(basis.quantity, plans[-1]), plans[-1].tariff
    scale = 10 if tariff.is_gas and plans[-1].table.tiers else 1  # LP gas is shared by tenths
    shares = splits.share_use(whole * scale, [part.days for part in basis.parts], tariff.proration)
    return shares if scale == 1 else [each / scale for each in shares]


def _use(
    basis: Basis, part: Part, plan: Plan, share: Ratio, quantity: Decimal, whole: Decimal
) -> Use:
    _require_size(plan, part.size)
    ratio = part.ratio or (basis.ratio if share == FULL else basis.ratio.times(share))
    by_itself = share != FULL and plan.tariff.proration.split_table == "each"
    picking, picking_ratio = (quantity, ratio) if by_itself else (whole, basis.ratio)
    zero_use = not whole and plan.outline.is_metered
    season = part.season_days[0][0] if part.season_days and plan.table.tables else ""
    use = Use(
        *(quantity, picking, picking_ratio, ratio, share, part.size, zero_use),
        *(basis.power_factor, part.calendar_days, season),
    )
    for charge in plan.settling:
        use = charge.settle(use)
    return use


@lru_cache(maxsize=4096)
def _require_size(plan: Plan, size: Size | None) -> None:
    if problem := plan.table.size_problem(size, plan.tariff.is_gas):
        raise Held(Cause.CONTRACT, problem)


def _lines(groups: Sequence[Group], use: Use, part: Part, shares: OptionShares) -> list[Line]:
    lines: list[Line] = []
    for group in groups:
        if group.is_plain:
            lines += _remembered_lines(group, group.key_of(use), shares)
            continue
        measured = dict(part.measured).get(group.items[0].key, ()) if part.measured else ()
        detail = Detail(part.season_days, part.band_sums, measured)
        before = tuple(lines) if group.needs_lines else ()
        lines += _group_lines(group, Use._make((*use[:-2], detail, before)), shares)
    return lines


@lru_cache(maxsize=16384)
def _remembered_lines(group: Group, key: tuple[Any, ...], shares: OptionShares) -> list[Line]:
    """Bills of any size share their lines by the kWh, and bills of any use their basic charge."""
    return _group_lines(group, group.use_from(key), shares)


def _group_lines(group: Group, use: Use, shares: OptionShares) -> list[Line]:
    lines = []
    for _, charge, context, option in group.items:
        own = charge.lines(use, context)
        for code, share in shares:
            if code == option:
                own = [for_share(line, share) for line in own]
        if charge.taxed != Taxed.AS_PRICES:  # a share of its days may have left sen
            own = [_in_yen(line, "cut") for line in own]
        lines += own
    return [_in_yen(line, group.rounding) for line in lines] if group.rounding else lines


def _in_yen(line: Line, rounding: str) -> Line:
    if not line.amount % 1:
        return line
    return line.changed_to(*rounded(line.amount, rounding, YEN))


def _price_split(
    basis: Basis, plans: list[Plan], quantities: list[Decimal]
) -> tuple[list[Line], Decimal | None]:
    if len({plan.tariff.tax.prices for plan in plans}) > 1:
        reason = message("The period is split between prices with tax and prices without.")
        raise Held(Cause.REVISION, reason)
    whole, days = sum(quantities, ZERO), sum(part.days for part in basis.parts)
    priced, block_days = [], ZERO
    for part, plan, quantity in zip(basis.parts, plans, quantities, strict=True):
        use = _use(basis, part, plan, Ratio(part.days, days), quantity, whole)
        priced.append(splits.PricedPart(use, _lines(plan.in_parts, use, part, basis.option_shares)))
        block_days += plan.table.block.quantity * part.days if plan.table.block else ZERO
    lines = splits.joined(priced, basis, plans[-1])
    # The levy counts the whole period's block, rounded once: halves of 15 kWh must not make 16.
    return lines, round_half_up(basis.ratio.times(Ratio(1, days)).of(block_days), WHOLE)
