"""History and trail for rows that arrive, and change, by the thousand."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.db import models

from audit import trail
from audit.models import Action, Event
from foundation.actors import Actor, acting_user, current_actor
from foundation.bulk import batches, delete_rows, update_rows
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


def keep_baselines(model: Any, stored: Sequence[Any]) -> None:
    """A row that came in bulk has no history, and gets its first version before it changes."""
    histories = model.history.filter(id__among=[row.pk for row in stored]).order_by()
    known = set(histories.values_list("id", flat=True))
    bare = [row for row in stored if row.pk not in known]
    for row in bare:
        row._history_user = None  # whoever changes it now did not import it
    model.history.bulk_history_create(bare)


def save_row(row: Any, reason: str) -> bool:
    """`trail.save` for a row that may have come in bulk."""
    stored = type(row).objects.filter(pk=row.pk).first()
    if stored and trail.snapshot(stored) != trail.snapshot(row):
        keep_baselines(type(row), [stored])
    return trail.save(row, reason)


def delete_row(row: Any, reason: str = "") -> None:
    keep_baselines(type(row), [type(row).objects.get(pk=row.pk)])
    trail.delete(row, reason)


def change_rows(model: Any, values: Mapping[int, Mapping[str, Any]], reason: str) -> None:
    """`trail.save` for many stored rows. `values` are by key, and then by attribute."""
    for keys in batches(sorted(values), _CHANGES_A_BATCH):
        _change_batch(model, {pk: values[pk] for pk in keys}, reason)


def _change_batch(model: Any, values: Mapping[int, Mapping[str, Any]], reason: str) -> None:
    rows = list(model.objects.filter(pk__among=values).select_related().order_by("pk"))
    keep_baselines(model, rows)
    events, user = [], acting_user()
    for row in rows:
        before = trail.snapshot(row)
        for name, value in values[row.pk].items():
            setattr(row, name, value)
        changes = trail.changes_between(model, before, trail.snapshot(row))
        events.append(trail.event(Action.CHANGED, row, changes, reason))
        row._history_user = user
    attributes = list(values[rows[0].pk])
    fields = [model._meta.get_field(name).name for name in attributes]
    update_rows(
        model, fields, ([*(values[row.pk][at] for at in attributes), row.pk] for row in rows)
    )
    model.history.bulk_history_create(rows, update=True, default_change_reason=reason)
    Event.objects.bulk_create(events)


def record_created(rows: "models.QuerySet[Any]", reason: str) -> None:
    """History and an event each, for rows just inserted that may be the cause of a correction."""
    created = list(rows.select_related())
    rows.model.history.bulk_history_create(
        created, default_user=acting_user(), default_change_reason=reason
    )
    Event.objects.bulk_create(
        trail.event(
            Action.CREATED, row, trail.changes_between(rows.model, {}, trail.snapshot(row)), reason
        )
        for row in created
    )


def delete_rows_recorded(rows: "models.QuerySet[Any]", reason: str) -> None:
    """`delete_row` for many, to which nothing refers."""
    model, deleted = rows.model, list(rows.select_related())
    keep_baselines(model, deleted)
    versions = model.history.bulk_history_create(
        deleted, default_user=acting_user(), default_change_reason=reason
    )
    model.history.filter(pk__among=[each.pk for each in versions]).update(history_type="-")
    Event.objects.bulk_create(
        trail.event(
            Action.DELETED, row, trail.changes_between(model, trail.snapshot(row), {}), reason
        )
        for row in deleted
    )
    delete_rows(rows)
