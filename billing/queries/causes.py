"""The events of the audit trail that caused a correction, for showing."""

from collections.abc import Iterable

from audit.models import Event
from audit.trail import Change

_PROSE = ("reason", "source", "assumed", "clauses")


def events_named(causes: Iterable[str]) -> dict[str, list[Event]]:
    """Each value of `Bill.causes` as its events, oldest first."""
    keys = {text: [int(key) for key in text.split()] for text in causes}
    wanted = {key for each in keys.values() for key in each}
    events = {each.pk: each for each in Event.objects.filter(pk__among=wanted)} if wanted else {}
    return {text: [events[key] for key in each] for text, each in keys.items()}


def changed_figures(event: Event) -> list[Change]:
    """Without the prose of a revision, which never changes a bill."""
    return [each for each in event.changes if each["field"].partition(".")[0] not in _PROSE]
