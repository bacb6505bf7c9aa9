"""A stored bill, with the arithmetic behind each line."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import Message, message
from tariffs.models import Revision
from tariffs.queries.prices import with_reasons
from tariffs.rating.basis import Basis, Part
from tariffs.rating.lines import rounded
from tariffs.rating.metering import kilowatt_hours
from tariffs.rating.pricing import price
from tariffs.rating.rounding import YEN, cut, plain
from tariffs.rating.timetable import SEASON_NAMES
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

    @property
    def metering(self) -> list[Message]:
        """How half hours or a meter's registers came to whole kWh."""
        parts = self.basis.parts if self.basis else ()
        return [
            step if len(parts) == 1 else message("Part {number}: {step}", number=number, step=step)
            for number, part in enumerate(parts, 1)
            for step in _metering(part)
        ]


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


def _metering(part: Part) -> Iterator[Message]:
    if not part.band_sums:
        return
    timetable = part.sheet.table(part.contract_type, part.measure).timetable
    for each, quantity in zip(part.band_sums, timetable.quantities(part.band_sums), strict=True):
        names = (timetable.bands[each.band].name, SEASON_NAMES.get(each.season, each.season))
        name = "・".join(filter(None, names))
        yield message(
            "{band}{exact} kWh, taken as {quantity} kWh",
            band=name and f"{name} ",
            exact=kilowatt_hours(each.watt_hours),
            quantity=Decimal(quantity),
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
