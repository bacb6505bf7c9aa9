"""Every published version of one clause, through any renumbering."""

from collections.abc import Iterator
from typing import NamedTuple

from audit.models import Action
from legal.markup import figures_in
from legal.text import Block, Line, blocks, line
from legal.underlining import paired

from ..models import Revision, Terms
from ..models.revisions import OPEN
from ..queries import revisions as queries
from ..rating.parameters import parameters
from .clauses import PrintedClause, printed, standard_clause
from .wording import parts_of


class Version(NamedTuple):
    revision: Revision
    clause: PrintedClause | None  # None where the revision removes it
    earlier: PrintedClause | None
    authors: list[str]
    reasons: list[str]

    @property
    def marked(self) -> tuple[list[Block], ...]:
        return marked(self.earlier, self.clause)


def marked(one: PrintedClause | None, other: PrintedClause | None) -> tuple[list[Block], ...]:
    """Both, with the differences underlined."""
    pairs = list(paired(_lines(one), _lines(other)))
    return tuple(blocks(filter(None, (pair[side] for pair in pairs))) for side in (0, 1))


def _lines(clause: PrintedClause | None) -> list[Line]:
    return [line(clause.citation)._replace(is_heading=True), *clause.lines] if clause else []


def versions_of(terms: Terms, key: str) -> list[Version]:
    """The oldest first. One that was corrected or withdrawn is among them."""
    revisions = terms.revisions.exclude(status__in=OPEN).order_by("effective_date", "published_at")
    found: list[Version] = []
    clauses: dict[int | None, PrintedClause | None] = {}
    standing = None
    for revision in revisions:
        clause = clauses[revision.pk] = clause_in(revision, key)
        earlier = clauses.get(revision.supersedes_id, standing)
        is_moved = (
            revision.supersedes and revision.supersedes.effective_date != revision.effective_date
        )
        if _lines(clause) != _lines(earlier) or (is_moved and _lines(clause) != _lines(standing)):
            fields = (*_fields(revision, key), *_fields(revision.supersedes, key))
            found.append(Version(revision, clause, earlier, *_who_and_why(revision, fields)))
        standing = standing if revision.retired_at else clause
    return found


def clause_in(revision: Revision, key: str) -> PrintedClause | None:
    content = queries.content(revision)
    if entry := content.outline.entries.get(key):
        return printed(content.outline, entry, parameters(content))
    parts = parts_of(content)
    return standard_clause(key, parts[key], content) if key in parts else None


def _fields(revision: Revision | None, key: str) -> Iterator[str]:
    """The paths of all that it prints."""
    yield from (f"clauses.{key}.", f"{key}.")
    content = revision and queries.content(revision)
    if content and key in content.clauses:
        table = parameters(content)
        yield from (f"{table[name].path}." for name in figures_in(content.clauses[key].text))


def _who_and_why(revision: Revision, fields: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """A clause that only moved along with others goes down to the revision's author."""
    edits = queries.events_of(revision).filter(action__in=(Action.CREATED, Action.CHANGED))
    own = [
        event
        for event in edits.order_by("id")
        if any(f"{change['field']}.".startswith(fields) for change in event.changes)
    ]
    authors = [each.actor for each in own] or [revision.author]
    reasons = [revision.reason, queries.why(revision), *(each.reason for each in own)]
    return list(dict.fromkeys(authors)), list(dict.fromkeys(filter(None, reasons)))
