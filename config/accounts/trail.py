"""Who may do what, in the audit trail. A password or a key is never written there."""

from typing import Any

from django.utils import translation

from audit import trail
from audit.models import Action

_UNRECORDED = ("password", "last_login", "date_joined")


def snapshot(row: Any) -> dict[str, str]:
    """A user's or a group's fields, with its groups and permissions, as text."""
    own = {name: text for name, text in trail.snapshot(row).items() if name not in _UNRECORDED}
    related = {
        field.name: ", ".join(sorted(_name(each) for each in getattr(row, field.name).all()))
        for field in row._meta.many_to_many
    }
    return own | {name: text for name, text in related.items() if text}


def record(action: Action, row: Any, before: dict[str, str], after: dict[str, str]) -> None:
    with translation.override(None):
        changes = [
            trail.Change(
                field=field.name,
                label=[str(field.verbose_name)],
                old=before.get(field.name),
                new=after.get(field.name),
            )
            for field in (*row._meta.concrete_fields, *row._meta.many_to_many)
            if before.get(field.name) != after.get(field.name)
        ]
    if changes:
        trail.record(action, row, changes)


def record_switch(user: Any, label: str, *, on: bool) -> None:
    change = trail.Change(field=label, label=[label], old=str(not on), new=str(on))
    trail.record(Action.CHANGED, user, [change])


def record_limits(user: Any, before: str, after: str) -> None:
    label = ["Limited to providers"]
    change = trail.Change(field="providers", label=label, old=before or None, new=after or None)
    trail.record(Action.CHANGED, user, [change])


def record_new_password(user: Any) -> None:
    change = trail.Change(field="password", label=["password"], old="********", new="********")
    trail.record(Action.CHANGED, user, [change])


def _name(group_or_permission: Any) -> str:
    return str(getattr(group_or_permission, "codename", group_or_permission))
