from collections.abc import Collection, Sequence
from contextlib import suppress
from copy import deepcopy
from itertools import groupby, permutations

from django.db import transaction

from tabular.messages import Refused

from ..models import AppliedChange, Revision
from ..queries import change_sets
from ..queries import revisions as queries
from ..rating.validation import InvalidTariff
from ..repricing.proposals import NewPrice
from ..rows import Document, get, put, read_document
from . import drafts


@transaction.atomic
def set_prices(changes: Sequence[NewPrice], reason: str) -> None:
    """Call it in the turn in which the drafts were read."""
    for draft, own in groupby(changes, lambda each: each.draft.revision):
        document = read_document(draft)
        for each in own:
            put(document, each.price.path, f"{each.figure:f}")
        if problems := queries.problems_in(document, draft.terms):
            raise InvalidTariff(problems)
        drafts.rewrite(draft, document, reason)
    members = change_sets.members(changes[0].draft.revision) if changes else ()
    for source, target in permutations([each for each in members if each.is_draft], 2):
        with suppress(Refused):  # then it cannot be applied there either
            _count_as_applied(source, target, {each.price.path for each in changes})


def _count_as_applied(source: Revision, target: Revision, paths: Collection[str]) -> None:
    """Where each has a new price of its own, applying the change must not copy one to the other."""
    application, base = change_sets.application_of(source, target.terms), queries.base_of(target)
    if application.draft != target:
        return
    last = change_sets.last_applied(source, target)
    document = deepcopy(last)
    for path in paths:
        figure, own = _figure_at(application.applied, path), _figure_at(application.before, path)
        if figure and _figure_at(last, path) and own != _figure_at(base, path):
            put(document, path, figure)
    if document != last:
        AppliedChange.objects.update_or_create(
            source=source, target=target, defaults={"document": document}
        )


def _figure_at(document: Document, path: str) -> str | None:
    found = get(document, path)
    return found if isinstance(found, str) else None
