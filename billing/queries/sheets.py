"""Stored price sheets, and the bases that name them."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

import orjson
from django.db.models import Exists, OuterRef, Q

from tariffs.models import Revision
from tariffs.rating.basis import Basis
from tariffs.rating.sheets import PriceSheet

from ..models import Bill, StoredSheet


@lru_cache(maxsize=256)
def stored_sheet(digest: str) -> PriceSheet:
    return PriceSheet(StoredSheet.objects.get(pk=digest).document)


def stored_basis(inputs: str) -> Basis:
    return Basis.from_json(orjson.loads(inputs), stored_sheet)


def parts_in(inputs: str) -> list[dict[str, Any]]:
    """A cancellation has no inputs."""
    return list(orjson.loads(inputs)["parts"]) if inputs else []


def digests_in(inputs: str) -> frozenset[str]:
    return frozenset(part["sheet"] for part in parts_in(inputs))


def with_their_corrections(revision_ids: Collection[int]) -> list[int]:
    """These, those that they correct and those that correct them."""
    same_day = Revision.objects.filter(
        pk__in=revision_ids, terms=OuterRef("terms"), effective_date=OuterRef("effective_date")
    )
    return list(Revision.objects.filter(Exists(same_day)).values_list("pk", flat=True))


def issued_bill_using(revision: Revision) -> Bill | None:
    """Or using one that it corrects, since that would not come back."""
    uses = Q(pk=None)
    sheets = StoredSheet.objects.filter(revision_id__in=with_their_corrections([revision.pk]))
    for sheet in sheets.only("month"):
        uses |= Q(month=sheet.month, inputs__contains=sheet.digest)
    return next(iter(Bill.objects.issued().filter(uses)[:1]), None)
