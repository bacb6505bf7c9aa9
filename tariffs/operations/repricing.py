from collections.abc import Sequence
from itertools import groupby

from django.db import transaction

from ..queries import revisions as queries
from ..rating.validation import InvalidTariff
from ..repricing.moves import NewPrice
from ..rows import put, read_document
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
