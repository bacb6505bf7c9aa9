"""Makes the text of a file the clauses of a draft. It never publishes."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from django.db import transaction

from legal.checks import mistakes
from legal.reading.understanding import Doubt, Reading, understood
from legal.sources import Source
from tabular.messages import Refused, message

from ..documents import notation
from ..documents.binding import Disagreement, Figures, Offer, Typed, with_bound
from ..documents.paragraphs import house_style
from ..models import Revision, Terms
from ..outlines import outline_of, provisions_of, with_provisions
from ..queries import revisions as queries
from ..rating.clauses import CLAUSE_LENGTH
from ..rows import Document, read_document
from . import drafts


class Proposal(NamedTuple):
    reading: Reading
    offers: list[Offer]
    disagreements: list[Disagreement]
    added: list[str]  # keys
    removed: list[str]  # citations

    def doubts(self) -> list[Doubt]:
        return self.reading.doubts + [
            Doubt(
                typed.key,
                message(
                    "The text says {typed}, but the tariff's {path} is {words}.",
                    typed=typed.words,
                    path=path,
                    words=words,
                ),
            )
            for typed, path, words in self.disagreements
        ]


def _draft_of(terms: Terms, day: date) -> Revision | None:
    if (draft := terms.revisions.filter(effective_date=day).open().first()) is None:
        drafts.require_free_date(terms, day)
    else:
        drafts.require_draft(draft)
    return draft


def propose(
    source: Source, terms: Terms, day: date, mends: Mapping[int, str] | None = None
) -> Proposal:
    """What the draft of that date would become. Nothing is stored."""
    draft = _draft_of(terms, day)
    base = queries.base_of(draft) if draft else queries.starting_point(terms, day)
    document = read_document(draft) if draft else base | {"effective": day.isoformat()}
    tariff = {name: each for name, each in document.items() if name != "clauses"}
    with notation.calendar(has_eras=house_style(terms).has_eras):
        figures = Figures(queries.content_so_far(tariff, terms))
    before = outline_of(document)
    reading = understood(
        source, mends, [before, outline_of(base)], lambda name: figures.words.get(name, "")
    )
    entries = reading.outline.entries
    offers, disagreements = figures.compared(
        reading.outline.provisions, provisions_of(base) | provisions_of(document)
    )
    added = [key for key in entries if key not in before.entries]
    removed = [each.citation or key for key, each in before.entries.items() if key not in entries]
    return Proposal(reading, offers, disagreements, added, removed)


@transaction.atomic
def make_draft(
    proposal: Proposal, terms: Terms, day: date, bound: Iterable[tuple[Typed, str]], reason: str
) -> Revision:
    """`reason` is for the trail, and for a new draft."""
    outline = proposal.reading.outline
    if causes := [each.cause for each in mistakes(outline)]:
        raise Refused(*causes)
    provisions = with_bound(outline.provisions, bound)
    if any(len(each.text) > CLAUSE_LENGTH for each in provisions.values()):
        most = f"{CLAUSE_LENGTH:,}"
        raise Refused(message("A clause has more than {limit} characters.", limit=most))
    drafts.take_turn()
    heading = {"effective": day.isoformat(), "reason": reason}
    draft = _draft_of(terms, day) or drafts.start_revision(terms, heading)
    document = with_provisions(read_document(draft), provisions)
    layout: Document = {name: each for name, each in outline.numbering._asdict().items() if each}
    drafts.rewrite(draft, document | {"layout": layout | {"is_whole": True}}, reason)
    return draft
