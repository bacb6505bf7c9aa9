"""A stored bill, with the arithmetic behind each line."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext

from customers.queries.pricing import half_hours_of
from foundation.charts import Chart, bar_chart
from tabular.messages import Message, message
from tariffs.models import Revision
from tariffs.rating import metering
from tariffs.rating.basis import Basis, Part
from tariffs.rating.months import days_from
from tariffs.rating.pricing import Charge, price
from tariffs.rating.rounding import ZERO, plain
from tariffs.rating.timetable import SLOTS_A_DAY

from .. import lines
from ..models import Bill
from .sheets import stored_basis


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


def explain_charge(basis: Basis, charge: Charge) -> Explanation:
    stored = lines.decode(lines.encode(charge.lines))
    explained = [
        ExplainedLine(line, computed.working)
        for line, computed in zip(stored, charge.lines, strict=True)
    ]
    return Explanation(explained, basis=basis, tax_working=_tax_working(charge))


def _tax_working(charge: Charge) -> Message | None:
    percent, tax = plain(charge.tax_rate * 100), Decimal(charge.tax)
    if charge.levy or not any(line.kind == "tax" for line in charge.lines):
        return message(
            "{total} yen × {percent} ÷ {gross}, cut to the yen = {tax} yen",
            total=Decimal(charge.total),
            percent=percent,
            gross=100 + percent,
            tax=tax,
        )
    return None


def _parts(basis: Basis, start: date, end: date) -> list[ExplainedPart]:
    revisions = Revision.objects.select_related("terms").in_bulk(
        [part.sheet.revision_id for part in basis.parts]
    )
    parts = []
    for part in basis.parts:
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
        layout = metering.layout(part.sheet, part.contract_type, part.measure, start, end)
        if metering.sum_by_band(values, layout) != part.band_sums:
            return None
        bands = part.sheet.table(part.contract_type, part.measure).energy_bands
        slots_by_group = np.split(layout.order, layout.starts[1:])
        for (band, _), slots in zip(layout.groups, slots_by_group, strict=True):
            column = series.setdefault(bands[band].name, [ZERO] * len(days))
            for slot in slots.tolist():
                day = (start - bill.start_date).days + slot // SLOTS_A_DAY
                column[day] += metering.kilowatt_hours(values.item(slot))
    labels = [f"{day.month}/{day.day}" for day in days]
    return bar_chart(labels, series, gettext("date"), "kWh") if series else None
