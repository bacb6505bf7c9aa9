"""The lines that an electricity rate table gives for one part of a period."""

from collections import Counter
from decimal import Decimal

from tabular.messages import Message, message

from .adjustments import Use
from .basis import Part
from .contract_types import Band, Basic, price_in
from .holds import Cause, Held
from .lines import Line, metered_line, monthly_line, total_of
from .metering import kilowatt_hours
from .rounding import FULL, WHOLE, ZERO, Ratio, apportion, round_half_up
from .sheets import Plan
from .sizes import AMPERES, Size
from .timetable import OTHER_SEASON

SEASON_NAMES = {
    "spring": "春季",
    "summer": "夏季",
    "autumn": "秋季",
    "winter": "冬季",
    OTHER_SEASON: "その他季",
}
_RATE_LINES = ("basic", "block", "energy")


def prorated_width(width: Decimal, ratio: Ratio) -> Decimal:
    return width if ratio == FULL else round_half_up(ratio.of(width), WHOLE)


def band_quantities(plan: Plan, part: Part) -> list[Decimal]:
    """Whole kWh for each of the part's band sums."""
    exact = [kilowatt_hours(each.watt_hours) for each in part.band_sums]
    rounded = [round_half_up(each, WHOLE) for each in exact]
    if plan.table.band_rounding == "remainder":
        left = round_half_up(sum(exact, ZERO), WHOLE)
        for index, each in enumerate(rounded):
            rounded[index] = left if index == len(rounded) - 1 else min(each, left)
            left -= rounded[index]
    return rounded


def rate_lines(plan: Plan, part: Part, use: Use, power_factor: Decimal | None) -> list[Line]:
    table, lines = plan.table, []
    if table.basic:
        assert part.size is not None
        lines += _basic_lines(table.basic, part.size, use, power_factor, plan.clause)
    if table.block:
        step = message(
            "{price} yen for the first {quantity} kWh",
            price=table.block.price,
            quantity=table.block.quantity,
        )
        line = monthly_line("block", "最低料金", table.block.price, use.ratio, plan.clause, (step,))
        lines.append(line._replace(quantity=use.block))
    if part.band_sums:
        return lines + _metered_energy_lines(plan, part, use)
    band = table.energy_bands[0]
    days: Counter[str] = Counter()
    for season, count in part.season_days or ((OTHER_SEASON, 1),):
        days[band.price_season(season)] += count
    working: tuple[Message, ...] = ()
    if len(days) > 1:
        shares = " : ".join(map(str, days.values()))
        working = (message("The use is split between the seasons by days, {days}.", days=shares),)
    return lines + _tier_lines(plan, band, use.quantity, dict(days), use, working)


def minimum_lines(plan: Plan, use: Use) -> list[Line]:
    table = plan.table
    if table.minimum is None:
        return []
    floor = monthly_line("minimum", "最低月額料金との差額", table.minimum, use.ratio, plan.clause)
    charged = total_of(
        line for line in use.lines if table.minimum_covers == "all" or line.kind in _RATE_LINES
    )
    if charged >= floor.amount:
        return []
    step = message(
        "The minimum of {minimum} yen − {charged} yen = {amount} yen",
        minimum=floor.amount,
        charged=charged,
        amount=floor.amount - charged,
    )
    return [floor._replace(amount=floor.amount - charged, working=(*floor.working, step))]


def _basic_lines(
    basic: Basic, size: Size, use: Use, power_factor: Decimal | None, clause: str
) -> list[Line]:
    amount, step = _full_basic(basic, size)
    working = [step]
    if basic.by_demand:
        highest = message(
            "Contract power is the highest demand in twelve months: {size}", size=size
        )
        working.insert(0, highest)
    if use.zero_use:
        if basic.at_zero_use == "half":
            amount /= 2
            working.append(message("Halved at zero use: {amount} yen", amount=amount))
    elif basic.power_factor is not None:
        if power_factor is None:
            raise Held(Cause.METERING, message("The reading has no power factor."))
        factor = round_half_up(power_factor, WHOLE)
        percent = 100 + basic.power_factor - factor
        amount = amount * percent / 100
        working.append(
            message(
                "Power factor {factor}%: × {percent}% = {amount} yen",
                factor=factor,
                percent=percent,
                amount=amount,
            )
        )
    return [monthly_line("basic", f"基本料金（{size}）", amount, use.ratio, clause, tuple(working))]


