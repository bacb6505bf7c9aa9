"""Importing files, all or nothing."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from django.db import transaction
from django.utils import timezone

from audit.models import Action, Event
from customers.operations.recording import first_import, record_import
from foundation import locks
from foundation.bulk import newest_key, refresh_statistics
from foundation.rehearsal import rehearse
from tabular.intake import Tally
from tabular.messages import Message, Refused, message
from tabular.problems import WrongRows
from tabular.reading import Table, Values

from ..kinds import KINDS
from ..kinds.base import Kind, Rows, Source

OnProgress = Callable[[float], None]

SHOWN_ROWS = 10
SHOWN_CHANGES = 50
_ROWS_A_STEP = 100  # a grid operator's has a month of half hours
_MANY_ROWS = 10_000
_LARGE_BYTES = 100_000


@dataclass
class Report:
    """What an import did, or would do. With a `refusal`, the tally is of the rows that passed."""

    tally: Tally = field(default_factory=Tally)
    notes: Sequence[Message] = ()
    warnings: Sequence[Message] = ()
    refusal: Refused | None = None
    changes: Sequence[Event] = ()  # the first few
    is_worth_storing: bool = False
    table: Table | None = None
    first_rows: list[tuple[int, Values]] = field(default_factory=list)


def import_file(kind: str, path: Path, *, dry_run: bool = False, again: bool = False) -> Report:
    """Raises `Refused`, which is `WrongRows` where rows are at fault, and then changes nothing."""
    [report] = attempt_imports(kind, [(Path(path), Path(path).name)], dry_run=dry_run, again=again)
    if report.refusal:
        raise report.refusal
    return report


def attempt_imports(
    kind: str,
    files: Sequence[tuple[Path, str]],
    *,
    dry_run: bool,
    again: bool = False,
    progress: OnProgress | None = None,
) -> list[Report]:
    """Paths with their names, each taken after the one before. One refusal undoes them all."""

    def overall(done: int, fraction: float) -> None:
        if progress:
            progress((done + fraction) / len(files))

    def attempt_all() -> list[Report]:
        return [
            _attempt(KINDS[kind], path, name, again, partial(overall, done), dry_run)
            for done, (path, name) in enumerate(files)
        ]

    if dry_run:  # it stores the rows too, so that it cannot disagree with the real one
        try:
            size = sum(path.stat().st_size for path, _ in files if path.is_file())
            return rehearse(attempt_all, is_long=size > _LARGE_BYTES)
        except Refused as refusal:
            return [Report(refusal=refusal), *(Report() for _ in files[1:])]
    with transaction.atomic():
        reports = attempt_all()
        if any(each.refusal for each in reports):
            transaction.set_rollback(True)
        elif sum(each.tally.new for each in reports) >= _MANY_ROWS:
            refresh_statistics(*KINDS[kind].models)
    return reports


def _attempt(
    kind: Kind, path: Path, name: str, again: bool, progress: OnProgress, dry_run: bool
) -> Report:
    report = Report()
    name = name.encode(errors="replace").decode()  # a name from Windows need not be UTF-8
    try:
        with kind.open(path, name) as table, transaction.atomic():
            report.table, report.notes = table, table.notes
            if not dry_run:
                locks.hold(locks.Lock.INPUTS)
            _load(kind, table, report, path, name, again, progress)
    except Refused as refusal:
        report.refusal = refusal
    return report


def _load(
    kind: Kind,
    table: Table,
    report: Report,
    path: Path,
    name: str,
    again: bool,
    progress: OnProgress,
) -> None:
    signature = f"(SHA-256 {file_hash(path)})"
    origin, first = f"{name} {signature}", first_import(kind.models[0], signature)
    newest_event, source = newest_key(Event), Source(origin, bool(first), again)
    outcome = kind.load(table, _rows(table, report, progress), source)
    report.tally, report.warnings = outcome.tally, outcome.warnings
    report.is_worth_storing = bool(outcome.tally.new or outcome.tally.changed or outcome.is_later)
    table.check()
    has_effect = report.tally.new or report.tally.changed
    if first and has_effect and not (again or outcome.only_adds):
        raise Refused(_would_undo(first, report.tally))
    events = Event.objects.filter(pk__gt=newest_event, action=Action.CHANGED, reason=origin)
    report.changes = list(events.order_by("pk")[:SHOWN_CHANGES])
    # One without effect is recorded too, since it could undo a later correction.
    if has_effect or (report.tally.unchanged and not first):
        record_import(kind.models[0], name, origin, report.tally)
    elif not report.first_rows:
        table.note(message("The file has a header and no rows."))


def _would_undo(first: Event, tally: Tally) -> Message:
    return message(
        "This file was imported on {at} by {actor}, as {name}. Now it would undo what has changed "
        "since, in {count} rows. If that is meant, use --again, or tick “Apply it again”.",
        at=f"{timezone.localtime(first.at):%Y-%m-%d %H:%M}",
        actor=first.actor,
        name=first.label,
        count=tally.new + tally.changed,
    )


def _rows(table: Table, report: Report, progress: OnProgress) -> Rows:
    shown = -1.0
    # The table's own refusal waits, so that the last rows are checked against the database too.
    with suppress(WrongRows):
        for count, row in enumerate(table):
            if count < SHOWN_ROWS:
                report.first_rows.append(row)
            if not count % _ROWS_A_STEP and (table.progress != shown or not count % _MANY_ROWS):
                progress(shown := table.progress)
            yield row


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
