"""Changes to a draft's outline. The clauses around a change keep their order."""

from legal.checks import obstacles
from legal.citing import cited_in
from legal.enlivening import enlivened
from legal.items import Items, with_keys
from legal.outline import with_kinds_kept
from legal.placing import anchored, rearranged
from legal.provisions import PLACEHOLDER, Provision, Provisions
from tabular.messages import Message, Refused, message

from ..models import Clause, Revision
from ..outlines import numbering_of, outline_of, provisions_of
from ..queries.revisions import base_of
from ..rows import read_document, write_clauses
from . import drafts


def with_clause(provisions: Provisions, key: str, clause: Provision) -> dict[str, Provision]:
    placed = rearranged(provisions, {**provisions, key: clause})
    return with_kinds_kept(provisions, anchored(provisions, placed))


def used_item_keys(draft: Revision, provisions: Provisions, key: str) -> set[str]:
    """A new item takes none of these, or it would inherit another's references."""
    versions = Clause.objects.filter(revision__terms=draft.terms_id, key=key)
    texts = versions.values_list("text", flat=True)
    had = {name for text in texts for name in Items(text.split("\n")).by_key}
    return had | {each.item for each in cited_in(provisions) if each.key == key}


def save(draft: Revision, key: str, clause: Provision, reason: str = "") -> None:
    with drafts.editing(draft, reason):
        provisions = provisions_of(read_document(draft))
        text = with_keys(clause.text, used_item_keys(draft, provisions, key))
        write_clauses(draft, with_clause(provisions, key, clause._replace(text=text)))


def remove(draft: Revision, key: str, reason: str = "", *, keep_number: bool = False) -> None:
    with drafts.editing(draft, reason):
        provisions = provisions_of(read_document(draft))
        now = {name: each for name, each in provisions.items() if name != key}
        if keep_number:
            now[key] = provisions[key]._replace(title="", text=PLACEHOLDER)
        write_clauses(draft, with_kinds_kept(provisions, rearranged(provisions, now)))


def enliven(draft: Revision, reason: str = "") -> list[tuple[str, Message]]:
    """Typed numbers and references come to follow the outline. Gives the doubts, by key."""
    with drafts.editing(draft, reason):
        document = read_document(draft)
        if any(obstacles(outline_of(base_of(draft)), outline_of(document))):
            raise Refused(message("Mend the numbers and references that are listed first."))
        live, doubts = enlivened(provisions_of(document), numbering_of(document))
        write_clauses(draft, live)
    return doubts
