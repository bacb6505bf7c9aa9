"""Makes the text of a file the clauses of a draft. It never publishes."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from django.db import transaction

from legal.checks import mistakes
from legal.outline import Outline
from legal.reading.identity import is_reworded
from legal.reading.understanding import Doubt, Reading, understood
from legal.sources import Source
from tabular.messages import Refused, message

from ..binding.binder import Binder, Binding, Disagreement, Typed, with_bound
from ..documents import notation
from ..documents.paragraphs import house_style
from ..models import Revision, Terms
from ..outlines import outline_of, provisions_of, with_provisions
from ..queries import revisions as queries
from ..rating.clauses import CLAUSE_LENGTH
from ..rows import Document, read_document
from . import drafts


class Proposal(NamedTuple):
    reading: Reading
    bindings: list[Binding]
    disagreements: list[Disagreement]
    added: list[str]  # keys
    removed: list[str]  # citations
    binder: Binder

    def doubts(self) -> list[Doubt]:
        return self.reading.doubts + [
            Doubt(
                typed.key,
                message(
                    "The text says {typed}, but the tariff's {path} is {words}.",
                    typed=typed.words,
                    path=self.binder.label(path),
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


def _others(terms: Terms, day: date) -> list[Outline]:
    """The nearest on each side, since versions may be read in any order and wait as drafts."""
    live = terms.revisions.live()
    earlier = live.filter(effective_date__lt=day).order_by("-effective_date").first()
    later = live.filter(effective_date__gt=day).order_by("effective_date").first()
    wanted = (earlier if earlier and earlier.is_open else None, later)
    return [outline_of(read_document(each)) for each in wanted if each]


def propose(
    source: Source, terms: Terms, day: date, mends: Mapping[int, str] | None = None
) -> Proposal:
    """What the draft of that date would become. Nothing is stored."""
    draft = _draft_of(terms, day)
    base = queries.base_of(draft) if draft else queries.starting_point(terms, day)
    document = read_document(draft) if draft else base | {"effective": day.isoformat()}
    tariff = {name: each for name, each in document.items() if name != "clauses"}
    with notation.calendar(has_eras=house_style(terms).has_eras):
        binder = Binder(queries.content_so_far(tariff, terms))
    before, amended = outline_of(document), outline_of(base)

    def figure(name: str) -> str:
        return binder.words.get(name, "")

    reading = understood(source, mends, [before, amended, *_others(terms, day)], figure)
    entries = reading.outline.entries
    for key, own in before.entries.items():
        is_edited = key not in amended.entries or is_reworded(own, amended.entries[key], figure)
        if is_edited and key in entries and is_reworded(own, entries[key], figure):
            cause = message("The draft had wording of its own here. The file's replaces it.")
            reading.doubts.append(Doubt(key, cause))
    if not binder.words:
        cause = message("The draft's figures are not finished, so none is bound or checked.")
        reading.doubts.append(Doubt("", cause))
    bindings, disagreements = binder.compared(
        reading.outline, provisions_of(base) | provisions_of(document)
    )
    added = [key for key in entries if key not in before.entries]
    removed = [each.citation or key for key, each in before.entries.items() if key not in entries]
    return Proposal(reading, bindings, disagreements, added, removed, binder)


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
