"""A stored bill, with the arithmetic behind each line."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext

from customers.half_hours import start_of
from customers.queries.pricing import half_hours_of
from foundation.charts import Chart, bar_chart, line_chart
from tabular.messages import Message, message
from tariffs.models import Revision
from tariffs.queries.prices import spot_price_reader, with_reasons
from tariffs.rating import metering
from tariffs.rating.adjustments.spot import Spot
from tariffs.rating.arrays import np
from tariffs.rating.basis import Basis, Part
from tariffs.rating.charges import Metered
from tariffs.rating.holds import Held
from tariffs.rating.lines import rounded
from tariffs.rating.months import days_from
from tariffs.rating.pricing import price
from tariffs.rating.rates.bands import layout
from tariffs.rating.rounding import SEN, YEN, ZERO, cut, plain, round_half_up
from tariffs.rating.timetable import SLOTS_A_DAY
from tariffs.rating.totals import Totals

from .. import lines
from ..models import Bill
from .sheets import stored_basis

_SHOWN = Decimal("0.001")


class ExplainedLine(NamedTuple):
    line: lines.StoredLine
    working: Sequence[Message]


class ExplainedPart(NamedTuple):
    start: date
    end: date
    part: Part
    contract_type: str
    revision: Revision | None


class Explanation(NamedTuple):
    lines: list[ExplainedLine]
    parts: Sequence[ExplainedPart] = ()
    basis: Basis | None = None
    tax_working: Message | None = None


def explain(bill: Bill) -> Explanation:
    stored = lines.decode(bill.calculation.lines)
    if bill.is_cancellation:
        return Explanation([])
    basis = stored_basis(bill.calculation.inputs)
    charge, parts = price(basis), _parts(basis, bill.start_date, bill.end_date)
    is_same = lines.charge_the_same(bill.calculation.lines, lines.encode(charge.lines))
    if not is_same or charge.tax != bill.calculation.tax:
        # A later release has mended the calculation, so its working would not fit these figures.
        return Explanation([ExplainedLine(line, ()) for line in stored], parts, basis)
    return explain_charge(basis, charge)._replace(parts=parts)


def explain_charge(basis: Basis, charge: Totals) -> Explanation:
    stored = lines.decode(lines.encode(charge.lines))
    explained = [
        ExplainedLine(line, with_reasons(computed.working))
        for line, computed in zip(stored, charge.lines, strict=True)
    ]
    return Explanation(
        explained,
        basis=basis,
        tax_working=_tax_working(charge, basis.parts[-1].sheet.tariff.rounding.tax),
    )


def _tax_working(charge: Totals, rounding: str) -> Message | None:
    percent, tax = plain(charge.tax_rate * 100), Decimal(charge.tax)
    if not any(line.kind == "tax" and line.amount == tax for line in charge.lines):
        return message(
            "{total} yen × {percent} ÷ {gross} = {result}",
            total=Decimal(charge.taxable),
            percent=percent,
            gross=100 + percent,
            result=rounded(cut(charge.taxable * percent / (100 + percent), _SHOWN), rounding, YEN)[
                1
            ],
        )
    return None


def _parts(basis: Basis, start: date, end: date) -> list[ExplainedPart]:
    revisions = Revision.objects.select_related("terms").in_bulk(
        [part.sheet.revision_id for part in basis.parts]
    )
    parts = []
    for part in (each for each in basis.parts if each.days):
        last = start + timedelta(part.days - 1) if len(basis.parts) > 1 else end
        name = part.sheet.table(part.contract_type, part.measure).name
        parts.append(ExplainedPart(start, last, part, name, revisions.get(part.sheet.revision_id)))
        start = last + timedelta(1)
    return parts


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
        for (band, _), slots in zip(laid_out.groups, slots_by_group, strict=True):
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
