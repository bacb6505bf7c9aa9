"""The price of one imagined reading. Nothing is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import Refused, message
from tariffs.models import Revision, Terms
from tariffs.queries.prices import spot_price_reader
from tariffs.queries.rate_book import RateBook, trial_sheet
from tariffs.rating.arrays import np
from tariffs.rating.basis import Basis
from tariffs.rating.charges import Input
from tariffs.rating.demand import Demand
from tariffs.rating.holds import Held
from tariffs.rating.metering import HalfHours
from tariffs.rating.months import add_months, count_days, month_of
from tariffs.rating.periods import MONTH_LEEWAY, billing_month
from tariffs.rating.pricing import price
from tariffs.rating.readings import DatedValue, Reading, prepare
from tariffs.rating.sheets import PriceSheet, outline_of
from tariffs.rating.sizes import Size
from tariffs.rating.supply import Supply
from tariffs.rating.timetable import SLOTS_A_DAY
from tariffs.rating.totals import Totals
from tariffs.rating.values import Commodity, check_figure

LONGEST_PERIOD = 366
_YEARS = range(1950, 2200)
_LONG_AGO = date(1900, 1, 1)
_MOST_WATT_HOURS = 2**31 - 1


@dataclass(frozen=True)
class Enquiry:
    terms: Terms
    contract_type: str
    start: date
    end: date
    quantity: Decimal | None = None
    half_hours: Sequence[Decimal] = ()  # kWh
    size: Size | None = None
    options: tuple[str, ...] = ()
    month: date | None = None
    supplied_from: date | None = None  # long before, unless given
    supply_ends: bool = False
    demand: Decimal | None = None
    power_factor: Decimal | None = None
    levy_exemption: int = 0
    exported: Decimal | None = None
    values: Mapping[str, Decimal] = field(default_factory=dict)  # the contract's own
    bands: Mapping[str, Decimal] = field(default_factory=dict)  # kWh, by name


class Quote(NamedTuple):
    month: date
    basis: Basis
    charge: Totals
    assumes_even_use: bool  # time bands were priced from a quantity, spread over the half hours


def quote(enquiry: Enquiry, revision: Revision | None = None) -> Quote:
    """Under the published tariffs, or as if `revision` priced the whole period."""
    month = _checked_month(enquiry)
    sheets = (
        (trial_sheet(revision, month),)
        if revision
        else RateBook().sheets_for(enquiry.terms.pk, month)
    )
    since = enquiry.supplied_from or _LONG_AGO
    supply = Supply(
        since,
        enquiry.end if enquiry.supply_ends else None,
        enquiry.terms.pk,
        enquiry.contract_type,
        enquiry.size,
        tuple(sorted(enquiry.options)),
        enquiry.levy_exemption,
    )
    spread = not (enquiry.half_hours or enquiry.bands) and _needs_half_hours(sheets, enquiry)
    reading = Reading(
        enquiry.start,
        enquiry.end,
        month,
        enquiry.quantity,
        power_factor=enquiry.power_factor,
        half_hours=_half_hours(enquiry) if spread or enquiry.half_hours else None,
        demands=[Demand(since, enquiry.end, month, enquiry.demand)],
        exported=enquiry.exported,
        registers=enquiry.bands,
        values=[DatedValue(date.min, *each) for each in enquiry.values.items()],
        spot_prices=spot_price_reader(),
    )
    try:
        basis = prepare(reading, [supply], lambda *_: sheets)
        return Quote(month, basis, price(basis), spread)
    except Held as held:
        raise Refused(held.reason) from None


def _checked_month(enquiry: Enquiry) -> date:
    if enquiry.end < enquiry.start:
        raise Refused(message("The end is before the start."))
    if count_days(enquiry.start, enquiry.end) > LONGEST_PERIOD or enquiry.end.year not in _YEARS:
        raise Refused(message("A quote covers at most a year, between 1950 and 2199."))
    if enquiry.quantity is None and not (enquiry.half_hours or enquiry.bands):
        raise Refused(message("Give a quantity or half-hourly values."))
    figures: tuple[Decimal | None, ...] = (
        enquiry.quantity,
        enquiry.demand,
        enquiry.power_factor,
        enquiry.exported,
    )
    figures += (*enquiry.half_hours, *enquiry.bands.values())
    if any(check_figure(figure) < 0 for figure in figures if figure is not None):
        raise Refused(message("A quantity cannot be negative."))
    if enquiry.power_factor is not None and enquiry.power_factor > 100:
        raise Refused(message("A power factor is at most 100."))
    own = month_of(enquiry.end)
    month = enquiry.month or billing_month(Commodity(enquiry.terms.commodity), enquiry.end)
    if not add_months(own, -MONTH_LEEWAY) <= month <= add_months(own, MONTH_LEEWAY):
        raise Refused(message("The billing month is too far from the period."))
    return month


def _needs_half_hours(sheets: Sequence[PriceSheet], enquiry: Enquiry) -> bool:
    key, options = enquiry.contract_type, tuple(sorted(enquiry.options))
    plans = (outline_of(e, None, key, options) for e in sheets if key in e.tariff.contract_types)
    return any(plan.table.bands or Input.HALF_HOURS in plan.inputs for plan in plans)


def _half_hours(enquiry: Enquiry) -> HalfHours:
    slots = count_days(enquiry.start, enquiry.end) * SLOTS_A_DAY
    if enquiry.half_hours:
        watt_hours = [kwh * 1000 for kwh in enquiry.half_hours]
    else:
        total = int((enquiry.quantity or 0) * 1000)
        watt_hours = [Decimal((total + slot) // slots) for slot in range(slots)]
    if len(watt_hours) != slots:
        raise Refused(message("The period has {slots} half hours.", slots=slots))
    if any(each % 1 or each > _MOST_WATT_HOURS for each in watt_hours):
        raise Refused(message("A half hour holds whole watt-hours, and under 2,000,000 kWh."))
    return np.array([int(each) for each in watt_hours], np.int32)
