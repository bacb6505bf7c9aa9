"""Stored price sheets, and the bases that name them."""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal
from functools import lru_cache
from typing import Any

import orjson
from django.db.models import Exists, OuterRef, Q

from tariffs.models import Revision
from tariffs.rating.basis import Basis
from tariffs.rating.contract_types import ContractType
from tariffs.rating.rounding import FULL, Ratio
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.sizes import Size

from ..models import Bill, StoredSheet


@lru_cache(maxsize=256)
def stored_sheet(digest: str) -> PriceSheet:
    return PriceSheet(StoredSheet.objects.get(pk=digest).document)


def stored_basis(inputs: str) -> Basis:
    return Basis.from_json(orjson.loads(inputs), stored_sheet)


def from_parts_on(inputs: str) -> str:
    """Shorter inputs, found without parsing, that bills of any quantity share."""
    return inputs and "{" + inputs[inputs.index('"parts":') :]


def parts_in(inputs: str) -> list[dict[str, Any]]:
    """A cancellation has no inputs."""
    return list(orjson.loads(inputs)["parts"]) if inputs else []


def digests_in(inputs: str) -> frozenset[str]:
    return frozenset(part["sheet"] for part in parts_in(inputs))


def sizes_in(inputs: str) -> list[tuple[ContractType, Size | None]]:
    return [
        (_table(part), Size(Decimal(size[0]), size[1]) if (size := part.get("size")) else None)
        for part in parts_in(inputs)
    ]


def use_by_band(inputs: str) -> dict[str, int]:
    """Watt-hours by name, for the bands that had any half hour in the period."""
    used: dict[str, int] = defaultdict(int)
    for part in parts_in(inputs):
        for band, _, watt_hours in part.get("band_sums", ()):
            used[_table(part).timetable.bands[band].name] += watt_hours
    return dict(used)


def is_prorated(inputs: str) -> bool:
    return Ratio(*orjson.loads(inputs)["ratio"]) != FULL


def _table(part: dict[str, Any]) -> ContractType:
    return stored_sheet(part["sheet"]).table(part["contract_type"], part.get("measure"))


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
        uses |= Q(month=sheet.month, calculation__inputs__contains=sheet.digest)
    return next(iter(Bill.objects.issued().filter(uses)[:1]), None)
