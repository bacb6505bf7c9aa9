"""Reading the trail. Every filter but the search for text is answered from an index."""

import json
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time

from django.db.models import Q, QuerySet
from django.utils import timezone

from foundation.reach import within_reach

from .models import Event

_EXACT = ("parent", "subject", "actor", "action", "kind")
# An app that knows more of its events than they say adds a way to find them by a word.
searches: list[Callable[[str], Q]] = []


@dataclass(frozen=True)
class Selection:
    parent: str = ""
    subject: str = ""
    actor: str = ""
    action: str = ""
    kind: str = ""
    first_day: date | None = None
    last_day: date | None = None
    search: str = ""


def timeline(selection: Selection) -> QuerySet[Event]:
    """The newest first."""
    exact = {name: value for name in _EXACT if (value := getattr(selection, name))}
    events = within_reach(Event.objects.filter(**exact))
    if selection.first_day:
        start = timezone.make_aware(datetime.combine(selection.first_day, time.min))
        events = events.filter(at__gte=start)
    if selection.last_day:
        events = events.filter(at__lte=end_of(selection.last_day))
    for word in selection.search.split():
        events = events.filter(_mentioning(word))
    return events


def name_of(key: str) -> str:
    """What the trail last called a subject or a parent."""
    own = Q(subject=key) | Q(parent=key, kind__endswith=f".{key.partition(':')[0]}")
    return within_reach(Event.objects.filter(own)).values_list("label", flat=True).first() or key


def end_of(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.max))


def values_used(column: str) -> Iterator[str]:
    """By one index probe a value: DISTINCT would read every row."""
    values = within_reach(Event.objects.order_by(column)).values_list(column, flat=True)
    value: str | None = ""
    while (value := values.filter(**{f"{column}__gt": value}).first()) is not None:
        yield value


def _mentioning(word: str) -> Q:
    found = Q(label__icontains=word) | Q(reason__icontains=word) | Q(actor__icontains=word)
    spellings = {word, json.dumps(word)[1:-1]}  # SQLite keeps JSON with Japanese escaped
    digits = unicodedata.normalize("NFKC", word).replace(",", "")
    if digits.isdecimal():
        spellings |= {digits, f"{int(digits):,}"}
    for spelling in spellings:
        found |= Q(changes__icontains=spelling)
    for search in searches:
        found |= search(word)
    return found
