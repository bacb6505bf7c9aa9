"""Readings in bulk, from a file or the API. Each meter of a reading may have a row of its own."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from foundation.bulk import insert_rows, newest_key
from tabular.intake import Fault, Findings, Seen
from tabular.messages import Refused, message

from .. import meters
from ..meters import MOST_METERS, Meter
from ..models import Reading
from ..queries.readings import ending_since
from ..queries.supplies import derived_month, periods_ending
from ..rules import Use, reading_overlap, use_fault, with_meters
from . import announcing
from .batches import BatchImport, find_contracts
from .recording import change_rows

# The row's number, the contract's, what it states, its meter, and the fields that it is silent on.
ReadingRow = tuple[int, str, Use, Meter | None, Collection[str]]

FIELDS = dict(
    zip(
        (
            "from",
            "to",
            "quantity",
            "month",
            "full_days",
            "demand",
            "power_factor",
            "exported",
            "company_delay",
        ),
        Use._fields,
        strict=False,
    )
)
_UNSAVED = 0
_Stated = TypeVar("_Stated", Use, Meter)


def absent_fields(columns: Collection[str]) -> list[str]:
    absent = [field for column, field in FIELDS.items() if column not in {*columns, "quantity"}]
    if {"meter", "band", *meters.VALUES}.isdisjoint(columns):
        return [*absent, "meters"]
    return [*absent, *(field for field in Meter._fields[:-1] if field not in columns)]


def sets_demand(use: Use) -> tuple[object, ...]:
    """What the contract power of later months takes from a reading."""
    return use.start_date, use.end_date, use.stated_month, use.demand


@dataclass(slots=True)
class _Live:
    pk: int
    use: Use
    month: date


class _Batch:
    """The stored readings around some rows, and what is to be written."""

    def __init__(self, starts: Mapping[int, date], first: date, last: date) -> None:
        """`starts` has the first day that the rows give for each contract."""
        self.periods = periods_ending(starts, first, last)
        self.live: dict[int, dict[date, _Live]] = {}
        self.new: list[tuple[int, _Live]] = []
        self.changed: dict[int, dict[str, Any]] = {}
        self.peaks: list[announcing.Peak] = []
        self.since: dict[int, date] = {}
        near = Reading.objects.filter(start_date__lte=last)
        live = near.filter(is_void=False).values_list("contract_id", "pk", "month", *Use._fields)
        for row in ending_since(live, starts):
            self.live.setdefault(row[0], {})[row[3]] = _Live(row[1], Use._make(row[3:]), row[2])
        self.void: dict[tuple[int, date], list[Use]] = {}
        void = near.filter(contract__among=starts, end_date__gte=first, is_void=True)
        for row in void.values_list("contract_id", *Use._fields):
            self.void.setdefault(row[:2], []).append(Use._make(row[1:]))


class ReadingImport(BatchImport[ReadingRow]):
    batch_size = 10_000
    columns = {field: column for column, field in FIELDS.items()}

    def __init__(
        self,
        findings: Findings,
        origin: str,
        provider_id: int | None = None,
        *,
        is_repeat: bool = False,
        again: bool = False,
    ) -> None:
        """`is_repeat`: these rows were imported before. `again`: even voided ones are to count."""
        super().__init__(findings, origin)
        self._provider_id, self._is_repeat, self._again = provider_id, is_repeat, again
        self._seen = Seen(newest_key(Reading), parts=MOST_METERS)
        self.wanted_back: Collection[int] = ()  # rows that count as if `again` were given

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
        for _, number, use, _, _ in rows:
            if (found := contracts.get(number)) and use.start_date < starts.get(found[0], date.max):
                starts[found[0]] = use.start_date
        batch = _Batch(starts, first, last)
        for row in rows:
            if contract := contracts.get(row[1]):
                self._take(row, contract, batch)
            else:
                self.reject_unknown(row[0], row[1])
        self._save(batch)

    def _save(self, batch: _Batch) -> None:
        change_rows(Reading, batch.changed, self.origin)
        later = {pk for pk in announcing.later_by_demand(batch.peaks) if not self._seen.is_new(pk)}
        announcing.readings_changed(batch.changed.keys() | later)
        newest = newest_key(Reading)
        new = ((contract_id, each.month, False, *each.use) for contract_id, each in batch.new)
        insert_rows(Reading, ("contract", "month", "is_void", *Use._fields), new)
        if batch.new:
            announcing.readings_added(Reading.objects.filter(pk__gt=newest))
        announcing.days_changed(batch.since)

    def _take(self, row: ReadingRow, contract: tuple[int, str], batch: _Batch) -> None:
        number, start, (contract_id, commodity) = row[0], row[2].start_date, contract
        own = batch.live.setdefault(contract_id, {})
        stored = own.get(start)
        try:
            use, place = _applied(row, stored.use if stored else None)
        except Refused as refusal:
            self.reject(number, Fault("current", row[3] and row[3].current, refusal.causes[0]))
            return
        if stored:
            if not self._is_change(row, use, place, stored):
                return
        elif batch.void and self._stays_void(row, batch.void.get((contract_id, start), ())):
            return
        if fault := use_fault(use):
            self.reject(number, fault)
        elif own and (
            fault := reading_overlap(use, (e.use for e in own.values() if e is not stored))
        ):
            self.reject_overlap(number, fault, row)
        else:
            periods = batch.periods.get(contract_id, ())
            month = use.stated_month or derived_month(commodity, use.end_date, periods)
            if stored:
                self._change(row, contract_id, stored, _Live(stored.pk, use, month), batch)
                self._seen.mark(stored.pk, 1 << place)
            else:
                self.tally.new += 1
                own[start] = _Live(_UNSAVED, use, month)
                batch.new.append((contract_id, own[start]))
                batch.peaks.append((contract_id, start, month))
                batch.since[contract_id] = min(start, batch.since.get(contract_id, start))

    def _change(
        self, row: ReadingRow, contract_id: int, stored: _Live, now: _Live, batch: _Batch
    ) -> None:
        before, use, start = stored.use, now.use, now.use.start_date
        if stored.pk == _UNSAVED or self._seen.is_new(stored.pk):
            self.tally.new += 1  # another meter of a reading that these rows made
        else:
            self.tally.changed += 1
            self._note_other_meters(row[0], before, use)
        if stored.pk != _UNSAVED:
            batch.changed[stored.pk] = use._asdict() | {"month": now.month}
        if sets_demand(before) != sets_demand(use):
            batch.peaks.append((contract_id, start, max(now.month, stored.month)))
        if (before.end_date, before.meters, stored.month) != (use.end_date, use.meters, now.month):
            batch.since[contract_id] = min(start, batch.since.get(contract_id, start))
        stored.use, stored.month = use, now.month

    def _is_change(self, row: ReadingRow, use: Use, place: int, stored: _Live) -> bool:
        named = -1 if stored.pk == _UNSAVED else self._seen.named(stored.pk)
        is_another_meter = 0 < place == len(meters.decode(stored.use.meters))
        # The first release kept no meter values, and a repeated file is not to add them now.
        if use == stored.use or (self._is_repeat and use._replace(meters="") == stored.use):
            self.tally.unchanged += 1
            self._seen.mark(stored.pk, 1 << place)
            if named >> place & 1:
                self.findings.note(
                    message(
                        "Row {row} repeats an earlier row, and counts once. "
                        "If it is a second meter, give each row its meter's number.",
                        row=row[0],
                    )
                )
        elif (named >> place & 1 and not is_another_meter) or (
            named and _contradicts(use, stored.use)
        ):
            self.findings.reject_repeat(row[0], "from", use.start_date, f"{row[1]} {use[0]}")
        else:
            return True
        return False

    def _note_other_meters(self, number: int, before: Use, after: Use) -> None:
        old, new = (len(meters.decode(each.meters)) for each in (before, after))
        if old and new != old:
            self.findings.note(
                message(
                    "Row {row} changes how many meters its reading has values for, "
                    "from {old} to {new}.",
                    row=number,
                    old=old,
                    new=new,
                )
            )

    def _stays_void(self, row: ReadingRow, voided: Collection[Use]) -> bool:
        """Sending an old file again must not bring back what was voided since."""
        for each in () if self._again or row[0] in self.wanted_back else voided:
            use, _ = _applied(row, each)
            if each in (use, use._replace(meters="")):
                if row[3] and self.postpone(row):  # another meter's row may yet enter it anew
                    return True
                self.tally.unchanged += 1
                self.findings.note(
                    message(
                        "Row {row} is a reading that was voided, and it stays void. To bring it "
                        "back, add it under Readings, or import the file with --again.",
                        row=row[0],
                    )
                )
                return True
        return False


def _applied(row: ReadingRow, stored: Use | None) -> tuple[Use, int]:
    """The reading as the row would leave it, and the place of the row's meter in it."""
    _, _, use, meter, absent = row
    if stored and use != stored:
        use = _with_kept(use, stored, absent)
        if use.quantity != stored.quantity:
            use = use._replace(meters="")  # they would give the quantity that is being corrected
    if meter is None:
        return use, 0
    known = meters.decode(stored.meters) if stored else []
    numbered = {each.name: each for each in known if each.name}
    if not (stored and meter.name and numbered):
        return with_meters(
            use, [_with_kept(meter, known[0], absent) if len(known) == 1 else meter]
        ), 0
    if "meter" in absent and meter.band:  # its number is the one that the band has already
        meter = next((meter._replace(meter=e.meter) for e in known if e.band == meter.band), meter)
    if before := numbered.get(meter.name):
        meter = _with_kept(meter, before, absent)
        if before.current is None and meter.installed is not None:  # its successor joins its row
            numbered = {n: e for n, e in numbered.items() if e is before or e.previous is not None}
    numbered[meter.name] = meter
    if len(numbered) > 1:  # one meter's row need not repeat what is true of the whole reading
        empty = (name for name in Use._fields if getattr(use, name) is None)
        use = use._replace(**{name: getattr(stored, name) for name in empty})
    return with_meters(use, list(numbered.values())), list(numbered).index(meter.name)


def _with_kept(stated: _Stated, stored: _Stated, absent: Collection[str]) -> _Stated:
    return stated._replace(
        **{name: getattr(stored, name) for name in stated._fields if name in absent}
    )


def _contradicts(use: Use, earlier: Use) -> bool:
    """In what the meters of a reading share."""
    shared = zip(use._replace(quantity=None, meters=""), earlier, strict=True)
    return any(new not in (None, "") and old not in (None, new) for new, old in shared)
