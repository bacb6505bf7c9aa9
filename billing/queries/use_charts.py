"""Charts of the half hours behind a bill."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from django.utils.translation import gettext

from customers.half_hours import start_of
from customers.queries.pricing import half_hours_of
from foundation.charts import Chart, bar_chart, line_chart
from tariffs.queries.prices import spot_price_reader
from tariffs.rating import metering
from tariffs.rating.adjustments.spot import Spot
from tariffs.rating.arrays import np
from tariffs.rating.charges import Metered
from tariffs.rating.holds import Held
from tariffs.rating.months import days_from
from tariffs.rating.rates.bands import layout
from tariffs.rating.rounding import SEN, ZERO, round_half_up
from tariffs.rating.timetable import SLOTS_A_DAY

from ..models import Bill
from .explanation import ExplainedPart


def band_chart(bill: Bill, parts: Sequence[ExplainedPart]) -> Chart | None:
    """Each day's use by time band, if the half hours are still those that the bill summed."""
    days = list(days_from(bill.start_date, bill.end_date))
    series: dict[str, list[Decimal]] = {}
    for start, end, part, *_ in parts:
        values = half_hours_of(bill.contract_id, start, end) if part.band_sums else None
        if values is None:
            return None
        timetable = part.sheet.table(part.contract_type, part.measure).timetable
        laid_out = layout(timetable, start, end)
        if laid_out.sums(values) != part.band_sums:
            return None
        slots_by_group = np.split(laid_out.order, laid_out.starts[1:])
        for band, slots in zip(laid_out.bands, slots_by_group, strict=True):
            column = series.setdefault(timetable.bands[band].name, [ZERO] * len(days))
            for slot in slots.tolist():
                day = (start - bill.start_date).days + slot // SLOTS_A_DAY
                column[day] += metering.kilowatt_hours(values.item(slot))
    labels = [f"{day.month}/{day.day}" for day in days]
    return bar_chart(labels, series, gettext("date"), "kWh") if series else None


def spot_charts(bill: Bill, parts: Sequence[ExplainedPart]) -> tuple[Chart, Chart] | None:
    """Use and JEPX's mean price by time of day, if both are still those that the bill summed."""
    used, prices = [], []
    for start, end, part, *_ in parts:
        plan = part.plan.outline
        spots = [(key, each) for key, each in plan.measuring if isinstance(each, Spot)]
        values = half_hours_of(bill.contract_id, start, end) if spots else None
        if values is None:
            return None
        (key, spot), read = spots[0], spot_price_reader()
        metered = Metered(start, end, values, read, plan.table.timetable, plan.conditions)
        with suppress(Held):
            if spot.measure(metered) == dict(part.measured)[key]:
                used.append(values)
                prices.append(read(spot.area, start, end))
    if not used or len(used) < len(parts):
        return None
    watt_hours, sen = (np.concatenate(each).reshape(-1, SLOTS_A_DAY) for each in (used, prices))
    kwh = list(map(metering.kilowatt_hours, watt_hours.sum(axis=0).tolist()))
    means = [round_half_up(each * SEN / len(sen), SEN) for each in sen.sum(axis=0).tolist()]
    labels = [start_of(slot) for slot in range(SLOTS_A_DAY)]
    time, unit = gettext("time of day"), gettext("JEPX's mean price (yen per kWh)")
    return bar_chart(labels, {"": kwh}, time, "kWh"), line_chart(labels, {"": means}, time, unit)
