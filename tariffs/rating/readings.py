"""From a reading and its contract to a basis."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import message

from . import metering
from .basis import Basis, OneOff, Part
from .charges import Input, Metered
from .demand import Demand, contract_power, lacks_history
from .holds import Cause, Held
from .metering import HalfHours, SpotPrices
from .months import count_days
from .outlines import DatedPart, Outline, Period, outline, regular_outline
from .plans import Values
from .rates.bands import Timetable, layout
from .rounding import FULL, ZERO, Ratio, apportion
from .sheets import PriceSheet
from .sizes import KW, Size
from .supply import Stretch, Supply, cover
from .timetable import SLOTS_A_DAY

# The sheets that may price a month under some terms, the latest effective date first.
SheetsFor = Callable[[int, date], tuple[PriceSheet, ...]]


class DatedValue(NamedTuple):
    start: date
    code: str
    figure: Decimal


class Reading(NamedTuple):
    """The use of a period, and whatever else a plan may ask about it."""

    start: date
    end: date
    month: date
    quantity: Decimal | None
    full_days: int | None = None
    power_factor: Decimal | None = None
    exported: Decimal | None = None
    is_delayed: bool = False  # by the company
    half_hours: HalfHours | None = None
    demands: Sequence[Demand] = ()  # the contract's, in order, ending with this reading's
    demand_history: Mapping[date, Decimal] = {}
    registers: Mapping[str, Decimal] = {}  # kWh by the name of a band
    values: Sequence[DatedValue] = ()  # the contract's own, in order
    one_offs: tuple[OneOff, ...] = ()
    spot_prices: SpotPrices | None = None
    ratio: Ratio | None = None  # of one customer's days of a reading; see `hand_overs`
    is_handed_on: bool = False  # what is charged once for a reading goes to a later customer


def prepare(reading: Reading, contract: Sequence[Supply], sheets_for: SheetsFor) -> Basis:
    """Raises `Held` if the reading cannot be priced."""
    found, since = _outline(reading, contract, sheets_for)
    plain, quantity = found.basis, reading.quantity
    parts = plain.parts
    if not found.is_plain or quantity is None or reading.half_hours is not None:
        quantity, parts = _use(reading, found)
    ratio = reading.ratio or plain.ratio
    basis = Basis(parts, ratio, quantity, reading.power_factor, *plain[4:10], reading.one_offs)
    return _with_inputs(basis, reading, found, since) if found.asks_beyond_use else basis


def _outline(
    reading: Reading, contract: Sequence[Supply], sheets_for: SheetsFor
) -> tuple[Outline, date]:
    """With the day since which supply is unbroken, if the outline has a use for it."""
    start, end, month = reading[:3]
    last = contract[-1] if contract and not (reading.full_days or reading.is_delayed) else None
    if last and last.start < start and end < (last.end or date.max):
        found = regular_outline(start, end, sheets_for(last.terms, month), last[2:7])
        if found:
            return found, last.start
    stretches, since, ends = cover(contract, start, end)
    sheets = tuple([sheets_for(each.supply.terms, month) for each in stretches])
    has_measures = any(sheet.tariff.transitional for each in sheets for sheet in each)
    found = outline(
        Period(
            *(start, end, stretches, sheets, ends or since == start),
            *(reading.full_days, reading.is_delayed, since if has_measures else None),
            tuple([each[:2] for each in reading.values if start < each.start <= end]),
        )
    )
    if reading.exported and len(stretches) > 1:
        _require_one_buyer(found, stretches)
    return found, since


def without_period(
    one_offs: tuple[OneOff, ...], supply: Supply, sheets: Sequence[PriceSheet], day: date
) -> Basis:
    """One-off sums alone. The revision gives them their tax rate."""
    sheet = next((each for each in sheets if each.tariff.reaches(each.month, day, day)), None)
    if sheet is None:
        raise Held(Cause.REVISION, message("No published revision prices {day}.", day=day))
    part = Part(sheet, None, supply.contract_type, None, (), 0)
    return Basis((part,), FULL, ZERO, one_offs=one_offs)


def _require_one_buyer(found: Outline, stretches: Sequence[Stretch]) -> None:
    """Whatever the rule for options, kWh that were exported for sale must not go unpaid."""
    _, _, part, plan = found.parts[-1]
    dropped = {code for each in stretches for code in each.supply.options} - set(part.options)
    for _, each in plan.tariff.adjustments_of(part.contract_type):
        if Input.EXPORTED in each.inputs and each.option in dropped:
            reason = message(
                "{name} ends within the period. Enter a reading for each part.", name=each.label
            )
            raise Held(Cause.CONTRACT, reason)


def _use(reading: Reading, found: Outline) -> tuple[Decimal | None, tuple[Part, ...]]:
    """The quantity, or else parts that have their band sums."""
    stated, bare, first = reading.quantity, found.basis.parts, found.parts[0].plan
    if not found.is_metered:
        is_sold_by_use = (e.plan.tariff.is_metered(e.part.contract_type) for e in found.parts)
        if stated or any(is_sold_by_use):
            raise Held(
                Cause.CONTRACT, message("The plan has no price for use on some of these days.")
            )
        return ZERO, bare
    if first.tariff.is_gas:
        if stated is None:
            raise Held(Cause.METERING, message("The reading has no quantity."))
        return stated, bare
    if found.has_declared_bands or (found.has_bands and reading.registers):
        return None, _from_registers(reading, found.parts)
    # Without time bands, a stated quantity outlasts a gap in the half hours.
    if not (found.has_bands or stated is None or metering.is_complete(reading.half_hours)):
        return stated, bare
    if found.has_bands or (len(bare) == 1 and first.table.seasons and first.table.tiers):
        parts = tuple([_from_half_hours(reading, each) for each in found.parts])
        if stated is not None:
            sums = [each.watt_hours for part in parts for each in part.band_sums]
            metering.require_agreement(stated, sums)
        return None, parts
    total = int(_half_hours(reading, reading.start, reading.end).sum(dtype="int64"))
    if stated is None:
        return metering.kilowatt_hours(total), bare
    metering.require_agreement(stated, [total])
    return stated, bare


def _half_hours(reading: Reading, start: date, end: date) -> HalfHours:
    half_hours = metering.require_complete(reading.half_hours, reading.start)
    if len(half_hours) != count_days(reading.start, reading.end) * SLOTS_A_DAY:
        raise Held(Cause.METERING, message("The half-hourly values do not match the period."))
    if (start, end) == reading[:2]:
        return half_hours
    first = (start - reading.start).days * SLOTS_A_DAY
    return half_hours[first : first + count_days(start, end) * SLOTS_A_DAY]


def _from_half_hours(reading: Reading, dated: DatedPart) -> Part:
    start, end, part, plan = dated
    sums = layout(plan.table.timetable, start, end).sums(_half_hours(reading, start, end))
    return Part(*part[:6], (), sums, *part[8:])


def share_registers(
    registers: Mapping[str, Decimal], periods: Sequence[tuple[date, date, Timetable]]
) -> dict[str, list[Decimal]]:
    """By the days of each period that the band has any part in."""
    return {
        name: apportion(
            kwh, [timetable.days_of(name, start, end) for start, end, timetable in periods]
        )
        for name, kwh in registers.items()
    }


def _from_registers(reading: Reading, parts: Sequence[DatedPart]) -> tuple[Part, ...]:
    periods = [(each.start, each.end, each.plan.table.timetable) for each in parts]
    shares = share_registers(reading.registers, periods)
    found = []
    for index, (start, end, part, plan) in enumerate(parts):
        own = {name: each[index] for name, each in shares.items()}
        stated = own if plan.table.bands else {"": sum(own.values(), ZERO)}
        sums = plan.table.timetable.sums_of_registers(stated, start, end)
        found.append(part._replace(season_days=(), band_sums=sums))
    return tuple(found)


def _with_inputs(basis: Basis, reading: Reading, found: Outline, since: date) -> Basis:
    """Only what the plan asks for, so that bills which differ in nothing else stay alike."""
    parts = []
    for dated, part in zip(found.parts, basis.parts, strict=True):
        plan = dated.plan
        if plan.value_codes:
            part = part._replace(values=_values(reading, dated))
        if plan.measuring:
            part = part._replace(measured=_measured(reading, dated))
        if plan.table.by_demand:
            past = reading.demands, since, reading.demand_history
            part = part._replace(size=Size(contract_power(*past), KW))
            if plan.table.basic and plan.table.basic.needs_history and lacks_history(*past):
                basis = basis._replace(lacks_history=True)
        parts.append(part)
    inputs = found.parts[-1].plan.inputs
    if Input.DEMAND in inputs:
        if not reading.demands or (demand := reading.demands[-1].kilowatts) is None:
            raise Held(Cause.METERING, message("The reading has no demand."))
        basis = basis._replace(demand=ZERO if reading.is_handed_on else demand)
    if any(Input.EXPORTED in each.plan.inputs for each in found.parts):
        if reading.exported is None:
            raise Held(Cause.METERING, message("The reading has no exported kWh."))
        basis = basis._replace(exported=reading.exported)
    return Basis(tuple(parts), *basis[1:])


def _values(reading: Reading, dated: DatedPart) -> Values:
    stated = {each.code: each.figure for each in reading.values if each.start <= dated.start}
    found = []
    for code in dated.plan.value_codes:
        declared = dated.plan.tariff.values[code]
        if (figure := stated.get(code, declared.default)) is None:
            reason = message(
                "The contract has no value “{name}” ({code}) on {day}.",
                name=declared.name,
                code=code,
                day=dated.start,
            )
            raise Held(Cause.VALUE, reason, f"value:{code}")
        found.append((code, figure))
    return tuple(found)


def _measured(reading: Reading, dated: DatedPart) -> tuple[tuple[str, tuple[int, ...]], ...]:
    start, end, _, plan = dated
    assert reading.spot_prices is not None
    half_hours = _half_hours(reading, start, end) if Input.HALF_HOURS in plan.inputs else None
    metered = Metered(
        start, end, half_hours, reading.spot_prices, plan.table.timetable, plan.conditions
    )
    return tuple([(key, each.measure(metered)) for key, each in plan.measuring])
