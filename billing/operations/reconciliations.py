"""A parallel run from the admin: a worker compares the file, and keeps what differs."""

import json
import logging
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from foundation.actors import current_actor
from foundation.background import dispatch
from foundation.bulk import batches, delete_rows, insert_rows
from tabular.messages import Message, Refused, message

from ..models import Difference, Reconciliation, State
from ..reconciling.comparing import Comparison, compare

logger = logging.getLogger(__name__)
STALLED_AFTER = timedelta(seconds=30)
GIVEN_UP_AFTER = timedelta(hours=1)
_STOPPED = message("The comparison stopped before its end. Upload the file again.")


def start(month: date, provider_id: int | None, file: "UploadedFile[bytes]") -> Reconciliation:
    name, actor = file.name or "", current_actor().name
    reconciliation = Reconciliation(
        month=month, provider_id=provider_id, name=name, started_by=actor
    )
    reconciliation.file.save(name, file)
    _nudge(reconciliation.pk)
    return reconciliation


def work_on(pk: int) -> None:
    if not Reconciliation.objects.filter(pk=pk, taken_at=None).update(taken_at=timezone.now()):
        return
    taken = Reconciliation.objects.get(pk=pk)
    try:
        with compare(taken.month, taken.provider_id, Path(taken.file.path)) as comparison:
            _store(taken, comparison)
    except Refused as refusal:
        _finish(taken, State.FAILED, refusal.causes)
    except Exception:
        logger.exception("Reconciliation %s failed.", pk)
        _finish(taken, State.FAILED, [_STOPPED])


def sweep(now: datetime) -> None:
    """For a message that was lost, and a worker that died."""
    running = Reconciliation.objects.filter(state=State.RUNNING)
    for each in running.filter(taken_at=None, started_at__lt=now - STALLED_AFTER):
        _nudge(each.pk)
    for each in running.filter(taken_at__lt=now - GIVEN_UP_AFTER):
        _finish(each, State.FAILED, [_STOPPED])


def _store(reconciliation: Reconciliation, comparison: Comparison) -> None:
    rows = (
        (reconciliation.pk, number, json.dumps(finding))
        for number, group in enumerate(comparison.summary.groups)
        for finding in comparison.findings(group)
    )
    for batch in batches(rows, settings.CHUNK_SIZE):
        with transaction.atomic():  # short ones, since on SQLite every other writer waits
            insert_rows(Difference, ("reconciliation_id", "group", "finding"), batch)
    reconciliation.summary = comparison.summary._asdict()
    _finish(reconciliation, State.DONE, comparison.notes)


def _finish(reconciliation: Reconciliation, state: State, notes: Iterable[Message]) -> None:
    if state == State.FAILED:
        delete_rows(reconciliation.differences.all())
    reconciliation.file.delete(save=False)
    reconciliation.state, reconciliation.notes = state, [each.to_json() for each in notes]
    reconciliation.save()


def _nudge(pk: int) -> None:
    dispatch("billing.tasks.reconcile", pk)
