"""Stored price sheets, and the bases that name them."""

from functools import lru_cache

import orjson
from django.db.models import Q

from tariffs.models import Revision
from tariffs.rating.basis import Basis
from tariffs.rating.sheets import PriceSheet

from ..models import Bill, StoredSheet


@lru_cache(maxsize=256)
def stored_sheet(digest: str) -> PriceSheet:
    return PriceSheet(StoredSheet.objects.get(pk=digest).document)


def stored_basis(inputs: str) -> Basis:
    return Basis.from_json(orjson.loads(inputs), stored_sheet)


def digests_in(inputs: str) -> frozenset[str]:
    """A cancellation has no inputs."""
    return frozenset(part["sheet"] for part in orjson.loads(inputs or "{}").get("parts", ()))


def issued_bill_using(revision: Revision) -> Bill | None:
    uses = Q(pk=None)
    for sheet in StoredSheet.objects.filter(revision_id=revision.pk).only("month"):
        uses |= Q(month=sheet.month, inputs__contains=sheet.digest)
    return next(iter(Bill.objects.issued().filter(uses)[:1]), None)
