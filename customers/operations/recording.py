"""History and trail for rows that arrive, and change, by the thousand."""

from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

from django.db import models
from django.db.models import Exists, OuterRef, Value
from django.utils import timezone

from audit import trail
from audit.models import BASELINE, Action, Event
from foundation.actors import Actor, current_actor
from foundation.bulk import batches, delete_rows, insert_selected, update_rows
from tabular.intake import Tally
from tabular.messages import gettext_noop

from ..models import IntervalDay, Reading

_CHANGES_A_BATCH = 1_000  # each takes several model instances
_COUNTS = (gettext_noop("new"), gettext_noop("changed"), gettext_noop("unchanged"))


def record_import(model: type[models.Model], name: str, origin: str, tally: Tally) -> None:
    """The one event that stands for all of a file's new rows."""
    actor, counts = current_actor(), asdict(tally)
    Event.objects.create(
        actor=actor.name,
        user_id=actor.user_id,
        channel=actor.channel,
        request_id=actor.request_id,
        action=Action.IMPORTED,
        kind=model._meta.label_lower,
        subject=_import_subject(model),
        label=name,
        changes=[
            trail.Change(field=each, label=[each], old=None, new=f"{counts[each]:,}")
            for each in _COUNTS
        ],
        reason=origin,
    )


def first_import(model: type[models.Model], origin_ending: str) -> Event | None:
    """Of a file of use, one provider's staff took only their own supply points."""
    events = Event.objects.filter(subject=_import_subject(model), reason__endswith=origin_ending)
    own = current_actor().providers if model in (Reading, IntervalDay) else None
    for event in events.order_by("pk"):
        theirs = own and Actor(event.actor, event.channel, event.user_id).providers
        if not (own and theirs and own.isdisjoint(theirs)):
            return event
    return None


def _import_subject(model: type[models.Model]) -> str:
    return f"import:{model._meta.model_name}"


def keep_baselines(model: Any, keys: Collection[int]) -> None:
    """A row that came in bulk has no history, and gets its first version before it changes."""
    known = Exists(model.history.filter(id=OuterRef("pk")))
    # Whoever changes it now did not import it.
    _add_history(model.objects.filter(~known, pk__among=keys), "+", BASELINE, None)


def _add_history(rows: "models.QuerySet[Any]", kind: str, reason: str, user_id: int | None) -> None:
    """The rows as they are stored now."""
    history = rows.model.history.model
    insert_selected(
        history,
        rows,
        **{field.name: field.attname for field in history.tracked_fields},
        history_date=Value(timezone.now()),
        history_type=Value(kind),
        history_change_reason=Value(reason),
        history_user=Value(user_id, models.BigIntegerField()),
    )


def save_row(row: Any, reason: str) -> bool:
    """`trail.save` for a row that may have come in bulk."""
    stored = type(row).objects.filter(pk=row.pk).first()
    if stored and trail.snapshot(stored) != trail.snapshot(row):
        keep_baselines(type(row), [row.pk])
    return trail.save(row, reason)


def delete_row(row: Any, reason: str = "") -> None:
    keep_baselines(type(row), [row.pk])
    trail.delete(row, reason)


def change_rows(model: Any, values: Mapping[int, Mapping[str, Any]], reason: str) -> None:
    """`trail.save` for many stored rows. `values` are by key, and then by attribute."""
    for keys in batches(sorted(values), _CHANGES_A_BATCH):
        _change_batch(model, {pk: values[pk] for pk in keys}, reason)


def _change_batch(model: Any, values: Mapping[int, Mapping[str, Any]], reason: str) -> None:
    rows = model.objects.filter(pk__among=values)
    keep_baselines(model, values)
    events = []
    for row in rows.select_related().order_by("pk"):
        new = {at: value for at, value in values[row.pk].items() if getattr(row, at) != value}
        fields = [model._meta.get_field(at) for at in new]
        before = trail.snapshot(row, fields)
        for attribute, value in new.items():
            setattr(row, attribute, value)
        changes = trail.changes_between(model, before, trail.snapshot(row, fields))
        events.append(trail.event(Action.CHANGED, row, changes, reason))
    attributes = list(next(iter(values.values())))
    names = [model._meta.get_field(at).name for at in attributes]
    update_rows(model, names, ([*(own[at] for at in attributes), pk] for pk, own in values.items()))
    _add_history(rows, "~", reason, current_actor().user_id)
    trail.record_all(events)


def record_created(rows: "models.QuerySet[Any]", reason: str) -> None:
    """History and an event each, for rows just inserted that may be the cause of a correction."""
    _add_history(rows, "+", reason, current_actor().user_id)
    trail.record_all(
        trail.event(
            Action.CREATED, row, trail.changes_between(rows.model, {}, trail.snapshot(row)), reason
        )
        for row in rows.select_related()
    )


def delete_rows_recorded(rows: "models.QuerySet[Any]", reason: str) -> None:
    """`delete_row` for many, to which nothing refers."""
    model, deleted = rows.model, list(rows.select_related())
    keep_baselines(model, [row.pk for row in deleted])
    _add_history(rows, "-", reason, current_actor().user_id)
    trail.record_all(
        trail.event(
            Action.DELETED, row, trail.changes_between(model, trail.snapshot(row), {}), reason
        )
        for row in deleted
    )
    delete_rows(rows)
