"""What a period's dates and its contract settle, whatever the use. Many readings share one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from tabular.messages import message

from .basis import Basis, Part
from .charges import Input
from .entitlements import exemption_held, options_held
from .holds import Cause, Held
from .months import ONE_DAY, count_days, days_from, last_day
from .periods import proration_ratio, reading_date
from .plans import PlanOutline
from .rounding import Ratio
from .sheets import PriceSheet, outline_of
from .supply import Stretch, Supply
from .values import Commodity


class Period(NamedTuple):
    start: date
    end: date
    stretches: tuple[Stretch, ...]
    sheets: tuple[tuple[PriceSheet, ...], ...]  # for each stretch, the latest first
    starts_or_ends: bool
    full_days: int | None
    is_delayed: bool
    supplied_since: date | None  # only where a transitional measure may ask
    value_changes: tuple[tuple[date, str], ...]  # the contract's, within the period


class DatedPart(NamedTuple):
    start: date
    end: date
    part: Part
    plan: PlanOutline


@dataclass(frozen=True)
class Outline:
    parts: tuple[DatedPart, ...]
    basis: Basis  # with no use yet

    @cached_property
    def is_metered(self) -> bool:
        return all(each.plan.is_metered for each in self.parts)

    @cached_property
    def has_bands(self) -> bool:
        return any(each.plan.table.bands for each in self.parts)

    @cached_property
    def has_declared_bands(self) -> bool:
        return any(band.days == "declared" for e in self.parts for band in e.plan.table.bands)

    @cached_property
    def asks_beyond_use(self) -> bool:
        return any(each.plan.asks_beyond_use for each in self.parts)

    @cached_property
    def is_plain(self) -> bool:
        """A quantity is all that it lacks."""
        return self.is_metered and not (self.has_bands or self.asks_beyond_use)


@lru_cache(maxsize=16384)
def regular_outline(
    start: date, end: date, sheets: tuple[PriceSheet, ...], conditions: tuple[Any, ...]
) -> Outline | None:
    """Of an ordinary period well inside one row of its contract, with that row's `conditions`.

    None where the contract's past or its own values may count.
    """
    if any(sheet.tariff.transitional for sheet in sheets):
        return None
    stretch = Stretch(start, end, Supply(date.min, None, *conditions))
    found = outline(Period(start, end, (stretch,), (sheets,), False, None, False, None, ()))
    return None if any(e.plan.value_codes or e.plan.table.by_demand for e in found.parts) else found


@lru_cache(maxsize=4096)
def outline(period: Period) -> Outline:
    pieces = list(_pieces(period))
    last_sheet = pieces[-1][0]
    rules = last_sheet.tariff.proration
    options, shares = options_held(period.stretches, rules.options)
    cuts = []
    for sheet, (start, end, supply) in pieces:
        held = supply.options if rules.options == "last_day" else options
        part = Part(sheet, _measure(sheet, period), supply.contract_type, supply.size, held, 1)
        plan = outline_of(sheet, part.measure, part.contract_type, held)
        changes = {d for d, code in period.value_changes if code in plan.value_codes}
        firsts = [start, *sorted(day for day in changes if start < day <= end)]
        lasts = [*(day - ONE_DAY for day in firsts[1:]), end]
        cuts += [DatedPart(*days, part, plan) for days in zip(firsts, lasts, strict=True)]
    parts = tuple(_counted(each, period, is_split=len(cuts) > 1) for each in cuts)
    ratio = proration_ratio(
        last_sheet.commodity,
        rules,
        period.start,
        period.end,
        starts_or_ends=period.starts_or_ends,
        full_days=period.full_days,
        is_delayed=period.is_delayed,
    )
    exemption = exemption_held(period.stretches, rules.levy_exemption)
    basis = Basis(
        tuple(e.part for e in parts), ratio, None, None, *exemption, shares, len(cuts) > 1
    )
    return Outline(parts, basis)


def _pieces(period: Period) -> Iterator[tuple[PriceSheet, Stretch]]:
    """The period, cut wherever the revision, the contract type or the size changes."""
    rows = zip(period.stretches, period.sheets, strict=True)
    for _, alike in groupby(rows, lambda row: row[0].supply[2:5]):
        stretches, sheets = zip(*alike, strict=True)
        first, last = stretches[0].start, stretches[-1].end
        for start, end, sheet in _by_revision(sheets[0], period.start, first, last):
            yield sheet, Stretch(start, end, stretches[-1].supply)


@lru_cache(maxsize=4096)
def _by_revision(
    sheets: tuple[PriceSheet, ...], period_start: date, start: date, end: date
) -> list[tuple[date, date, PriceSheet]]:
    spans: list[tuple[date, date, PriceSheet]] = []
    for day in days_from(start, end):
        reaching = (each for each in sheets if each.tariff.reaches(each.month, period_start, day))
        if (sheet := next(reaching, None)) is None:
            raise Held(Cause.REVISION, message("No published revision prices {day}.", day=day))
        first = spans.pop()[0] if spans and spans[-1][2] is sheet else day
        spans.append((first, day, sheet))
    return spans


def _measure(sheet: PriceSheet, period: Period) -> int | None:
    if (since := period.supplied_since) is None:
        return None
    obligation, previous = reading_date(sheet.commodity, period.end), None
    if period.start != since:
        # Unbroken supply was read at the end of the day before, whether or not that is stored.
        previous = reading_date(sheet.commodity, period.start - ONE_DAY)
    measures = enumerate(sheet.tariff.transitional)
    return next((index for index, e in measures if e.takes(since, obligation, previous)), None)


def _counted(dated: DatedPart, period: Period, *, is_split: bool) -> DatedPart:
    start, end, part, plan = dated
    days = count_days(start, end)
    if is_split:
        by_calendar = plan.tariff.proration.split_days == "calendar_month"
        ratio = Ratio(days, last_day(start).day) if by_calendar else None
        part = part._replace(days=days, ratio=ratio)
    if Input.DAYS in plan.inputs:
        part = part._replace(calendar_days=days)
    if plan.table.seasons:
        counted = (period.end,) * 2 if part.sheet.commodity == Commodity.GAS else (start, end)
        part = part._replace(season_days=plan.table.timetable.season_days(*counted))
    return dated._replace(part=part)
