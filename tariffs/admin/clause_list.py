"""A revision's clauses, as its page lists them."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from legal.provisions import Provision

from ..documents.clauses import PrintedClause, clauses_of, printed
from ..models import Clause, Revision
from ..models.revisions import OPEN
from ..outlines import outline_of
from ..rating.parameters import parameters
from ..rating.revisions import Revision as Content
from ..rows import Document

_MOST_OPEN = 20
_FIRST_WORDS = 24


class Listed(NamedTuple):
    clause: PrintedClause
    novelty: str
    former_number: str
    has_history: bool
    is_open: bool

    @property
    def name(self) -> str:
        return self.clause.citation or self.clause.text[:_FIRST_WORDS]


def listed_clauses(
    revision: Revision, document: Document, base: Document, content: Content | None, is_valid: bool
) -> Iterator[Listed]:
    if content and is_valid:
        clauses = clauses_of(content)
    else:
        outline, table = outline_of(document), parameters(content) if content else {}
        clauses = [printed(outline, each, table) for each in outline.entries.values()]
    earlier = outline_of(base).entries
    stored = Clause.objects.filter(revision__terms=revision.terms_id).order_by()
    published = set(
        stored.exclude(revision__status__in=OPEN).values_list("key", flat=True).distinct()
    )
    for clause in clauses:
        was, novelty = earlier.get(clause.key), ""
        if base and clause.entry and not was:
            novelty = _("new")
        elif clause.entry and was and _wording(was.provision) != _wording(clause.entry.provision):
            novelty = _("changed")
        yield Listed(
            clause,
            novelty,
            was.number if was and was.number != clause.number else "",
            clause.key in published or (clause.is_standard and not revision.is_open),
            not clause.is_standard and (len(clauses) <= _MOST_OPEN or bool(novelty and earlier)),
        )


def _wording(provision: Provision) -> tuple[str, str]:
    return provision.title, provision.text
