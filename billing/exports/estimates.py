"""A row for each contract of a simulation or a move."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet

from foundation.language import say
from tabular.writing import csv_chunks

from ..models import Impact, MovedContract
from ..models.impacts import notes_in

_PARTIES = {"contract": "contract__number", "customer": "customer__code", "name": "customer__name"}
_FIGURES = ("contract_type", "quantity", "before", "after", "difference")
_OWN = {Impact: {"bills": "bills"}, MovedContract: {"status": "standing", "from": "day"}}


def estimates_csv(rows: QuerySet[Any]) -> Iterator[str]:
    figures = {name: name for name in _FIGURES}
    return with_notes(rows, _PARTIES | figures | _OWN[rows.model])


def with_notes(rows: QuerySet[Any], columns: Mapping[str, Any]) -> Iterator[str]:
    """`columns` are fields by heading."""
    found = (
        rows.prefetch_related(None).order_by("contract_id").values_list(*columns.values(), "notes")
    )
    said = lru_cache(maxsize=1024)(notes_said)
    cells = ((*row[:-1], said(row[-1])) for row in found.iterator(chunk_size=5000))
    return csv_chunks((*columns, "note"), cells)


def notes_said(notes: str) -> str:
    return " ".join(map(say, notes_in(notes)))