def _full_basic(basic: Basic, size: Size) -> tuple[Decimal, Message]:
    if size.unit == AMPERES:
        amount = basic.by_ampere[size.amount]
        return amount, message("{size}: {amount} yen a month", size=size, amount=amount)
    price = basic.per(size.unit)
    assert price is not None
    if basic.first is None:
        amount = price * size.amount
        return amount, message(
            "{price} yen × {quantity} = {amount} yen", price=price, quantity=size, amount=amount
        )
    above = Size(max(size.amount - basic.first.size, ZERO), size.unit)
    amount = basic.first.price + price * above.amount
    return amount, message(
        "{flat} yen for the first {first} + {price} yen × {above} = {amount} yen",
        flat=basic.first.price,
        first=Size(basic.first.size, size.unit),
        price=price,
        above=above,
        amount=amount,
    )


def _metered_energy_lines(plan: Plan, part: Part, use: Use) -> list[Line]:
    by_band: dict[int, dict[str, Decimal]] = {}
    working: dict[int, list[Message]] = {}
    for each, quantity in zip(part.band_sums, band_quantities(plan, part), strict=True):
        by_band.setdefault(each.band, {})[each.season] = quantity
        working.setdefault(each.band, []).append(
            message(
                "The half hours add up to {exact} kWh, taken as {quantity} kWh",
                exact=kilowatt_hours(each.watt_hours),
                quantity=quantity,
            )
        )
    lines = []
    for index, seasons in by_band.items():
        band, quantity = plan.table.energy_bands[index], sum(seasons.values(), ZERO)
        lines += _tier_lines(plan, band, quantity, seasons, use, tuple(working[index]))
    return lines


def _tier_lines(
    plan: Plan,
    band: Band,
    quantity: Decimal,
    seasons: dict[str, int] | dict[str, Decimal],
    use: Use,
    working: tuple[Message, ...],
) -> list[Line]:
    """Marginal tiers. A tier with seasonal prices is shared out by the weights in `seasons`."""
    lines = []
    stated_floor = plan.table.block.quantity if plan.table.block else ZERO
    floor = use.block or ZERO
    for index, tier in enumerate(band.steps):
        if quantity <= floor:
            break
        in_tier, steps = quantity - floor, working
        if tier.up_to is not None:
            width = prorated_width(tier.up_to - stated_floor, use.ratio)
            if use.ratio != FULL:
                prorated = message(
                    "The tier's width: {stated} kWh × {ratio}, rounded = {width} kWh",
                    stated=tier.up_to - stated_floor,
                    ratio=use.ratio,
                    width=width,
                )
                steps = (*working, prorated)
            in_tier, floor, stated_floor = min(in_tier, width), floor + width, tier.up_to
        shares = [("", in_tier)]
        if isinstance(tier.price, dict):
            shares = list(zip(seasons, apportion(in_tier, list(seasons.values())), strict=True))
        for season, share in shares:
            if share:
                label, price = _energy_label(band, index, season), price_in(season, tier.price)
                lines.append(metered_line("energy", label, share, price, plan.clause, steps, index))
    return lines


def _energy_label(band: Band, tier: int, season: str) -> str:
    stage = f"第{tier + 1}段階" if len(band.steps) > 1 else ""
    details = "・".join(filter(None, (band.name, stage, SEASON_NAMES.get(season, season))))
    return f"電力量料金（{details}）" if details else "電力量料金"
