"""The words around a document's clauses or table, which every format sets alike."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ..models import HouseStyle, Revision, Status, Terms

Role = Literal["title", "heading", "plain", "right", "centre", "note"]
_STANDING = {Status.SUPERSEDED: "（訂正前）", Status.WITHDRAWN: "（取消済み）"}


class Paragraph(NamedTuple):
    text: str
    role: Role = "plain"


def standing_of(revision: Revision) -> str:
    return "（案）" if revision.is_open else _STANDING.get(Status(revision.status), "")


def providers_of(documents: Iterable[Terms]) -> str:
    offers = (each for terms in documents for each in terms.offers.select_related("provider"))
    return "、".join(dict.fromkeys(map(str, offers)))


def house_style(terms: Terms) -> HouseStyle:
    """That of the first of its providers that has set one."""
    styles = HouseStyle.objects.filter(provider__offers__terms=terms)
    return styles.order_by("provider__offers__id").first() or HouseStyle()
