"""An uploaded file's life: checked, confirmed, imported, cleared away.

The row says what is to be done, so a task may be lost, repeated or killed.
"""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django.core.cache import cache
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import connection, transaction
from django.utils import timezone

from foundation import locks
from foundation.actors import Actor, Channel, acting_as, current_actor
from foundation.background import dispatch
from tabular.messages import Refused, message

from ..kinds import KINDS
from ..models import BUSY, FOLDER, OPEN, State, Upload
from ..queries import percent_read, progress_key
from . import reports
from .files import Report, attempt_imports, file_hash

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
STALLED_AFTER = timedelta(seconds=30)
FILE_KEPT = timedelta(days=1)
REPORT_KEPT = timedelta(days=90)  # it holds customers' names; the audit trail is kept for good
_OUTDATED = message(
    "The stored data changed after the preview, so nothing was imported. This is the new preview."
)


def receive(kind: str, files: Sequence["UploadedFile[bytes]"], again: bool = False) -> Upload:
    """Gives the first file's, which stands for them all."""
    actor = current_actor()
    signed = {"uploaded_by": actor.name, "actor": actor.name, "user_id": actor.user_id}
    first, *others = uploads = [
        Upload(kind=kind, name=file.name or "", again=again, **signed) for file in files
    ]
    for upload, file in zip(uploads, files, strict=True):
        upload.file.save(upload.name, file, save=False)
        upload.sha256 = file_hash(upload.path)
    with transaction.atomic():
        first.save()
        for upload in others:
            upload.leader = first
            upload.save()
    _nudge(first)
    return first


def confirm(upload: Upload) -> None:
    actor = current_actor()
    if _move(upload, State.READY, State.IMPORTING, actor=actor.name, user_id=actor.user_id):
        _nudge(upload)
    elif upload.state not in (State.IMPORTING, State.DONE):  # a second click is no fault
        raise Refused(message("This file is not waiting for confirmation. Upload it again."))


def discard(upload: Upload) -> None:
    _move(upload, State.READY, State.DISCARDED)


def work_on(pk: int, attempts: int) -> None:
    """Take the step that the upload waits for, unless it has been tried since the message left."""
    with locks.claim(locks.Lock.UPLOAD, pk) as claimed:
        waiting = Upload.objects.filter(pk=pk, state__in=BUSY)
        untried = waiting.filter(attempts=attempts)
        # Counted in its own transaction, so that a file which kills its worker runs out of tries.
        if not (claimed and untried.update(attempts=attempts + 1, changed_at=timezone.now())):
            return
        try:
            if upload := waiting.first():
                _take_step(upload)
        except Exception:
            logger.exception("Upload %s failed.", pk)
            if not connection.in_atomic_block:
                connection.close_if_unusable_or_obsolete()
        finally:
            cache.delete(progress_key(pk))


def _take_step(upload: Upload) -> None:
    if upload.attempts > MOST_ATTEMPTS:
        _move(upload, upload.state, State.FAILED)
    elif upload.state == State.CHECKING:
        _conclude(upload, _read(upload, dry_run=True), is_preview=True)
    else:
        _import(upload)


@transaction.atomic
def _import(upload: Upload) -> None:
    previewed = [each.report.get("tally") for each in upload.together]
    with transaction.atomic():
        found = _read(upload, dry_run=False)
        is_refused = any(each.refusal for each in found)
        if is_outdated := not is_refused and [asdict(each.tally) for each in found] != previewed:
            transaction.set_rollback(True)  # it is not what was confirmed
            found[0].warnings = [_OUTDATED, *found[0].warnings]
    _conclude(upload, found, is_preview=is_outdated)


def _read(upload: Upload, *, dry_run: bool) -> list[Report]:
    with acting_as(Actor(upload.actor, Channel.ADMIN, upload.user_id)):
        return attempt_imports(
            upload.kind,
            [(each.path, each.name) for each in upload.together],
            dry_run=dry_run,
            again=upload.again,
            progress=partial(_show_progress, upload.pk),
        )


@transaction.atomic
def _conclude(upload: Upload, found: Sequence[Report], *, is_preview: bool) -> None:
    if _move(upload, upload.state, _state_after(found, is_preview)):
        for each, report in zip(upload.together, found, strict=True):
            each.report = reports.as_json(KINDS[upload.kind], report)
            each.save(update_fields=["report"])


def _state_after(found: Sequence[Report], is_preview: bool) -> State:
    if any(each.refusal for each in found):
        return State.REFUSED
    if not any(each.is_worth_storing for each in found):
        return State.UNCHANGED
    return State.READY if is_preview else State.DONE


def _show_progress(pk: int, fraction: float) -> None:
    cache.set(progress_key(pk), int(fraction * 100), STALLED_AFTER.total_seconds())


def _move(upload: Upload, before: str, after: State, **values: Any) -> bool:
    """False if someone else has moved it on."""
    unmoved = upload.together.filter(state=before)
    is_moved = unmoved.update(state=after, attempts=0, changed_at=timezone.now(), **values)
    upload.refresh_from_db()
    if is_moved and after not in OPEN:
        for each in upload.together:
            transaction.on_commit(partial(each.path.unlink, missing_ok=True), robust=True)
    return bool(is_moved)


def _nudge(upload: Upload) -> None:
    dispatch("imports.tasks.work", upload.pk, upload.attempts)


def sweep(now: datetime) -> None:
    """Restart what has stalled, and clear away what is old."""
    leaders = Upload.objects.filter(leader=None)
    stalled = leaders.filter(state__in=BUSY, changed_at__lt=now - STALLED_AFTER)
    for upload in stalled:
        if percent_read(upload.pk) is None:
            _nudge(upload)
    for upload in leaders.filter(state=State.READY, changed_at__lt=now - FILE_KEPT):
        discard(upload)
    old = Upload.objects.exclude(state__in=OPEN).filter(changed_at__lt=now - REPORT_KEPT)
    if old.exists():  # on SQLite, even deleting nothing waits for a running import
        old.delete()
    _delete_stray_files(now - FILE_KEPT)


def _delete_stray_files(before: datetime) -> None:
    """Those left by a process that died between the disk and the database."""
    wanted = {upload.path for upload in Upload.objects.filter(state__in=OPEN).only("file")}
    for path in set(Path(default_storage.path(FOLDER)).glob("*")) - wanted:
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < before.timestamp():
                path.unlink()
