"""Half-hourly values in bulk. A row gives one half hour, or a whole day."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date

from audit import trail
from audit.models import Action, Event
from foundation.bulk import insert_rows, newest_key, update_rows
from tabular.intake import Fault, Findings, Seen
from tabular.messages import message
from tariffs.rating.metering import MISSING
from tariffs.rating.timetable import SLOTS_A_DAY
from tariffs.rating.values import Commodity

from ..half_hours import EMPTY_DAY, pack, span_of, unpack
from ..models import Contract, IntervalDay
from ..rules import day_fault
from . import announcing
from .batches import BatchImport, find_contracts
from .half_hours import changes_between

# The row's number, the contract's, the day, the first slot from 0, and watt-hours from that slot.
IntervalRow = tuple[int, str, date, int, Sequence[int | None]]
DayKey = tuple[int, date]  # with the key of its contract


class _Day:
    __slots__ = ("pk", "stored", "values")

    def __init__(self, pk: int = 0, stored: tuple[int, ...] = EMPTY_DAY) -> None:
        self.pk = pk
        self.stored = self.values = stored


class IntervalImport(BatchImport[IntervalRow]):
    batch_size = 15_000

    def __init__(self, findings: Findings, origin: str) -> None:
        super().__init__(findings, origin)
        self._seen = Seen(newest_key(IntervalDay), parts=SLOTS_A_DAY)
        self.has_altered_days = False

    def on_saving(self, days: Collection[DayKey], altered: Collection[DayKey]) -> None:
        """`altered` are those that were stored before these rows came."""
        self.has_altered_days |= bool(altered)

    def write(self, rows: list[IntervalRow]) -> None:
        contracts = find_contracts({row[1] for row in rows})
        keys = {n: pk for n, (pk, kind) in contracts.items() if kind == Commodity.ELECTRICITY}
        faults = {day: day_fault("date", day) for day in {row[2] for row in rows}}
        days = _stored_days({(keys[row[1]], row[2]) for row in rows if row[1] in keys})
        for row in rows:
            number, contract, day, _, _ = row
            if contract not in contracts:
                self.reject_unknown(number, contract)
            elif contract not in keys:
                cause = message("{contract} is not an electricity contract.", contract=contract)
                self.reject(number, Fault("contract", contract, cause))
            elif fault := faults[day]:
                self.reject(number, fault)
            else:
                self._take(row, days[keys[contract], day])
        numbers = {pk: number for number, pk in keys.items()}
        self._save({key: day for key, day in days.items() if day.values != day.stored}, numbers)

    def _take(self, row: IntervalRow, day: _Day) -> None:
        """An empty cell is a value that has not come, so it erases nothing."""
        number, contract, when, first, given = row
        if day.values is EMPTY_DAY and len(given) == SLOTS_A_DAY and None not in given:
            day.values = tuple(given)  # type: ignore[arg-type]
            self.tally.new += 1  # a whole day that nothing has given before, as most are
            return
        end = first + len(given)
        before = day.values[first:end]
        after = tuple(given)
        parts = (1 << end) - (1 << first)
        if None in after:
            parts = sum(1 << slot for slot, new in enumerate(given, first) if new is not None)
            after = tuple(
                old if new is None else new for old, new in zip(before, given, strict=True)
            )
        if before == after:
            self.tally.unchanged += 1
        elif before == EMPTY_DAY[first:end] or not (replaced := _replaced(before, after) << first):
            self.tally.new += 1
        elif repeated := replaced & (self._seen.named(day.pk) if day.pk else replaced):
            what = f"{contract} {when} {span_of(repeated.bit_length() - 1)}"
            self.findings.reject_repeat(number, "date", when, what)
            return
        else:
            self.tally.changed += 1
        day.values = (*day.values[:first], *after, *day.values[end:])  # type: ignore[arg-type]
        self._seen.mark(day.pk, parts)

    def _save(self, days: dict[DayKey, _Day], numbers: dict[int, str]) -> None:
        stored = {key: day for key, day in days.items() if day.pk}
        altered = {key: day for key, day in stored.items() if not self._seen.is_new(day.pk)}
        self.on_saving(days, altered)
        new = ((pk, when, pack(day.values)) for (pk, when), day in days.items() if not day.pk)
        insert_rows(IntervalDay, ("contract", "date", "watt_hours"), new)
        update_rows(IntervalDay, ["watt_hours"], ((pack(e.values), e.pk) for e in stored.values()))
        trail.record_all(
            self._event(Contract(pk=contract_id, number=numbers[contract_id]), when, day)
            for (contract_id, when), day in altered.items()
        )
        by_contract = defaultdict(list)
        for contract_id, when in days:
            by_contract[contract_id].append(when)
        announcing.half_hours_changed(by_contract)

    def _event(self, contract: Contract, when: date, day: _Day) -> Event:
        changes = changes_between(day.stored, day.values)
        row = IntervalDay(pk=day.pk, contract=contract, date=when)
        return trail.event(Action.CHANGED, row, changes, self.origin)


def _stored_days(wanted: set[DayKey]) -> defaultdict[DayKey, _Day]:
    by_month = defaultdict(list)  # so that one old row does not fetch years of everyone's days
    for contract_id, when in wanted:
        by_month[when.year, when.month].append((contract_id, when))
    days: defaultdict[DayKey, _Day] = defaultdict(_Day)
    for keys in by_month.values():
        contract_ids, dates = zip(*keys, strict=True)
        stored = IntervalDay.objects.filter(
            contract__among=set(contract_ids), date__range=(min(dates), max(dates))
        )
        for pk, contract_id, when, packed in stored.values_list(
            "pk", "contract_id", "date", "watt_hours"
        ):
            if (contract_id, when) in wanted:
                days[contract_id, when] = _Day(pk, unpack(packed))
    return days


def _replaced(before: Sequence[int], after: Sequence[int | None]) -> int:
    """A bit for each value that was known and is now another."""
    pairs = enumerate(zip(before, after, strict=True))
    return sum(1 << slot for slot, (old, new) in pairs if old not in (new, MISSING))
