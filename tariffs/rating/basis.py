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
from .entitlements import OptionShares, exemption_held, options_held
from .holds import Cause, Held
from .metering import BandSum, HalfHours
from .months import ONE_DAY, count_days, days_from
from .periods import proration_ratio, reading_date
from .rounding import FULL, Ratio, plain
from .sheets import PriceSheet
from .sizes import KW, Size
from .supply import Coverage, Stretch, Supply, cover, rows_during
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
    ratio: Ratio | None = None  # of one customer's days of a reading; see `hand_overs`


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
    exempt_share: Ratio = FULL
    option_shares: OptionShares = ()

    def to_json(self) -> dict[str, Any]:
        stored = self._asdict() | {
            "parts": list(map(_part_json, self.parts)),
            "ratio": tuple(self.ratio),
            "quantity": _text(self.quantity),
            "power_factor": _text(self.power_factor),
            "levy_exemption": self.levy_exemption or None,
            "exempt_share": None if self.exempt_share == FULL else tuple(self.exempt_share),
            "option_shares": tuple((code, *share) for code, share in self.option_shares),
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
        return cls(
            tuple(parts),
            Ratio(*stored["ratio"]),
            quantity,
            power_factor,
            stored.get("levy_exemption", 0),
            Ratio(*stored.get("exempt_share", FULL)),
            tuple((code, Ratio(*share)) for code, *share in stored.get("option_shares", ())),
        )


@lru_cache(maxsize=1024)
def _part_json(part: Part) -> dict[str, Any]:
    plainly = {
        "sheet": part.sheet.digest,
        "size": part.size and (_text(part.size.amount), part.size.unit),
        "band_sums": tuple(map(tuple, part.band_sums)),
    }
    return _without_empty(part._asdict() | plainly)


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


class _Outline(NamedTuple):
    """What the dates and the contract settle, whatever the use."""

    spans: list[Span]
    ratio: Ratio
    parts: tuple[Part, ...]  # as a monthly reading prices them
    has_bands: bool


def prepare(reading: Reading, contract: Sequence[Supply], sheets_for: SheetsFor) -> Basis:
    """Raises `Held` if the reading cannot be priced."""
    start, end, outline = reading.start, reading.end, None
    if contract and (supply := contract[-1]).start < start and end < (supply.end or date.max):
        sheets = sheets_for(supply.terms, reading.month)
        outline = _regular(sheets, start, end, supply.contract_type, supply.size, supply.options)
    if outline is None:
        outline = _outline(reading, cover(contract, start, end), sheets_for)
        rows = list(rows_during(contract, start, end))
        return _with_entitlements(_basis(reading, outline, 0), rows)
    return _basis(reading, outline, supply.levy_exemption)


def _basis(reading: Reading, outline: _Outline, levy_exemption: int) -> Basis:
    quantity, parts = reading.quantity, outline.parts
    if reading.half_hours is not None or quantity is None or outline.has_bands:
        quantity, parts = _measure_use(reading, outline)
    ratio = reading.ratio or outline.ratio
    return Basis(parts, ratio, quantity, reading.power_factor, levy_exemption)


def _with_entitlements(basis: Basis, rows: Sequence[Stretch]) -> Basis:
    rules = basis.parts[-1].sheet.tariff.proration
    percent, share = exemption_held(rows, rules.levy_exemption)
    basis = basis._replace(levy_exemption=percent, exempt_share=share)
    if rules.options == "last_day":  # each part has those of its own last day already
        return basis
    options, shares = options_held(rows, rules.options)
    parts = tuple(part._replace(options=options) for part in basis.parts)
    return basis._replace(parts=parts, option_shares=shares)


@lru_cache(maxsize=16384)
def _regular(
    sheets: tuple[PriceSheet, ...],
    start: date,
    end: date,
    contract_type: str,
    size: Size | None,
    options: tuple[str, ...],
) -> _Outline | None:
    """The outline of any period that lies well inside one contract row, as most do.

    None where it would depend on the contract's past.
    """
    reading = Reading(start, end, date.min, None)
    for _, _, sheet in _by_revision(sheets, start, start, end):
        may_be_transitional = _measure(sheet, reading, date.min) is not None
        if may_be_transitional or sheet.table(contract_type, None).by_demand:
            return None
    coverage = cover([Supply(date.min, None, 0, contract_type, size, options)], start, end)
    return _outline(reading, coverage, lambda *_: sheets)


def _outline(reading: Reading, coverage: Coverage, sheets_for: SheetsFor) -> _Outline:
    spans = split(reading, coverage, sheets_for)
    sheet = spans[-1].part.sheet
    ratio = proration_ratio(
        sheet.commodity,
        sheet.tariff.proration,
        reading.start,
        reading.end,
        starts_or_ends=coverage.ends or coverage.since == reading.start,
        full_days=reading.full_days,
    )
    parts = tuple([_with_season_days(span, reading.end) for span in spans])
    return _Outline(spans, ratio, parts, any(span.table.bands for span in spans))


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
    obligation, previous = reading_date(sheet.commodity, reading.end), None
    if reading.start != supplied_since:
        # Unbroken supply was read at the end of the day before, whether or not that is stored.
        previous = reading_date(sheet.commodity, reading.start - ONE_DAY)
    for index, measure in enumerate(sheet.tariff.transitional):
        if measure.takes(supplied_since, obligation, previous):
            return index
    return None


def _measure_use(reading: Reading, outline: _Outline) -> tuple[Decimal | None, tuple[Part, ...]]:
    """The use from the half hours. Without time bands, a stated quantity outlasts a gap in them."""
    stated, spans = reading.quantity, outline.spans
    if spans[0].table.tables:
        if stated is None:
            raise Held(Cause.METERING, message("The reading has no quantity."))
        return stated, outline.parts
    if not (outline.has_bands or stated is None or metering.is_complete(reading.half_hours)):
        return stated, outline.parts
    half_hours = metering.require_complete(reading.half_hours, reading.start)
    if len(half_hours) != count_days(reading.start, reading.end) * SLOTS_A_DAY:
        raise Held(Cause.METERING, message("The half-hourly values do not match the period."))
    if outline.has_bands or (len(spans) == 1 and spans[0].table.seasons):
        parts = tuple([_with_band_sums(span, half_hours, reading.start) for span in spans])
        if stated is not None:
            sums = [each.watt_hours for part in parts for each in part.band_sums]
            metering.require_agreement(stated, sums)
        return None, parts
    total = int(half_hours.sum(dtype="int64"))
    if stated is None:
        return metering.kilowatt_hours(total), outline.parts
    metering.require_agreement(stated, [total])
    return stated, outline.parts


def _with_band_sums(span: Span, half_hours: HalfHours, period_start: date) -> Part:
    start, end, (sheet, measure, contract_type, size, options, days, _, _), _ = span
    layout = metering.layout(sheet, contract_type, measure, start, end)
    sums = metering.sum_by_band(half_hours[(start - period_start).days * SLOTS_A_DAY :], layout)
    return Part(sheet, measure, contract_type, size, options, days, (), sums)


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
