"""The outline of a revision's document, which need not be valid yet."""

from legal.outline import Outline
from legal.provisions import Numbering, Provision, Provisions, documents_of, provisions_in

from .rows import Document


def provisions_of(document: Document) -> dict[str, Provision]:
    return provisions_in(document.get("clauses", {}))


def numbering_of(document: Document) -> Numbering:
    layout = document.get("layout", {})
    return Numbering(**{name: layout[name] for name in Numbering._fields if name in layout})


def outline_of(document: Document) -> Outline:
    return Outline(provisions_of(document), numbering_of(document))


def with_provisions(document: Document, provisions: Provisions) -> Document:
    rest = {key: value for key, value in document.items() if key != "clauses"}
    return rest | {"clauses": documents_of(provisions)} if provisions else rest
