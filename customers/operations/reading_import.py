"""Readings in bulk, from a file or the API."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet

from foundation.bulk import insert_rows, newest_key
from tabular.intake import Findings, Seen
from tabular.messages import message

from ..models import Reading
from ..queries.supplies import derived_month, periods_ending
from ..rules import Use, reading_overlap, use_fault
from . import versions
from .batches import BatchImport, find_contracts
from .recording import change_rows

# The row's number, the contract's, what it states, and the fields that it is silent about.
ReadingRow = tuple[int, str, Use, Collection[str]]

FIELDS = dict(
    zip(
        ("from", "to", "quantity", "month", "full_days", "demand", "power_factor"),
        Use._fields,
        strict=True,
    )
)
_UNSAVED = 0


def absent_fields(columns: Collection[str]) -> list[str]:
    return [field for column, field in FIELDS.items() if column not in columns]


def sets_demand(use: Use) -> tuple[object, ...]:
    """What the contract power of later months takes from a reading."""
    return use.start_date, use.end_date, use.stated_month, use.demand


class _Batch:
    """The stored readings around some rows, and what is to be written."""

    def __init__(self, starts: Mapping[int, date], first: date, last: date) -> None:
        """`starts` has the first day that the rows give for each contract."""
        self.periods = periods_ending(starts, first, last)
        self.live: dict[int, dict[date, tuple[int, Use, date]]] = {}
        self.new: list[tuple[Any, ...]] = []
        self.changed: dict[int, dict[str, Any]] = {}
        self.peaks: list[versions.Peak] = []
        near = Reading.objects.filter(start_date__lte=last)
        live = near.filter(is_void=False).values_list("contract_id", "pk", "month", *Use._fields)
        for row in _ending_since(live, starts):
            self.live.setdefault(row[0], {})[row[3]] = row[1], Use._make(row[3:]), row[2]
        self.void: dict[tuple[int, date], list[Use]] = {}
        void = near.filter(contract__among=starts, end_date__gte=first, is_void=True)
        for row in void.values_list("contract_id", *Use._fields):
            self.void.setdefault(row[:2], []).append(Use._make(row[1:]))


def _ending_since(readings: QuerySet[Any, Any], starts: Mapping[int, date]) -> QuerySet[Any, Any]:
    """Each contract from its own day, or everyone's previous reading would be fetched too."""
    by_day = defaultdict(set)
    for contract_id, start in starts.items():
        by_day[start].add(contract_id)
    parts = (readings.filter(contract__among=ids, end_date__gte=day) for day, ids in by_day.items())
    return readings.none().union(*parts, all=True)


class ReadingImport(BatchImport[ReadingRow]):
    batch_size = 10_000
    columns = {field: column for column, field in FIELDS.items()}

    def __init__(self, findings: Findings, origin: str, provider_id: int | None = None) -> None:
        super().__init__(findings, origin)
        self._provider_id = provider_id
        self._seen = Seen(newest_key(Reading))

    def write(self, rows: list[ReadingRow]) -> None:
        # A month at a time, so that one old row does not fetch years of everyone's readings.
        by_month = defaultdict(list)
        for row in rows:
            start = row[2].start_date
            by_month[start.year, start.month].append(row)
        for each in by_month.values():
            self._write_month(each)

    def _write_month(self, rows: list[ReadingRow]) -> None:
        contracts = find_contracts({row[1] for row in rows}, self._provider_id)
        first, last = min(row[2].start_date for row in rows), max(row[2].end_date for row in rows)
        starts: dict[int, date] = {}
        for _, number, use, _ in rows:
            if (found := contracts.get(number)) and use.start_date < starts.get(found[0], date.max):
                starts[found[0]] = use.start_date
        batch = _Batch(starts, first, last)
        for row in rows:
            if contract := contracts.get(row[1]):
                self._take(row, contract, batch)
            else:
                self.reject_unknown(row[0], row[1])
        change_rows(Reading, batch.changed, self.origin)
        later = {pk for pk in versions.later_by_demand(batch.peaks) if not self._seen.is_new(pk)}
        versions.raise_versions(batch.changed.keys() | later)
        insert_rows(Reading, ("contract", "month", "is_void", "version", *Use._fields), batch.new)

    def _take(self, row: ReadingRow, contract: tuple[int, str], batch: _Batch) -> None:
        number, _, use, absent = row
        contract_id, commodity = contract
        own = batch.live.setdefault(contract_id, {})
        if stored := own.get(use.start_date):
            use = _filled_in(use, stored[1], absent)
            if not self._is_change(row, use, stored[0], stored[1]):
                return
        elif batch.void and self._stays_void(row, batch.void.get((contract_id, use.start_date))):
            return
        if fault := use_fault(use):
            self.reject(number, fault)
            return
        if own and (
            fault := reading_overlap(use, (each[1] for each in own.values() if each is not stored))
        ):
            self.reject_overlap(number, fault, row)
            return
        periods = batch.periods.get(contract_id, ())
        month = use.stated_month or derived_month(commodity, use.end_date, periods)
        if stored:
            pk, before, month_before = stored
            self.tally.changed += 1
            self._seen.mark(pk)
            batch.changed[pk] = use._asdict() | {"month": month}
            if sets_demand(before) != sets_demand(use):
                batch.peaks.append((contract_id, use.start_date, max(month, month_before)))
        else:
            pk = _UNSAVED
            self.tally.new += 1
            batch.new.append((contract_id, month, False, 1, *use))
            batch.peaks.append((contract_id, use.start_date, month))
        own[use.start_date] = pk, use, month

    def _is_change(self, row: ReadingRow, use: Use, pk: int, stored: Use) -> bool:
        if use == stored:
            self.tally.unchanged += 1
            self._seen.mark(pk)
        elif pk == _UNSAVED or self._seen.named(pk):
            self.findings.reject_repeat(row[0], "from", use.start_date, f"{row[1]} {use[0]}")
        else:
            return True
        return False

    def _stays_void(self, row: ReadingRow, voided: list[Use] | None) -> bool:
        """Sending an old file again must not bring back what was voided since."""
        number, _, use, absent = row
        if not any(_filled_in(use, each, absent) == each for each in voided or ()):
            return False
        self.tally.unchanged += 1
        self.findings.note(
            message(
                "Row {row} is a reading that was voided, and it stays void. "
                "To bring it back, add it under Readings.",
                row=number,
            )
        )
        return True


def _filled_in(use: Use, stored: Use, absent: Collection[str]) -> Use:
    if use == stored:
        return use
    return use._replace(**{field: getattr(stored, field) for field in absent})
