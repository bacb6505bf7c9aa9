"""A grid operator's confirmed use (確定使用量), as readings and half hours."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from foundation.reach import within_reach
from tabular.intake import Findings
from tabular.messages import Message, message
from tariffs.rating.metering import MISSING, kilowatt_hours
from tariffs.rating.months import count_days, days_from, month_text
from tariffs.rating.rounding import plain

from ..days import Days, count_shared, touch, without
from ..half_hours import EMPTY_DAY
from ..models import Reading
from ..queries.supply_points import Tenure, days_beyond_reach
from ..rules import Use, use_fault
from .batches import BatchImport
from .grid_periods import Edition, Ledger
from .interval_import import DayKey, IntervalImport, IntervalRow
from .placing import Placing, use_within
from .reading_import import ReadingImport, ReadingRow
from .readings import mark_void

_NEVER_STATED = ("stated_month", "exported", "is_delayed", "meters")


class PointUse(NamedTuple):
    """One supply point's record. Without `days`, no data was provided."""

    row: int
    point: str
    month: date
    quantity: Decimal | None
    second_quantity: Decimal | None
    power_factor: Decimal | None
    demand: Decimal | None
    days: Mapping[date, Sequence[int]]  # watt-hours, or `MISSING`

    @property
    def period(self) -> Days:
        return min(self.days), max(self.days)

    @property
    def use(self) -> Use:
        # A meter that measures no power factor can only say 0.
        factor = None if self.quantity != 0 and not self.power_factor else self.power_factor
        return Use(*self.period, self.quantity, None, None, self.demand, factor)

    def sum_of(self, days: Days) -> Decimal:
        return plain(kilowatt_hours(sum(sum(self.days[day]) for day in days_from(*days))))

    @property
    def adds_up(self) -> bool:
        """Whether its half hours are all there, and come to its total as billing demands."""
        if len(self.days) < count_days(*self.period) or any(
            MISSING in d for d in self.days.values()
        ):
            return False
        return self.quantity is None or abs(self.quantity - self.sum_of(self.period)) < 1


class _Taken(NamedTuple):
    record: PointUse
    parts: list[Tenure]
    replaces: list[Days]  # the periods that earlier files gave
    has_other_days: bool  # than they did


class _Stored(NamedTuple):
    contract_id: int
    pk: int
    month: date
    use: Use


class _NotingDays(IntervalImport):
    def __init__(self, findings: Findings, origin: str) -> None:
        super().__init__(findings, origin)
        self.saved: dict[DayKey, bool] = {}

    def on_saving(self, days: Collection[DayKey], altered: Collection[DayKey]) -> None:
        self.saved.update((each, each in altered) for each in days)


class GridImport(BatchImport[PointUse]):
    """The tally counts records. Those that are left out are in `warnings` instead."""

    batch_size = 200  # each has some 1,500 values
    columns = ReadingImport.columns

    def __init__(self, findings: Findings, origin: str, edition: Edition, *, again: bool) -> None:
        super().__init__(findings, origin)
        self.placing = Placing(findings)
        self.is_later = False  # than a file that gave some of the same days
        self._again, self._edition = again, edition
        self._ledger = Ledger(edition)
        self._theirs: dict[str, list[Days]] = {}
        self._unordered: dict[int, str] = {}  # by row: a file that may be the later one
        self._readings = ReadingImport(findings, origin, again=again)
        self._half_hours = _NotingDays(findings, origin)

    def write(self, rows: list[PointUse]) -> None:
        points = {record.point for record in rows}
        self.placing.look_up(points)
        self._theirs = days_beyond_reach(points)
        self._ledger.load(points, min(record.month for record in rows))
        taken = [each for record in rows if (each := self._take(record))]
        self._ledger.save()
        before = _live_readings(taken)
        self._void_what_is_replaced(taken, before)
        self._half_hours.saved.clear()
        self._half_hours.run(row for each in taken for row in _half_hour_rows(each))
        # What an earlier revision voided, by giving other days, a later one may bring back.
        self._readings.wanted_back = {each.record.row for each in taken if each.has_other_days}
        self._readings.run(row for each in taken for row in _reading_rows(each))
        after = _live_readings(taken)
        counted = set()
        for each in taken:
            point, period = each.record.point, each.record.period
            if (point, period) in counted:  # as a repeated row of a table is
                self.tally.unchanged += 1
            else:
                counted.add((point, period))
                self._count(each, before[point], after[point])

    def _take(self, record: PointUse) -> _Taken | None:
        point, theirs = record.point, self._theirs.get(record.point, [])
        if not record.days:
            earlier_file = "" if theirs else self._ledger.file_of(point, record.month)
            self.warnings.append(_no_data(record, earlier_file))
            return None
        if fault := use_fault(record.use):
            if self.placing.place(point, record.period, can_divide=True):  # or it is not ours
                self.reject(record.row, fault)
            return None
        # Another provider's days are not imported, so this file must not outrank theirs.
        if not (spans := without([record.period], theirs)):
            self.placing.place(point, record.period, can_divide=True)  # which reports them
            return None
        days = spans[0][0], spans[-1][1]
        earlier = self._ledger.covering(point, record.month, days)
        newer = next((each for each in earlier if self._edition.precedes(each)), None)
        if newer and not self._again:
            self._warn(
                record,
                message(
                    "It is left out, since the later file {name} has come. To go back to "
                    "this one, use --again, or tick “Apply it again”.",
                    name=newer.file_name,
                ),
            )
            return None
        # Even with no contract yet, or an older file would be taken once there is one.
        self._ledger.enter(point, record.month, days, earlier)
        self.is_later |= any(map(self._edition.follows, earlier))
        if not (parts := self.placing.place(point, record.period, can_divide=record.adds_up)):
            return None
        for doubt in _doubts(record, parts):
            self._warn(record, doubt)
        if not all(self._edition.follows(each) for each in earlier):
            self._unordered[record.row] = earlier[0].file_name
        replaces = [(each.start_date, each.end_date) for each in earlier]
        return _Taken(record, parts, replaces, replaces not in ([], [days], [record.period]))

    def _void_what_is_replaced(
        self, taken: Sequence[_Taken], stored: Mapping[str, Sequence[_Stored]]
    ) -> None:
        """A reading is known by its contract and first day. With another of either, it is new."""
        kept = {(part.contract_id, part.days[0]) for each in taken for part in each.parts}
        gone = {
            reading.pk
            for record, _, replaces, _ in taken
            for reading in stored[record.point]
            if touch(days := reading.use[:2], record.period)
            and (reading.contract_id, days[0]) not in kept
            and any(count_shared(days, each) == count_days(*days) for each in replaces)
        }
        for each in Reading.objects.filter(pk__among=gone, is_scheduled=False).order_by("pk"):
            mark_void(each, self.origin)

    def _count(self, taken: _Taken, before: Sequence[_Stored], after: Sequence[_Stored]) -> None:
        record, saved = taken.record, self._half_hours.saved
        old, new = (
            {e for e in each if touch(e.use[:2], record.period)} for each in (before, after)
        )
        keys = ((part.contract_id, day) for part in taken.parts for day in days_from(*part.days))
        were_stored = [saved[key] for key in keys if key in saved]
        other_file = self._unordered.pop(record.row, "")
        if old - new or any(were_stored):
            self.tally.changed += 1
            if other_file:
                cause = message(
                    "It replaces what {name} gave, though their names do not say which is later.",
                    name=other_file,
                )
                self._warn(record, cause)
        elif new - old or were_stored:
            self.tally.new += 1
        else:
            self.tally.unchanged += 1
        for month in sorted({each.month for each in new - old} - {record.month}):
            self.findings.note(
                message(
                    "The file is for {stated}. By their reading days, some of its readings are "
                    "billed in {month}.",
                    stated=month_text(record.month),
                    month=month_text(month),
                )
            )

    def _warn(self, record: PointUse, cause: Message) -> None:
        first, last = record.period
        self.warnings.append(
            message(
                "Supply point {point}, {first} to {last}: {cause}",
                point=record.point,
                first=first,
                last=last,
                cause=cause,
            )
        )


