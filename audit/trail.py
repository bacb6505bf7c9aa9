"""Writing the trail. Call these inside the transaction that makes the change."""

import hashlib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any, Literal, NotRequired, TypedDict

from django.db import models
from django.utils import translation

from foundation.actors import current_actor
from foundation.bulk import insert_rows

from .models import Action, Event

WORD_SEPARATOR = " / "


class Change(TypedDict):
    field: str  # a column's name, or a path in the tariff file's terms
    label: list[str]  # steps of a name for people, each translated when shown
    old: str | None
    new: str | None
    # How to show both, if not as they are. Words are English, and translated when shown.
    notation: NotRequired[Literal["number", "rate", "words"]]


def event(
    action: Action,
    row: models.Model,
    changes: Iterable[Change] = (),
    reason: str = "",
) -> Event:
    """An unsaved event, for `record_all`."""
    actor = current_actor()
    return Event(
        actor=actor.name,
        user_id=actor.user_id,
        channel=actor.channel,
        request_id=actor.request_id,
        action=action,
        kind=row._meta.label_lower,
        subject=getattr(row, "audit_subject", f"{row._meta.model_name}:{row.pk}"),
        parent=getattr(row, "audit_parent", ""),
        label=str(row),
        changes=list(changes),
        reason=reason,
    )


def record(
    action: Action, row: models.Model, changes: Iterable[Change] = (), reason: str = ""
) -> Event:
    recorded = event(action, row, changes, reason)
    recorded.save()
    return recorded


def record_all(events: Iterable[Event]) -> None:
    names = [field.attname for field in Event._meta.concrete_fields if not field.primary_key]
    insert_rows(Event, names, map(attrgetter(*names), events))


def save(row: Any, reason: str = "", action: Action = Action.CHANGED) -> bool:
    """Save a `Recorded` row with its history and its event. False if nothing changed."""
    stored = type(row)._base_manager.filter(pk=row.pk).first() if row.pk else None
    changes = changes_between(type(row), snapshot(stored) if stored else {}, snapshot(row))
    if changes:
        row._change_reason = reason
        row.save()
        record(action if stored else Action.CREATED, row, changes, reason)
    return bool(changes)


def delete(row: Any, reason: str = "") -> None:
    record(Action.DELETED, row, changes_between(type(row), snapshot(row), {}), reason)
    row._change_reason = reason
    row.delete()


def snapshot(
    row: models.Model, fields: Iterable["models.Field[Any, Any]"] | None = None
) -> dict[str, str]:
    """Of these fields or all, the editable ones that hold a value, as text."""
    return {
        field.name: _text(field, value)
        for field in (row._meta.concrete_fields if fields is None else fields)
        if field.editable
        and not field.primary_key
        and (value := getattr(row, field.name)) not in (None, "")
    }


def fingerprint(state: object) -> str:
    """What a page remembers of plain data, to tell later whether it has changed."""
    return hashlib.sha256(repr(state).encode()).hexdigest()


def changes_between(
    model: type[models.Model], before: Mapping[str, str], after: Mapping[str, str]
) -> list[Change]:
    return [
        Change(field=name, label=[label], old=before.get(name), new=after.get(name))
        for name, label in _english_labels(model).items()
        if before.get(name) != after.get(name)
    ]


@cache
def _english_labels(model: type[models.Model]) -> dict[str, str]:
    with translation.override(None):
        return {field.name: str(field.verbose_name) for field in model._meta.concrete_fields}


def _text(field: "models.Field[Any, Any]", value: object) -> str:
    if hasattr(field, "as_text"):
        return str(field.as_text(value))
    if isinstance(value, Decimal):
        return f"{value.normalize():,f}"
    return str(value)
