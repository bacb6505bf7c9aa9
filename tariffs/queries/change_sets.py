"""What applying a draft's change to another terms document would do."""

from typing import NamedTuple

from audit.trail import Change
from foundation.reach import within_reach
from tabular.messages import Refused, message

from ..differences import changes_between
from ..merging import LeftOut, merge
from ..models import AppliedChange, Revision, RevisionQuerySet, Terms
from ..rows import Document, read_document
from . import revisions

# What revisions that were started together have in common.
_HEADING = ("effective", "reason", "changeover")


class Application(NamedTuple):
    """A draft's change, as it would be made in `terms`."""

    terms: Terms
    draft: Revision | None  # None if it is yet to be made
    corrects: Revision | None
    before: Document
    after: Document
    applied: Document  # the change alone, on what the target started from
    left_out: list[LeftOut]

    @property
    def changes(self) -> list[Change]:
        return changes_between(self.before, self.after)

    @property
    def unnumbered_clauses(self) -> list[str]:
        """The keys of the clauses that it adds, each of which needs a number there."""
        return [
            key
            for key, clause in self.after.get("clauses", {}).items()
            if key not in self.before.get("clauses", {}) and {"number", "after"}.isdisjoint(clause)
        ]


def members(revision: Revision) -> RevisionQuerySet:
    """The revisions that carry the same change, this one included."""
    together = Revision.objects.filter(change_set=revision.change_set).select_related("terms")
    return within_reach(together).order_by("effective_date", "id")


def application_of(source: Revision, terms: Terms) -> Application:
    if terms == source.terms or terms.commodity != source.terms.commodity:
        raise Refused(message("The change cannot be applied to {terms}.", terms=terms))
    draft = _draft_in(terms, source)
    corrects = draft.supersedes if draft else _to_correct(terms, source)
    if draft:
        base = revisions.base_of(draft)
    elif corrects:
        base = read_document(corrects)
    else:
        base = revisions.starting_point(terms, source.effective_date)
    if not base:
        raise Refused(message("{terms} has no earlier revision to change.", terms=terms))

    old, new = revisions.base_of(source), read_document(source)
    applied, left_out = merge(_without_numbers(old), _without_numbers(new), base)
    left_out += _renumbered(old, new)
    if draft is None:
        return Application(terms, None, corrects, base, applied, applied, left_out)

    # Only what differs from the last application moves, so the draft's own edits stay.
    current = read_document(draft)
    after, clashes = merge(last_applied(source, draft), applied, current)
    return Application(terms, draft, corrects, current, after, applied, left_out + clashes)


def last_applied(source: Revision, draft: Revision) -> Document:
    """What the change alone last made of the draft."""
    if last := AppliedChange.objects.filter(source=source, target=draft).first():
        return dict(last.document)
    current = {} if draft.supersedes else read_document(draft)
    return revisions.base_of(draft) | {key: current[key] for key in _HEADING if key in current}


def lags_behind(target: Revision, source: Revision) -> bool:
    """Whether applying `source` now would change `target`."""
    try:
        return target.is_draft and bool(application_of(source, target.terms).changes)
    except Refused:
        return False


def _draft_in(terms: Terms, source: Revision) -> Revision | None:
    drafts = terms.revisions.open()
    draft = drafts.filter(effective_date=source.effective_date).first()
    if draft is None and source.supersedes is None:  # one of the two dates may have been moved
        draft = drafts.filter(change_set=source.change_set).first()
    if draft and not draft.is_draft:
        raise Refused(message("{revision} is no longer a draft.", revision=draft))
    return draft


def _to_correct(terms: Terms, source: Revision) -> Revision | None:
    day = (source.supersedes or source).effective_date
    published = terms.revisions.published().filter(effective_date=day).first()
    if source.supersedes and not published:
        raise Refused(message("{terms} has no revision of {day} to correct.", terms=terms, day=day))
    return published


def _without_numbers(document: Document) -> Document:
    clauses = {
        key: {name: value for name, value in clause.items() if name != "number"}
        for key, clause in document.get("clauses", {}).items()
    }
    return document | {"clauses": clauses} if clauses else document


def _renumbered(old: Document, new: Document) -> list[LeftOut]:
    return [
        LeftOut(f"clauses.{key}.number", message("Each document keeps its own clause numbers."))
        for key, clause in new.get("clauses", {}).items()
        if clause.get("number") != old.get("clauses", {}).get(key, clause).get("number")
    ]
