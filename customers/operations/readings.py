"""Entering, correcting and voiding readings."""

from collections.abc import Mapping, Sequence
from itertools import starmap
from typing import Any

from django.db import transaction

from audit import trail
from audit.models import Action
from foundation import locks
from tabular.intake import Fault, Findings, Tally
from tabular.messages import Message, Refused, message

from .. import meters
from ..meters import Meter
from ..models import Reading
from ..queries.supplies import derived_month, periods_of
from ..rules import Use, reading_overlap, use_fault
from . import announcing
from .reading_import import FIELDS, ReadingImport, ReadingRow, absent_fields, sets_demand
from .recording import keep_baselines, record_import


def fault_in(reading: Reading) -> Fault | None:
    use = Use.of(reading)
    others = Reading.objects.filter(
        contract=reading.contract_id, is_void=False, end_date__gte=use.start_date
    )
    return use_fault(use) or reading_overlap(use, map(Use.of, others.exclude(pk=reading.pk)))


@transaction.atomic
def save_reading(reading: Reading, reason: str = "") -> None:
    """Store a new reading, or a correction of a stored one."""
    locks.hold(locks.Lock.INPUTS)
    stored = Reading.objects.get(pk=reading.pk) if reading.pk else None
    if reading.is_void or (stored and stored.is_void):
        raise Refused(message("A void reading cannot be changed. Add a new one."))
    if stored and stored.contract_id != reading.contract_id:
        raise Refused(message("A reading cannot move to another contract. Void it and add one."))
    if reading.meters and reading.quantity != meters.total_of(meters.decode(reading.meters)):
        reading.meters = ""  # they would give the quantity that is being corrected
    if fault := fault_in(reading):
        raise Refused(fault.cause)
    periods = periods_of([reading.contract_id]).get(reading.contract_id, [])
    reading.month = reading.stated_month or derived_month(
        reading.contract.commodity, reading.end_date, periods
    )
    if stored is None:
        trail.save(reading, reason)
        announcing.readings_changed(announcing.later_by_demand([_peak(reading)]))
        announcing.readings_added(Reading.objects.filter(pk=reading.pk))
        announcing.days_changed({reading.contract_id: reading.start_date})
    elif Use.of(stored) != Use.of(reading):
        _change(stored, reading, reason, Action.CHANGED)


@transaction.atomic
def void_reading(reading: Reading, reason: str) -> None:
    locks.hold(locks.Lock.INPUTS)
    if not reason.strip():
        raise Refused(message("Give the reason for voiding the reading."))
    reading.refresh_from_db()
    if reading.is_scheduled:
        raise Refused(message("This period follows the contract, which has no meter. Edit that."))
    mark_void(reading, reason)


def mark_void(reading: Reading, reason: str) -> None:
    """For an import, which holds `Lock.INPUTS` already, or is a preview and must not take it."""
    if not reading.is_void:
        reading.is_void = True
        _change(Reading.objects.get(pk=reading.pk), reading, reason, Action.VOIDED)


def _change(stored: Reading, reading: Reading, reason: str, action: Action) -> None:
    keep_baselines(Reading, [stored.pk])
    trail.save(reading, reason, action)
    moves_demand = reading.is_void or sets_demand(Use.of(stored)) != sets_demand(Use.of(reading))
    peaks = [_peak(stored), _peak(reading)] if moves_demand else []
    announcing.readings_changed({reading.pk} | announcing.later_by_demand(peaks))
    announcing.days_changed({reading.contract_id: min(stored.start_date, reading.start_date)})


def _peak(reading: Reading) -> announcing.Peak:
    return reading.contract_id, reading.start_date, reading.month


@transaction.atomic
def push_readings(
    rows: Sequence[Mapping[str, Any]], *, provider_id: int | None, origin: str
) -> tuple[Tally, list[Message]]:
    """Import rows keyed by the readings table's English names, or raise `WrongRows`.

    A key that a row lacks leaves the stored value alone, and None clears it.
    """
    locks.hold(locks.Lock.INPUTS)
    findings = Findings()
    tally = ReadingImport(findings, origin, provider_id).run(starmap(_pushed, enumerate(rows, 1)))
    findings.check()
    if tally.new or tally.changed:
        record_import(Reading, origin, origin, tally)
    return tally, findings.notes


def _pushed(number: int, row: Mapping[str, Any]) -> ReadingRow:
    use, meter = Use._make([*map(row.get, FIELDS), ""]), Meter._make(map(row.get, Meter._fields))
    use = use._replace(is_delayed=bool(use.is_delayed))
    return number, row["contract"], use, meter if meter.says_anything else None, absent_fields(row)
