"""What is allowed in a revision, but is more often a slip than meant."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal

from tabular.messages import Message, message

from .documents.notation import write
from .rating.parameters import parameters, split_text
from .rating.revisions import Revision
from .rating.values import Notation


def cautions(revision: Revision, earlier: Revision | None) -> Iterator[Message]:
    yield from _missing_levies(revision)
    if earlier:
        yield from _figures_left_behind(revision, earlier)


def _missing_levies(revision: Revision) -> Iterator[Message]:
    levies = [each for each in revision.adjustments.values() if each.kind == "levy"]
    without = [
        table.name
        for key, table in revision.contract_types.items()
        if not table.tables and not any(levy.covers(key) for levy in levies)
    ]
    if without:
        yield message(
            "No renewable energy levy is charged under {names}. It is added as an adjustment.",
            names="、".join(without),
        )


def _figures_left_behind(revision: Revision, earlier: Revision) -> Iterator[Message]:
    """A figure typed into a clause, unlike a reference, does not follow a change."""
    now = parameters(revision)
    replaced = {
        write(old): write(now[old.path])
        for old in parameters(earlier).values()
        if isinstance(old.value, Decimal)
        and old.notation != Notation.NUMBER
        and old.path in now
        and now[old.path].value != old.value
    }
    for key, clause in revision.clauses.items():
        typed = "\n".join(piece for piece in split_text(clause.text) if isinstance(piece, str))
        typed = unicodedata.normalize("NFKC", typed).replace(" ", "")
        for old, new in replaced.items():
            if re.search(rf"(?<![\d,.円]){re.escape(old)}(?!\d)", typed):
                yield message(
                    "The clause {clause} has {old} typed into it, but this revision changes that "
                    "figure to {new}. Put a reference in its place.",
                    clause=clause.heading or key,
                    old=old,
                    new=new,
                )