def _no_data(record: PointUse, earlier_file: str) -> Message:
    point, month = record.point, month_text(record.month)
    if earlier_file:
        return message(
            "The supply point {point} has no data for {month}. What {name} gave still stands.",
            point=point,
            month=month,
            name=earlier_file,
        )
    return message("The supply point {point} has no data for {month}.", point=point, month=month)


def _doubts(record: PointUse, parts: Collection[Tenure]) -> Iterator[Message]:
    if record.second_quantity not in (None, record.quantity):
        yield message(
            "Its second total (JP06427), {second} kWh, is not the one that is billed.",
            second=record.second_quantity,
        )
    if [each.days for each in parts] != [record.period]:
        shares = ", ".join(f"{each.number} {record.sum_of(each.days):,f} kWh" for each in parts)
        yield message(
            "Its {total} kWh are divided by their half hours: {shares}.",
            total=record.sum_of(record.period),
            shares=shares,
        )


def _reading_rows(taken: _Taken) -> Iterator[ReadingRow]:
    record, whole = taken.record, taken.record.use
    for part in taken.parts:
        use = use_within(whole, part.days)
        # What the record does not state may have been entered by hand, and stays.
        unstated = ["power_factor", "demand", "full_days"]
        if use is not whole:
            use = use._replace(quantity=record.sum_of(part.days), demand=None)
            unstated.remove("demand")  # each part's half hours give its own
        absent = [*_NEVER_STATED, *(name for name in unstated if getattr(use, name) is None)]
        yield record.row, part.number, use, None, absent


def _half_hour_rows(taken: _Taken) -> Iterator[IntervalRow]:
    record = taken.record
    for part in taken.parts:
        for day in days_from(*part.days):
            values = record.days.get(day, EMPTY_DAY)
            # A revision takes back a value by leaving it out. A first file erases nothing.
            if MISSING in values and not any(touch((day, day), each) for each in taken.replaces):
                yield record.row, part.number, day, 0, [None if v == MISSING else v for v in values]
            else:
                yield record.row, part.number, day, 0, values


def _live_readings(taken: Sequence[_Taken]) -> dict[str, list[_Stored]]:
    """By supply point: those of any of its contracts, from the records' first days."""
    found: dict[str, list[_Stored]] = defaultdict(list)
    if taken:
        readings = Reading.objects.filter(
            contract__supply_point__among={each.record.point for each in taken},
            end_date__gte=min(each.record.period[0] for each in taken),
            is_void=False,
        )
        fields = ("contract__supply_point", "contract_id", "pk", "month", *Use._fields)
        for point, contract_id, pk, month, *use in within_reach(readings).values_list(*fields):
            found[point].append(_Stored(contract_id, pk, month, Use._make(use)))
    return found
