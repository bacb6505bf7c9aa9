"""Making a draft from a 新旧対照表. It is never submitted or published here."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal, InvalidOperation

from django.db import transaction

from legal.sources import read_source
from tabular.messages import Refused, message

from ..differences import flatten
from ..models import Revision, Terms
from ..notices.findings import Proposal, Reading, applied
from ..notices.layout import NOTICE, blocks_of
from ..notices.reading import read
from ..queries import revisions as queries
from ..rows import Document, read_document
from . import drafts

REASON = "新旧対照表による改定"  # customers read it, so it is in the language of the terms


def read_notice(data: bytes, terms: Terms, effective: date) -> Reading:
    """What the notice proposes. Nothing is written."""
    before = queries.previous(Revision(terms=terms, effective_date=effective))
    if before is None or (content := queries.valid_content(before)) is None:
        raise Refused(
            message(
                "{terms} has no finished revision before {day} to read the notice against.",
                terms=terms.code,
                day=effective,
            )
        )
    return read(blocks_of(read_source(data, manner=NOTICE)), content, effective)


@transaction.atomic
def draft_from(proposals: Sequence[Proposal], terms: Terms, effective: date) -> Revision:
    """Into the draft of that date, or a new one."""
    drafts.take_turn()
    draft = terms.revisions.filter(effective_date=effective).open().first()
    if draft is None:
        draft = drafts.start_revision(terms, {"effective": effective.isoformat(), "reason": REASON})
    document = read_document(draft)
    for proposal in proposals:
        document = _with(proposal, document)
    drafts.rewrite(draft, document, REASON)
    return draft


def _with(proposal: Proposal, document: Document) -> Document:
    """Someone's own edit of the draft is never overwritten."""
    figures = dict(flatten(document))
    held = figures.get(proposal.path)
    names = {path: name for path, name in flatten(dict(proposal.along)) if path.endswith(".name")}
    if _is_same(held, proposal.after) and names.items() <= figures.items():
        return document
    has_entry = any(path.startswith(f"{entry}.") for entry in proposal.along for path in figures)
    if _is_same(held, proposal.before) and not has_entry:
        with suppress(LookupError):
            return applied(document, [proposal])
    raise Refused(
        message("The draft of that date already has another change to {path}.", path=proposal.path)
    )


def _is_same(one: str | None, other: str | None) -> bool:
    try:
        return one == other or Decimal(one or "") == Decimal(other or "")
    except InvalidOperation:
        return False
