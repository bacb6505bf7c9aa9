from collections.abc import Iterable

from django import template
from django.urls import NoReverseMatch, reverse

from ..describing import Described, describe, kind_name
from ..models import Action, Event
from ..trail import Change

register = template.Library()
register.filter(kind_name)


@register.filter
def described(changes: Iterable[Change]) -> list[Described]:
    return [describe(change).shortened() for change in changes]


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
