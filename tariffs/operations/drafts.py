"""Making and changing draft revisions. Every change reaches the trail figure by figure."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.db import transaction
from django.db.models import Model

from audit import trail
from audit.models import Action
from foundation import locks
from foundation.actors import current_actor
from tabular.messages import Refused, message

from ..differences import changes_between
from ..models import Revision, Status, Terms
from ..queries import revisions as queries
from ..rows import Document, read_document, write_document

FIRST_TAX = {"rate": "0.1", "prices": "included"}  # where a document starts from nothing


def take_turn(revision: Revision | None = None) -> None:
    """Wait for other people's changes to drafts, and see them."""
    locks.hold(locks.Lock.DRAFTS)
    if revision is not None:
        try:
            revision.refresh_from_db()
        except Revision.DoesNotExist:
            raise Refused(message("This draft has been discarded.")) from None


def require_free_date(
    terms: Terms, day: date, *, own: Revision | None = None, corrects: Revision | None = None
) -> None:
    others = terms.revisions.filter(effective_date=day).exclude(
        pk__in=[each.pk for each in (own, corrects) if each]
    )
    if others.open().exists():
        raise Refused(
            message("{terms} already has a draft effective on {day}.", terms=terms, day=day)
        )
    if others.published().exists():
        raise Refused(
            message(
                "{terms} already has a published revision effective on {day}. Correct that one.",
                terms=terms,
                day=day,
            )
        )


@transaction.atomic
def create(
    terms: Terms,
    document: Document,
    *,
    base: Document,
    supersedes: Revision | None = None,
    change_set: uuid.UUID | None = None,
    reason: str = "",
) -> Revision:
    """A draft that says `document`. The trail records how that differs from `base`."""
    take_turn()
    require_free_date(terms, date.fromisoformat(document["effective"]), corrects=supersedes)
    draft = Revision(terms=terms, supersedes=supersedes, author=current_actor().name)
    draft.change_set = change_set or draft.change_set
    write_document(draft, document)
    changes = changes_between(base, read_document(draft))
    trail.record(Action.CREATED, draft, changes, reason or draft.reason)
    return draft


@transaction.atomic
def start_revision(
    terms: Terms, heading: Document, change_set: uuid.UUID | None = None
) -> Revision:
    """Copy the revision in force. `heading` holds `effective`, `reason` and the like."""
    take_turn()
    base = queries.starting_point(terms, date.fromisoformat(heading["effective"]))
    return create(terms, (base or {"tax": FIRST_TAX}) | heading, base=base, change_set=change_set)


@transaction.atomic
def start_correction(revision: Revision, reason: str) -> Revision:
    take_turn(revision)
    if revision.status != Status.PUBLISHED:
        raise Refused(message("Only a published revision can be corrected."))
    if revision.corrections.open().exists():
        raise Refused(message("A correction of this revision is already being drafted."))
    document = read_document(revision)
    return create(revision.terms, document, base=document, supersedes=revision, reason=reason)


@contextmanager
def editing(draft: Revision, reason: str = "") -> Iterator[None]:
    """Wrap any write to a draft's rows."""
    with transaction.atomic():
        stored = Revision(pk=draft.pk)
        take_turn(stored)
        require_draft(stored)
        before = read_document(stored)
        yield
        stored.refresh_from_db()
        if changes := changes_between(before, read_document(stored)):
            trail.record(Action.CHANGED, stored, changes, reason or queries.why(stored))


def require_draft(revision: Revision) -> None:
    if not revision.is_draft:
        raise Refused(message("{revision} is no longer a draft.", revision=revision))


def rewrite(draft: Revision, document: Document, reason: str = "") -> None:
    with editing(draft, reason):
        draft.refresh_from_db()  # it is saved whole
        if read_document(draft) != document:
            write_document(draft, document)


def remove(draft: Revision, row: Model, reason: str = "") -> None:
    with editing(draft, reason):
        row.delete()


@transaction.atomic
def discard(draft: Revision, reason: str) -> None:
    take_turn(draft)
    require_draft(draft)
    trail.record(Action.DELETED, draft, queries.changes_made(draft), reason)
    draft.delete()
