"""One change in several revisions, which then go through approval together."""

import uuid
from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction

from tabular.messages import Refused, message

from ..files import carried_over
from ..merging import LeftOut, merge
from ..models import AppliedChange, Revision, Terms
from ..queries import change_sets as queries
from ..queries import revisions
from ..queries.obstacles import carrying_old_figures
from ..rows import Document, read_document
from . import drafts


@transaction.atomic
def start(documents: Sequence[Terms], heading: Document) -> list[Revision]:
    change_set = uuid.uuid4()
    return [drafts.start_revision(terms, heading, change_set) for terms in documents]


@transaction.atomic
def apply(source: Revision, terms: Terms, numbers: Mapping[str, str]) -> list[LeftOut]:
    """Make a draft's change in another document. `numbers` are its added clauses', by key."""
    drafts.take_turn(source)
    drafts.require_draft(source)
    application, reason = queries.application_of(source, terms), revisions.why(source)
    document = dict(application.after)
    for key in application.unnumbered_clauses:
        clause = document["clauses"][key] | {"number": numbers.get(key, "")}
        document["clauses"] = document["clauses"] | {key: clause}
    if draft := application.draft:
        day = date.fromisoformat(document["effective"])
        drafts.require_free_date(terms, day, own=draft, corrects=application.corrects)
        drafts.rewrite(draft, document, reason)
    else:
        draft = drafts.create(
            terms, document, base=application.before, supersedes=application.corrects, reason=reason
        )
    _join(draft, source, application.applied)
    return application.left_out


@transaction.atomic
def carry_forward(source: Revision, later: Revision) -> Revision:
    """Make a revision's changes in a later one that was copied without them."""
    drafts.take_turn(source)
    if later not in dict(carrying_old_figures(source)):
        raise Refused(message("{revision} no longer holds the old figures.", revision=later))
    reason = revisions.why(source)
    drafts.take_turn(later)
    draft = later if later.is_open else drafts.start_correction(later, reason)
    before, after = (
        carried_over(each) for each in (revisions.base_of(source), read_document(source))
    )
    mended = merge(before, after, read_document(draft), insist=False).document
    drafts.rewrite(draft, mended, reason)
    if not later.is_open:  # a draft of another change keeps to its own approval
        _join(draft, source, mended)
    return draft


def _join(draft: Revision, source: Revision, applied: Document) -> None:
    AppliedChange.objects.update_or_create(
        source=source, target=draft, defaults={"document": applied}
    )
    if draft.change_set != source.change_set:
        draft.change_set = source.change_set
        draft.save()
