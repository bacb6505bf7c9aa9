"""Between a revision's rows and its document: the same content in the tariff file's terms."""

from collections.abc import Mapping
from copy import deepcopy
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any, cast

from simple_history.utils import bulk_create_with_history

from legal.placing import in_order
from legal.provisions import Provision, Provisions, documents_of, provisions_in

from . import models
from .rating.rounding import plain

Document = dict[str, Any]

# Each column, and its place in the document.
REVISION_COLUMNS = {
    "effective_date": "effective",
    "reason": "reason",
    "assumed": "assumed",
    "source": "source",
    "changeover_by": "changeover.by",
    "first_month": "changeover.first_month",
    "tax_rate": "tax.rate",
    "tax_prices": "tax.prices",
}
MEASURE_COLUMNS = {
    "supplied_by": "supplied_by",
    "first_obligation_from": "first_obligation.from",
    "first_obligation_to": "first_obligation.to",
    "tax_rate": "tax.rate",
    "tax_prices": "tax.prices",
}
REVISION_RULES = ("proration", "rounding", "late_payment", "values")
_REVISION_SETTINGS = (*REVISION_RULES, "layout")
CLAUSE_COLUMNS = {name: name for name in Provision._fields}
_ENTRY_COLUMNS = {"adjustments": "kind", "contract_types": "name"}  # the rest is in `settings`


def read_document(revision: models.Revision) -> Document:
    """What the rows say now. A draft's may not be valid yet."""
    if revision.published_at is None:
        return _read_rows(revision)
    return deepcopy(_published_rows(revision, revision.published_at))


@lru_cache(maxsize=64)
def _published_rows(revision: models.Revision, published_at: datetime) -> Document:
    """They never change, and one page of a draft asks for those that it amends many times."""
    return _read_rows(revision)


def _read_rows(revision: models.Revision) -> Document:
    adjustments = list(models.Adjustment.objects.filter(revision=revision))
    types = list(models.ContractType.objects.filter(revision=revision))

    def entries(measure: models.Measure | None) -> Document:
        owner = measure and measure.pk
        removed = (
            (measure.removed_adjustments, measure.removed_contract_types) if measure else ("", "")
        )
        return {
            "adjustments": dict.fromkeys(removed[0].split())
            | {
                row.key: {"kind": row.kind, **row.settings}
                for row in adjustments
                if row.measure_id == owner
            },
            "contract_types": dict.fromkeys(removed[1].split())
            | {
                row.key: {"name": row.name, **row.settings}
                for row in types
                if row.measure_id == owner
            },
        }

    return _without_empty(
        _read(revision, REVISION_COLUMNS)
        | deepcopy(revision.settings)
        | entries(None)
        | {
            "clauses": _read_clauses(revision),
            "transitional": [
                _without_empty(_read(measure, MEASURE_COLUMNS) | entries(measure))
                for measure in models.Measure.objects.filter(revision=revision)
            ],
        }
    )


def write_document(revision: models.Revision, document: Document) -> None:
    """Make a draft's rows say this, and save them."""
    revision.settings = {key: document[key] for key in _REVISION_SETTINGS if document.get(key)}
    _write(revision, REVISION_COLUMNS, document)
    for children in (revision.measures, revision.adjustments, revision.contract_types):
        children.all().delete()
    _write_entries(revision, None, document)
    write_clauses(revision, provisions_in(document.get("clauses", {})))
    for restated in document.get("transitional", ()):
        measure = models.Measure(
            revision=revision,
            removed_adjustments=_removed(restated.get("adjustments", {})),
            removed_contract_types=_removed(restated.get("contract_types", {})),
        )
        _write(measure, MEASURE_COLUMNS, restated)
        _write_entries(revision, measure, restated)


def _read_clauses(revision: models.Revision) -> Document:
    rows = models.Clause.objects.filter(revision=revision).values_list("key", *Provision._fields)
    provisions = {key: Provision(*columns) for key, *columns in rows}
    is_placed = any(each.after for each in provisions.values())
    order = dict.fromkeys([*(in_order(provisions) if is_placed else ()), *provisions])
    return documents_of({key: provisions[key] for key in order})


def write_clauses(revision: models.Revision, provisions: Provisions) -> None:
    """Only the rows that differ: a document has hundreds."""
    stored = {row.key: row for row in revision.clauses.all()}
    for key, row in stored.items():
        if key not in provisions:
            row.delete()
        elif provisions[key] != tuple(getattr(row, name) for name in Provision._fields):
            vars(row).update(provisions[key]._asdict())
            row.save()
    new = [
        models.Clause(revision=revision, key=key, **each._asdict())
        for key, each in provisions.items()
        if key not in stored
    ]
    if new:
        bulk_create_with_history(new, models.Clause, batch_size=500)


def _removed(entries: Mapping[str, Any]) -> str:
    return " ".join(key for key, entry in entries.items() if entry is None)


def _write_entries(
    revision: models.Revision, measure: models.Measure | None, document: Document
) -> None:
    for section, column in _ENTRY_COLUMNS.items():
        for key, entry in document.get(section, {}).items():
            if entry is not None:
                settings = {name: value for name, value in entry.items() if name != column}
                stated = {column: entry[column], "settings": settings}
                getattr(revision, section).create(measure=measure, key=key, **stated)


def _read(row: Any, columns: Mapping[str, str]) -> Document:
    """Columns at their default are left out, as they would be from a file."""
    document: Document = {}
    for column, path in columns.items():
        field, value = row._meta.get_field(column), getattr(row, column)
        if value != field.get_default():
            put(document, path, field.as_text(value) if hasattr(field, "as_text") else _text(value))
    return document


def put(document: Document, path: str, value: Any) -> None:
    """Lists count from 1."""
    *parents, key = path.split(".")
    for parent in parents:
        is_list = isinstance(holder := cast("Any", document), list)
        document = holder[int(parent) - 1] if is_list else holder.setdefault(parent, {})
    document[key] = value


def get(document: Document, path: str) -> Any:
    """None if the document has nothing there."""
    value: Any = document
    for step in path.split("."):
        value = child(value, step)
    return value


def child(holder: Any, step: str) -> Any:
    """Lists count from 1."""
    if isinstance(holder, list):
        holder = {str(number): item for number, item in enumerate(holder, 1)}
    return holder.get(step) if isinstance(holder, dict) else None


def _write(row: Any, columns: Mapping[str, str], document: Document) -> None:
    for column, path in columns.items():
        field, value = row._meta.get_field(column), get(document, path)
        setattr(row, column, field.get_default() if value is None else field.to_python(value))
    row.save()


def _text(value: object) -> str:
    return f"{plain(value):f}" if isinstance(value, Decimal) else str(value)


def _without_empty(document: Document) -> Document:
    return {key: value for key, value in document.items() if value not in (None, [], {})}
