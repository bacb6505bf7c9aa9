from collections.abc import Iterable
from typing import Any

from django import template
from django.urls import NoReverseMatch, reverse

from ..describing import Described, describe, kind_name, label_of
from ..models import BASELINE, Action, Event
from ..trail import Change

register = template.Library()
register.filter(kind_name)
register.filter(label_of)


@register.filter
def described(changes: Iterable[Change], kind: str = "") -> list[Described]:
    return [describe(change, kind).shortened() for change in changes]


@register.filter
def subject_url(event: Event) -> str:
    """The page of the row that an event is about, if it has one."""
    app, _, model = event.kind.partition(".")
    named, _, key = event.subject.partition(":")
    if named != model or not key.isdigit() or event.action == Action.DELETED:
        return ""
    try:
        return reverse(f"admin:{app}_{model}_change", args=[key])
    except NoReverseMatch:
        return ""


@register.filter
def is_baseline(version: Any) -> bool:
    return bool(version.history_type == "+" and version.history_change_reason == BASELINE)
