"""From a document that is typed throughout to one whose numbers and references follow changes."""

from tabular.messages import Message

from .itemising import with_derived_numbers, with_items
from .mentions import linked
from .outline import Outline
from .provisions import Numbering, Provision, Provisions


def enlivened(
    provisions: Provisions, numbering: Numbering
) -> tuple[dict[str, Provision], list[tuple[str, Message]]]:
    """It prints the same words. With it come the doubts, each under its clause's key."""
    outline = Outline(with_derived_numbers(with_items(provisions), numbering), numbering)
    live, doubts = {}, []
    for key, entry in outline.entries.items():
        text, own = linked(outline, entry)
        live[key] = entry.provision._replace(text=text)
        doubts += [(key, each) for each in own]
    return live, doubts
