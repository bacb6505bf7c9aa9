"""Stored terms, as a tariff file."""

from datetime import date

from ..areas import ELECTRICITY_AREAS
from ..files import Header, TariffFile
from ..models import Revision, Terms
from ..rating.validation import parse
from .revisions import content, valid_content


def tariff_file_of(terms: Terms, *, prefer_drafts: bool = False) -> TariffFile:
    """One revision a date: the published one, or the draft where there is none."""
    by_date: dict[date, Revision] = {}
    for revision in terms.revisions.live().order_by("effective_date"):
        if valid_content(revision) is None:
            continue  # an unfinished draft would not load back
        if revision.effective_date not in by_date or revision.is_open == prefer_drafts:
            by_date[revision.effective_date] = revision
    header = {
        "format": "1",
        "terms": terms.code,
        "name": terms.name,
        "commodity": terms.commodity,
        "area": {"code": terms.area.code, "name": terms.area.name},
        "providers": [
            {
                "code": offer.provider.code,
                "name": offer.provider.name,
                "registration_number": offer.provider.registration_number,
                "billing_from": offer.provider.billing_from,
                "note": offer.note,
            }
            for offer in terms.offers.select_related("provider")
        ],
    }
    if ELECTRICITY_AREAS.get(terms.area.code) == terms.area.name:
        header["area"] = terms.area.code
    return TariffFile(parse(Header, header), [content(each) for each in by_date.values()])
