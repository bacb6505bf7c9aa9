"""From a reading and its contract to a basis: all that pricing needs, and nothing more.

A basis holds no dates and names no customer, so most bills of a month share theirs with many
others. It is stored with the bill, which can therefore be recomputed for ever.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from tabular.messages import message

from . import metering
from .contract_types import ContractType
from .demand import Demand, contract_power
from .holds import Cause, Held
from .metering import BandSum, HalfHours
from .months import ONE_DAY, count_days, days_from
from .periods import proration_ratio, reading_date
from .rounding import Ratio, plain
from .sheets import PriceSheet
from .sizes import KW, Size
from .supply import Coverage, Stretch, Supply, cover
from .timetable import SLOTS_A_DAY, season_of
from .values import Commodity

# The sheets that may price a month under some terms, the latest effective date first.
SheetsFor = Callable[[int, date], tuple[PriceSheet, ...]]


class Reading(NamedTuple):
    start: date
    end: date
    month: date
    quantity: Decimal | None
    full_days: int | None = None
    power_factor: Decimal | None = None
    half_hours: HalfHours | None = None
    demands: Sequence[Demand] = ()  # the contract's, in order, ending with this reading's


class Part(NamedTuple):
    """The days of a period that one revision, contract type and size price."""

    sheet: PriceSheet
    measure: int | None  # the transitional measure that applies
    contract_type: str
    size: Size | None
    options: tuple[str, ...]
    days: int  # 1 when the period is not split, whatever its length
    season_days: tuple[tuple[str, int], ...] = ()
    band_sums: tuple[BandSum, ...] = ()


class Basis(NamedTuple):
    parts: tuple[Part, ...]
    ratio: Ratio
    quantity: Decimal | None  # None where the parts' band sums give it
    power_factor: Decimal | None = None
    levy_exemption: int = 0

    def to_json(self) -> dict[str, Any]:
        parts = [
            part._asdict()
            | {
                "sheet": part.sheet.digest,
                "size": part.size and (_text(part.size.amount), part.size.unit),
                "band_sums": tuple(map(tuple, part.band_sums)),
            }
            for part in self.parts
        ]
        stored = self._asdict() | {
            "parts": [_without_empty(part) for part in parts],
            "ratio": tuple(self.ratio),
            "quantity": _text(self.quantity),
            "power_factor": _text(self.power_factor),
            "levy_exemption": self.levy_exemption or None,
        }
        return _without_empty(stored)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], sheet: Callable[[str], PriceSheet]) -> "Basis":
        parts = (
            Part(
                sheet(part["sheet"]),
                part.get("measure"),
                part["contract_type"],
                Size(Decimal(part["size"][0]), part["size"][1]) if "size" in part else None,
                tuple(part.get("options", ())),
                part["days"],
                tuple((season, days) for season, days in part.get("season_days", ())),
                tuple(BandSum(*each) for each in part.get("band_sums", ())),
            )
            for part in stored["parts"]
        )
        quantity, power_factor = (
            Decimal(stored[name]) if name in stored else None
            for name in ("quantity", "power_factor")
        )
        exemption = stored.get("levy_exemption", 0)
        return cls(tuple(parts), Ratio(*stored["ratio"]), quantity, power_factor, exemption)


def _text(number: Decimal | None) -> str | None:
    return None if number is None else f"{plain(number):f}"


def _without_empty(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, ())}


class Span(NamedTuple):
    """A part with its dates."""

    start: date
    end: date
    part: Part
    table: ContractType


def prepare(reading: Reading, contract: Sequence[Supply], sheets_for: SheetsFor) -> Basis:
    """Raises `Held` if the reading cannot be priced."""
    coverage = cover(contract, reading.start, reading.end)
    spans = split(reading, coverage, sheets_for)
    last = spans[-1]
    ratio = _ratio(
        last.part.sheet,
        reading.start,
        reading.end,
        coverage.ends or coverage.since == reading.start,
        reading.full_days,
    )
    quantity, parts = _measure_use(reading, spans)
    exemption = coverage.stretches[-1].supply.levy_exemption
    return Basis(parts, ratio, quantity, reading.power_factor, exemption)


@lru_cache(maxsize=8192)
def _ratio(sheet: PriceSheet, start: date, end: date, edge: bool, full_days: int | None) -> Ratio:
    rules = sheet.tariff.proration
    return proration_ratio(
        sheet.commodity, rules, start, end, starts_or_ends=edge, full_days=full_days
    )


def split(reading: Reading, coverage: Coverage, sheets_for: SheetsFor) -> list[Span]:
    """The period, cut wherever the revision, the contract type or the size changes."""
    stretches = [
        (sheet, Stretch(start, end, stretch.supply))
        for stretch in coverage.stretches
        for start, end, sheet in _by_revision(
            sheets_for(stretch.supply.terms, reading.month), reading.start, *stretch[:2]
        )
    ]
    spans = []
    for sheet, (start, end, supply) in stretches:
        measure = _measure(sheet, reading, coverage.since) if sheet.tariff.transitional else None
        table = sheet.table(supply.contract_type, measure)
        size = supply.size
        if table.by_demand:
            size = Size(contract_power(reading.demands, coverage.since), KW)
        days = count_days(start, end) if len(stretches) > 1 else 1
        part = Part(sheet, measure, supply.contract_type, size, supply.options, days)
        spans.append(Span(start, end, part, table))
    return spans


@lru_cache(maxsize=8192)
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


def _measure(sheet: PriceSheet, reading: Reading, supplied_since: date) -> int | None:
    obligation = reading_date(sheet.commodity, reading.end)
    # Unbroken supply was read at the end of the day before, whether or not that reading is stored.
    is_first_period = reading.start == supplied_since
    previous = reading_date(sheet.commodity, reading.start - ONE_DAY)
    for index, measure in enumerate(sheet.tariff.transitional):
        span = measure.first_obligation
        if (
            supplied_since <= measure.supplied_by
            and span.first <= obligation <= span.last
            and (is_first_period or previous < span.first)
        ):
            return index
    return None


def _measure_use(reading: Reading, spans: list[Span]) -> tuple[Decimal | None, tuple[Part, ...]]:
    quantity, half_hours = reading.quantity, reading.half_hours
    has_bands = any(span.table.bands for span in spans)
    if has_bands or quantity is None or metering.is_complete(half_hours):
        half_hours = metering.require_complete(half_hours, reading.start)
        if has_bands or (len(spans) == 1 and spans[0].table.seasons):
            parts = tuple(_with_band_sums(span, half_hours, reading.start) for span in spans)
            _check_stated(quantity, [each.watt_hours for part in parts for each in part.band_sums])
            return None, parts
        total = int(half_hours.sum())
        _check_stated(quantity, [total])
        quantity = metering.kilowatt_hours(total) if quantity is None else quantity
    return quantity, tuple([_with_season_days(span, reading.end) for span in spans])


def _with_band_sums(span: Span, half_hours: HalfHours, period_start: date) -> Part:
    part = span.part
    first = (span.start - period_start).days * SLOTS_A_DAY
    own = half_hours[first : first + count_days(span.start, span.end) * SLOTS_A_DAY]
    layout = metering.layout(part.sheet, part.contract_type, part.measure, span.start, span.end)
    return part._replace(band_sums=metering.sum_by_band(own, layout))


def _with_season_days(span: Span, period_end: date) -> Part:
    if not span.table.seasons:
        return span.part
    part = span.part
    start, end = (period_end,) * 2 if part.sheet.commodity == Commodity.GAS else span[:2]
    days = _season_days(part.sheet, part.contract_type, part.measure, start, end)
    return part._replace(season_days=days)


@lru_cache(maxsize=4096)
def _season_days(
    sheet: PriceSheet, contract_type: str, measure: int | None, start: date, end: date
) -> tuple[tuple[str, int], ...]:
    seasons = sheet.table(contract_type, measure).seasons
    return tuple(Counter(season_of(day, seasons) for day in days_from(start, end)).items())


def _check_stated(stated: Decimal | None, watt_hours: list[int]) -> None:
    """A meter's whole-kWh register may be up to 1 kWh off, as may each rounded band."""
    if stated is None:
        return
    measured = metering.kilowatt_hours(sum(watt_hours))
    if abs(stated - measured) >= 1 and stated != sum((each + 500) // 1000 for each in watt_hours):
        reason = message(
            "The reading states {stated} kWh, but its half hours add up to {measured} kWh.",
            stated=stated,
            measured=plain(measured),
        )
        raise Held(Cause.METERING, reason)
