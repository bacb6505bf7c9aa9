"""A reading whose period belongs to one customer and then to another."""

from collections.abc import Iterator, Sequence
from datetime import date

from .basis import Basis
from .metering import is_complete
from .months import count_days
from .readings import Reading, share_registers
from .rounding import ZERO, Ratio, apportion
from .timetable import SLOTS_A_DAY


def share_out(
    reading: Reading, whole: Basis, periods: Sequence[tuple[date, date]]
) -> Iterator[Reading]:
    """A reading for each period: its own half hours, or else its share of the use by days."""
    days = [count_days(*period) for period in periods]
    half_hours = reading.half_hours if is_complete(reading.half_hours) else None
    quantities = apportion(whole.quantity or ZERO, days)
    last = whole.parts[-1]
    timetable = last.sheet.table(last.contract_type, last.measure).timetable
    registers = share_registers(reading.registers, [(*each, timetable) for each in periods])
    exported = None if reading.exported is None else apportion(reading.exported, days)
    for index, ((start, end), own_days) in enumerate(zip(periods, days, strict=True)):
        own = reading._replace(
            start=start,
            end=end,
            ratio=whole.ratio.times(Ratio(own_days, sum(days))),
            registers={name: each[index] for name, each in registers.items()},
            exported=exported[index] if exported else None,
            one_offs=reading.one_offs if end == reading.end else (),
            is_handed_on=end != reading.end,
        )
        if half_hours is None:
            yield own._replace(quantity=quantities[index], half_hours=None)
        else:
            first = (start - reading.start).days * SLOTS_A_DAY
            yield own._replace(
                quantity=None, half_hours=half_hours[first : first + own_days * SLOTS_A_DAY]
            )
