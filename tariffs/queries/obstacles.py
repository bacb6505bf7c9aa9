"""What keeps a valid draft from being published, and what its publication would undo."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from audit.models import Action
from audit.trail import Change
from legal.checks import obstacles
from tabular.messages import Message, message

from .. import signals
from ..differences import flatten
from ..files import NOT_CARRIED_OVER
from ..models import Revision
from ..outlines import outline_of
from ..rating.values import Problem
from ..rows import Document, read_document
from .revisions import base_of, changes_made, events_of

_PUBLISHING = (Action.PUBLISHED, Action.PUBLISHED_UNAPPROVED)


class Stranded(NamedTuple):
    """The contracts on a contract type that a revision lacks."""

    key: str
    contracts: int

    @property
    def cause(self) -> Message:
        return message(
            "Contracts still on “{key}”, which this revision lacks: {count}. "
            "Their bills would be held.",
            key=self.key,
            count=self.contracts,
        )


def obstacles_in(revision: Revision, document: Document) -> list[Problem]:
    """Repeated numbers, and references that no longer point at the same words."""
    found = obstacles(outline_of(base_of(revision)), outline_of(document))
    return [(("clauses", key, field), cause) for key, field, cause in found]


def stranded_by(revision: Revision) -> list[Stranded]:
    kept = read_document(revision).get("contract_types", {})
    if not (gone := base_of(revision).get("contract_types", {}).keys() - kept.keys()):
        return []
    asked = {"terms_id": revision.terms_id, "keys": gone, "day": revision.effective_date}
    answers: list[tuple[Any, Any]] = signals.counting_contracts.send(sender=Revision, **asked)
    return [Stranded(*each) for _, counts in answers for each in sorted(counts.items())]


def carrying_old_figures(revision: Revision) -> Iterator[tuple[Revision, list[Change]]]:
    """Later revisions that would undo this one, because they were copied without its changes."""
    later = revision.terms.revisions.live().filter(effective_date__gt=revision.effective_date)
    if revision.retired_at or not later.exists() or not (base := base_of(revision)):
        return
    old, new = dict(flatten(base)), dict(flatten(read_document(revision)))
    changes = [
        change
        for change in changes_made(revision)
        if change["field"].partition(".")[0] not in (*NOT_CARRIED_OVER, "assumed")
    ]
    for each in later.order_by("effective_date", "id"):
        if each.corrections.open().exists():
            continue  # its correction is among these, and speaks for it
        if not revision.supersedes and _was_copied_after(each, revision):
            return
        own = dict(flatten(read_document(each)))
        changes = [
            change
            for change in changes
            if own.get(field := change["field"]) in (old.get(field), new.get(field))
        ]
        if carried := [e for e in changes if own.get(e["field"]) == old.get(e["field"])]:
            yield each, carried


def undone_by(draft: Revision) -> Iterator[tuple[Revision, list[Change]]]:
    """The published revisions that came between a draft and the one that it was copied from."""
    earlier = draft.terms.revisions.published().filter(effective_date__lt=draft.effective_date)
    for each in earlier.order_by("effective_date") if draft.is_open else ():
        if not _was_copied_after(draft, each):
            yield from ((each, e) for later, e in carrying_old_figures(each) if later == draft)


def _was_copied_after(later: Revision, earlier: Revision) -> bool:
    """Then whoever wrote it had the other's changes before them, and took them out on purpose."""
    while later.supersedes:
        later = later.supersedes
    started = events_of(later).filter(action=Action.CREATED).first()
    published = events_of(earlier).filter(action__in=_PUBLISHING).first()
    return bool(started and published and started.pk > published.pk)
