from collections.abc import Collection, Sequence
from contextlib import suppress
from copy import deepcopy
from itertools import groupby, permutations
from typing import Any

from django.db import transaction

from tabular.messages import Refused

from ..models import AppliedChange, Revision
from ..queries import change_sets
from ..queries import revisions as queries
from ..rating.validation import InvalidTariff
from ..repricing.proposals import NewPrice
from ..rows import Document, put, read_document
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
        figure, own = _at(application.applied, path), _at(application.before, path)
        if figure and _at(last, path) and own != _at(base, path):
            put(document, path, figure)
    if document != last:
        AppliedChange.objects.update_or_create(
            source=source, target=target, defaults={"document": document}
        )


def _at(document: Document, path: str) -> Any:
    found: Any = document
    with suppress(LookupError, TypeError, ValueError):
        for step in path.split("."):
            found = found[int(step) - 1 if isinstance(found, list) else step]
        return found if isinstance(found, str) else None
    return None
