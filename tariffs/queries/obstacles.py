"""What keeps a valid draft from being published, and what its publication would undo."""

from collections import defaultdict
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
    steps = [_Step(e, old.get(e["field"]), new.get(e["field"])) for e in _lasting(revision)]
    for each in later.order_by("effective_date", "id"):
        if not steps or each.corrections.open().exists():
            continue  # its correction is among these, and speaks for it
        own, replaced = dict(flatten(read_document(each))), _replaced_in(each)
        # Whoever changed the new figure had it before them, and meant to.
        steps = [e for e in steps if not any(map(e.is_shown_as, replaced[e.field]))]
        carried = [e for e in steps if e.is_lacking_in(own.get(e.field))]
        steps = [e for e in steps if e in carried or e.is_made_in(own.get(e.field))]
        if carried:
            yield each, [step.change for step in carried]


class _Step(NamedTuple):
    """A change. A clause's text counts line by line."""

    change: Change
    old: str | None
    new: str | None

    @property
    def field(self) -> str:
        return self.change["field"]

    def is_made_in(self, value: str | None) -> bool:
        if lines := self._lines(value):
            gone, put, own = lines
            return put <= own and gone.isdisjoint(own)
        return value == self.new

    def is_shown_as(self, value: str | None) -> bool:
        return value == self.change["new"] or self.is_made_in(value)

    def is_lacking_in(self, value: str | None) -> bool:
        if value != self.old and (lines := self._lines(value)):
            gone, put, own = lines
            return not gone.isdisjoint(own) or (len(put) > len(gone) and put.isdisjoint(own))
        return value == self.old

    def _lines(self, value: str | None) -> tuple[set[str], set[str], set[str]] | None:
        if not (self.field.endswith(".text") and self.old and self.new and value):
            return None
        old, new, own = (set(each.split("\n")) for each in (self.old, self.new, value))
        return (old - new, new - old, own) if old != new else None


def undone_by(draft: Revision) -> Iterator[tuple[Revision, list[Change]]]:
    """The published revisions that came between a draft and the one that it was copied from."""
    if not draft.is_open or not draft.terms.revisions.published().exists():
        return
    base, replaced = dict(flatten(base_of(draft))), _replaced_in(draft)
    if all({e["old"], base.get(e["field"])} & {*replaced[e["field"]]} for e in _lasting(draft)):
        return  # each of its changes was made to what is there now
    earlier = draft.terms.revisions.published().filter(effective_date__lt=draft.effective_date)
    for each in earlier.order_by("effective_date"):
        yield from ((each, e) for later, e in carrying_old_figures(each) if later == draft)


def _lasting(revision: Revision) -> list[Change]:
    passing = (*NOT_CARRIED_OVER, "assumed")
    return [e for e in changes_made(revision) if e["field"].partition(".")[0] not in passing]


def _replaced_in(revision: Revision | None) -> defaultdict[str, list[str | None]]:
    """By field, what its editors saw there and changed; also in those that it corrects."""
    found = defaultdict(list)
    while revision:
        edits = events_of(revision).filter(action__in=(Action.CREATED, Action.CHANGED))
        for change in (change for event in edits for change in event.changes):
            found[change["field"]].append(change["old"])
        revision = revision.supersedes
    return found
